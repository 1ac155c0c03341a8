/**
 * Crackle's repair changes most samples of a worn side, by an estimate that is good to a few bits. Its lowest bits in
 * a 24-bit master would be a third of what a library stores. Rounding to 20 leaves a noise of -125 dBFS.
 */
import type { Alarm } from "../../../contract/alarm.ts";
import type { SampleFormat } from "../../../contract/audio.ts";
import type { Repairs } from "./crackle.ts";

const BITS = 20;
const STEPS = 2 ** (BITS - 1);

/** Inside `crackle`, rounds what has been taken from each sample. Floats may have any scale, and are left as they are. */
export function roundChanges({ block, channels }: Repairs, crackle: Alarm[], format: SampleFormat): void {
  if (format.kind !== "int" || format.validBits <= BITS) return;
  for (const { channel, start, end } of crackle) {
    const [original, samples] = [block.channels[channel], channels[channel]];
    for (let t = start; t < end; t++)
      samples[t] = original[t] + Math.floor((samples[t] - original[t]) * STEPS + 0.5) / STEPS;
  }
}
