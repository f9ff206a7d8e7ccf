import { signal } from "@preact/signals";

const chosen = () => signal<string | undefined>(undefined);

/** The title of the tab that was chosen in each pane. */
export const tabs = { tree: chosen(), views: chosen(), events: chosen(), source: chosen(), algorithm: chosen() };
