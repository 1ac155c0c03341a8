/** Turns a block's repaired channels into patches, whose positions count from the master's start. */
import type { Patch, Span } from "../contract/alarm.ts";
import type { SampleFormat } from "../contract/audio.ts";
import { gapsOf } from "./basics/gaps.ts";
import { roundSamples } from "./basics/samples.ts";
import { inChannel, intersection, spanLength } from "./basics/spans.ts";
import type { Repairs } from "./damage/crackle/crackle.ts";

/**
 * Patches are cut from the alarms alone, so no method can change a sample outside them.
 * They are views of one array, since thousands of small ones are slow to make, to send and to collect.
 */
export function cutPatches(
  { block, channels, alarms }: Repairs,
  wanted: Span,
  sampleFormat: SampleFormat,
  methodName: string,
): Patch[] {
  const gaps = block.channels.map((_, channel) =>
    gapsOf(inChannel(alarms, channel))
      .map((gap) => intersection(gap, wanted))
      .filter((gap) => spanLength(gap) > 0),
  );
  const rounded = new Float64Array(gaps.flat().reduce((sum, gap) => sum + spanLength(gap), 0));
  const patches: Patch[] = [];
  let used = 0;
  block.channels.forEach((original, channel) => {
    for (const gap of gaps[channel]) {
      const samples = rounded.subarray(used, (used += spanLength(gap)));
      if (!roundSamples(channels[channel], gap.start, sampleFormat, samples)) {
        throw new Error(`${methodName} could not compute the repair at frame ${block.start + gap.start}.`);
      }
      let [start, end] = [0, samples.length];
      while (start < end && samples[start] === original[gap.start + start]) start++;
      while (start < end && samples[end - 1] === original[gap.start + end - 1]) end--;
      if (start >= end) continue;
      patches.push({
        channel,
        start: block.start + gap.start + start,
        samples: samples.subarray(start, end),
      });
    }
  });
  return patches;
}
