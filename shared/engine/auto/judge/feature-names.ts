import * as FEATURES from "../../kernels/auto-features.ts";

/** A candidate's own features, in the order of a judge's inputs. Those of its company follow them. */
export const FEATURE_NAMES: string[] = Object.entries(FEATURES)
  .sort(([, a], [, b]) => a - b)
  .map(([name]) => name);
