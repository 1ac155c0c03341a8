/**
 * Patches are stored by the page, a fixed stretch of frames. A page has one encoding for its samples, so
 * its checksum names them, and a track's fingerprint needs only its pages' checksums.
 *
 * Little-endian: u32 patches, u32 bytes a sample (4 where every sample fits a float, else 8); then
 * u32 channel, offset in the page and length of each patch; then all their samples.
 */
import type { ChannelSpan, Patch, Span } from "../../../shared/contract/alarm.ts";
import { intersection, overlaps } from "../../../shared/engine/basics/spans.ts";

export const PAGE_FRAMES = 65_536;
const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;

export const pageAt = (frame: number): number => Math.floor(frame / PAGE_FRAMES);
export const spanOfPage = (page: number): Span => ({
  start: page * PAGE_FRAMES,
  end: (page + 1) * PAGE_FRAMES,
});

export function pagesOf({ start, end }: Span): number[] {
  return Array.from({ length: pageAt(end - 1) - pageAt(start) + 1 }, (_, i) => pageAt(start) + i);
}

function spanOfPatch({ channel, start, samples }: Patch): ChannelSpan {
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

/** The parts of patches that lie outside a span of one channel. */
export function patchesOutside(patches: Patch[], hole: ChannelSpan): Patch[] {
  const sides = [
    { start: 0, end: hole.start },
    { start: hole.end, end: Infinity },
  ];
  return patches.flatMap((patch) => {
    const hit = patch.channel === hole.channel && overlaps(spanOfPatch(patch), hole);
    return hit ? sides.flatMap((side) => patchesWithin([patch], side)) : patch;
  });
}

/** Null for a page with no patches. Patches that meet are joined. */
export function encodePage(page: number, patches: Patch[]): Buffer | null {
  const sorted = patchesWithin(patches, spanOfPage(page)).sort(
    (a, b) => a.channel - b.channel || a.start - b.start,
  );
  if (sorted.length === 0) return null;
  const runs: ChannelSpan[] = [];
  for (const span of sorted.map(spanOfPatch)) {
    const last = runs.at(-1);
    if (last?.channel === span.channel && last.end === span.start) last.end = span.end;
    else runs.push(span);
  }
  const width = sorted.every(({ samples }) => samples.every((value) => Math.fround(value) === value)) ? 4 : 8;
  const count = sorted.reduce((sum, { samples }) => sum + samples.length, 0);
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + ENTRY_BYTES * runs.length + width * count));
  const entries = runs.flatMap(({ channel, start, end }) => [
    channel,
    start - page * PAGE_FRAMES,
    end - start,
  ]);
  [runs.length, width, ...entries].forEach((value, i) => view.setUint32(4 * i, value, true));
  let at = HEADER_BYTES + ENTRY_BYTES * runs.length;
  for (const { samples } of sorted) {
    for (let i = 0; i < samples.length; i++, at += width) {
      if (width === 4) view.setFloat32(at, samples[i], true);
      else view.setFloat64(at, samples[i], true);
    }
  }
  return Buffer.from(view.buffer);
}

export function samplesInPage(data: Buffer | null): number {
  return data ? (data.length - HEADER_BYTES - ENTRY_BYTES * data.readUInt32LE(0)) / data.readUInt32LE(4) : 0;
}

/** Given a span, only the parts that lie in it are decoded. */
export function decodePage(page: number, data: Buffer | null, span: Span = spanOfPage(page)): Patch[] {
  if (!data) return [];
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const [count, width] = [view.getUint32(0, true), view.getUint32(4, true)];
  const patches: Patch[] = [];
  for (let i = 0, samplesAt = HEADER_BYTES + ENTRY_BYTES * count; i < count; i++) {
    const entry = HEADER_BYTES + ENTRY_BYTES * i;
    const first = page * PAGE_FRAMES + view.getUint32(entry + 4, true);
    const length = view.getUint32(entry + 8, true);
    const { start, end } = intersection({ start: first, end: first + length }, span);
    if (start < end) {
      const samples = new Float64Array(end - start);
      for (let t = 0, at = samplesAt + width * (start - first); t < samples.length; t++, at += width) {
        samples[t] = width === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
      }
      patches.push({ channel: view.getUint32(entry, true), start, samples });
    }
    samplesAt += width * length;
  }
  return patches;
}
