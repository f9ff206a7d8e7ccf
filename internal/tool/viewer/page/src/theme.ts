import { effect, signal } from "@preact/signals";

const KEY = "demonscope-theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function stored(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null; // A page opened from a file may have no storage.
  }
}

const preferred = () => stored() ?? (system.matches ? "dark" : "light");

export const theme = signal(preferred());

export function toggleTheme() {
  theme.value = theme.value === "dark" ? "light" : "dark";
  try {
    localStorage.setItem(KEY, theme.value);
  } catch {
    // The choice then lasts as long as the page.
  }
}

export function followTheme() {
  system.addEventListener("change", () => (theme.value = preferred()));
  effect(() => void (document.documentElement.style.colorScheme = theme.value));
}

/** What a colour of the style sheet is in the current theme, for a canvas. */
export function colour(name: string): string {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.color = `var(--${name})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}
