import type { Patch } from "../contract/alarm.ts";

/** Writes into `channels`, which begin at frame `start` of the master, the parts of patches that fall there. */
export function applyPatches(channels: Float64Array[], start: number, patches: Iterable<Patch>): void {
  for (const patch of patches) {
    const channel = channels[patch.channel];
    const from = Math.max(start, patch.start);
    const to = Math.min(start + channel.length, patch.start + patch.samples.length);
    if (from < to) channel.set(patch.samples.subarray(from - patch.start, to - patch.start), from - start);
  }
}
