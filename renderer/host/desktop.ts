import type { Desktop } from "../../shared/contract/desktop.ts";

/** Undefined in a browser. */
export const desktop = (window as { desktop?: Desktop }).desktop;
