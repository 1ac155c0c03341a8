/** Cutting, joining and comparing patches. */
import type { ChannelSpan, Patch, Span } from "../contract/alarm.ts";
import { intersection } from "../engine/basics/spans.ts";
import type { SpanMap } from "./span-map.ts";

export function spanOfPatch({ channel, start, samples }: Patch): ChannelSpan {
  return { channel, start, end: start + samples.length };
}

/** The parts of patches that lie in a span. They share the samples' memory. */
export function patchesWithin(patches: Patch[], span: Span): Patch[] {
  return patches.flatMap((patch) => {
    const { start, end } = intersection(spanOfPatch(patch), span);
    if (start >= end) return [];
    return { ...patch, start, samples: patch.samples.subarray(start - patch.start, end - patch.start) };
  });
}

export function patchesOutside(patches: Patch[], holes: SpanMap): Patch[] {
  return patches.flatMap((patch) =>
    holes.outside(spanOfPatch(patch)).flatMap((part) => patchesWithin([patch], part)),
  );
}

/** Channel after channel, with those that meet made one. */
export function joinPatches(patches: Patch[]): Patch[] {
  const joined: Patch[] = [];
  for (const patch of patches.toSorted((a, b) => a.channel - b.channel || a.start - b.start)) {
    const last = joined.at(-1);
    if (last?.channel === patch.channel && spanOfPatch(last).end === patch.start) {
      const samples = new Float64Array(last.samples.length + patch.samples.length);
      samples.set(last.samples);
      samples.set(patch.samples, last.samples.length);
      joined[joined.length - 1] = { ...last, samples };
    } else joined.push(patch);
  }
  return joined;
}

export function sameSamples(a: Float64Array, b: Float64Array): boolean {
  for (let t = 0; t < a.length; t++) if (!Object.is(a[t], b[t])) return false;
  return a.length === b.length;
}

export const samplesIn = (patches: Patch[]): number =>
  patches.reduce((sum, { samples }) => sum + samples.length, 0);
