/** The one control that every method has. */
import type { NumberParameter } from "../../contract/parameters.ts";

export const sensitivity = {
  kind: "number",
  label: "Sensitivity",
  meaning: "Higher finds fainter clicks; lower spares more of the music.",
  min: 0,
  max: 100,
  default: 50,
} as const satisfies NumberParameter;

/** Multiplies an amplitude threshold: 2 at sensitivity 0, 1 at the default, 1/2 at 100. */
export function thresholdFactor(level: number): number {
  return 2 ** ((sensitivity.default - level) / sensitivity.default);
}
