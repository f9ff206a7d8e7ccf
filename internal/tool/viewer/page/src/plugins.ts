import { signal } from "@preact/signals";
import { page } from "./server";
import { INTERFACE_VERSION, type View } from "./view";
import { baseName, messageOf } from "./words";

export const plugins = signal<readonly View[]>([]);

function checked(view: Partial<View> | undefined): View {
  if (typeof view?.draw !== "function" || typeof view.title !== "string") {
    throw new Error("Its default export must have a version, a title and a draw function.");
  }
  if (view.version !== INTERFACE_VERSION) {
    throw new Error(`It is written for version ${view.version} of the interface, and this viewer has version ${INTERFACE_VERSION}.`);
  }
  return view as View;
}

/** A plug-in that cannot load becomes a view that says why. */
async function load({ name, code }: { name: string; code: string }): Promise<View> {
  const address = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  try {
    return checked((await import(address)).default);
  } catch (error) {
    const draw = () => {
      throw new Error(`${name} did not load. ${messageOf(error)}`);
    };
    return { version: INTERFACE_VERSION, title: baseName(name), draw };
  }
}

export async function loadPlugins() {
  plugins.value = await Promise.all(page.plugins.map(load));
}
