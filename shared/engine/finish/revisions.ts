/** A released revision never changes a sample: an improvement is a new one, and the old one stays. */
import type { StepName } from "../../contract/finish.ts";

/** "output" is all that follows the steps: resampling, fades, the measure of loudness, gain and dither. */
export type Revisions = Record<StepName | "output", number>;

export const NEWEST_REVISIONS: Revisions = {
  channels: 1,
  "undo-curve": 1,
  speed: 1,
  curve: 1,
  rumble: 1,
  hum: 1,
  hiss: 1,
  output: 1,
};
