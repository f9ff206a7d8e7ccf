import { signal } from "@preact/signals";

const chosen = () => signal<string | undefined>(undefined);

/** The title of the tab that was chosen in each pane. */
export const tabs = { tree: chosen(), views: chosen(), events: chosen(), source: chosen(), algorithm: chosen() };

export const [CONFLICT_TAB, SOLUTION_TAB, STUCK_TAB, WHY_NOT_TAB] = ["Conflict", "Solution", "Stuck", "Why not"];
