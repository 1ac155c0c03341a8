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
  const chains: Patch[][] = [];
  for (const patch of patches.toSorted((a, b) => a.channel - b.channel || a.start - b.start)) {
    const last = chains.at(-1)?.at(-1);
    if (last?.channel === patch.channel && spanOfPatch(last).end === patch.start) chains.at(-1)?.push(patch);
    else chains.push([patch]);
  }
  return chains.map((chain) => {
    const [first] = chain;
    if (chain.length === 1) return first;
    const samples = new Float64Array(samplesIn(chain));
    for (const patch of chain) samples.set(patch.samples, patch.start - first.start);
    return { ...first, samples };
  });
}

export function sameSamples(a: Float64Array, b: Float64Array): boolean {
  for (let t = 0; t < a.length; t++) if (!Object.is(a[t], b[t])) return false;
  return a.length === b.length;
}

export const samplesIn = (patches: Patch[]): number =>
  patches.reduce((sum, { samples }) => sum + samples.length, 0);
