import type { VNode } from "preact";
import type { Action } from "../action";
import type { Host } from "../view";

/** Draws an action, or returns undefined if it is not of its kind. */
export type Picture = (action: Action, host: Host) => VNode | undefined;
