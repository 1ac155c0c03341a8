/**
 * The one plain spelling of a page's patches. Its SHA-256 is the page's digest, on which every approval rests, so
 * it never changes. Libraries of version 1 also stored their pages in it.
 *
 * Little-endian: u32 patches, u32 bytes a sample (4 where every sample fits a float, else 8); then
 * u32 channel, offset in the page and length of each patch; then all their samples.
 */
import type { Patch, Span } from "../../contract/alarm.ts";
import { intersection } from "../../engine/basics/spans.ts";
import { joinPatches, patchesWithin, samplesIn } from "../patches.ts";
import { PAGE_FRAMES, spanOfPage } from "./page.ts";

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;

function fitFloats(samples: Float64Array): boolean {
  for (let t = 0; t < samples.length; t++) if (Math.fround(samples[t]) !== samples[t]) return false;
  return true;
}

/** Null for a page with no patches. */
export function spellPage(page: number, patches: Patch[]): Uint8Array | null {
  const runs = joinPatches(patchesWithin(patches, spanOfPage(page)));
  if (runs.length === 0) return null;
  const width = runs.every(({ samples }) => fitFloats(samples)) ? 4 : 8;
  let at = HEADER_BYTES + ENTRY_BYTES * runs.length;
  const view = new DataView(new ArrayBuffer(at + width * samplesIn(runs)));
  const entries = runs.flatMap(({ channel, start, samples }) => [
    channel,
    start - page * PAGE_FRAMES,
    samples.length,
  ]);
  [runs.length, width, ...entries].forEach((value, i) => view.setUint32(4 * i, value, true));
  for (const { samples } of runs) {
    for (let i = 0; i < samples.length; i++, at += width) {
      if (width === 4) view.setFloat32(at, samples[i], true);
      else view.setFloat64(at, samples[i], true);
    }
  }
  return new Uint8Array(view.buffer);
}

const viewOf = (data: Uint8Array): DataView => new DataView(data.buffer, data.byteOffset, data.length);

/** 0 where the header is too damaged to tell. */
export function samplesInPlainPage(data: Uint8Array): number {
  if (data.length < HEADER_BYTES) return 0;
  const view = viewOf(data);
  const count =
    (data.length - HEADER_BYTES - ENTRY_BYTES * view.getUint32(0, true)) / view.getUint32(4, true);
  return Number.isInteger(count) && count > 0 ? count : 0;
}

/** Only the parts that lie in `span` are read. */
export function readPlainPage(page: number, data: Uint8Array, span: Span): Patch[] {
  const view = viewOf(data);
  const [count, width] = [view.getUint32(0, true), view.getUint32(4, true)];
  const patches: Patch[] = [];
  for (let i = 0, samplesAt = HEADER_BYTES + ENTRY_BYTES * count; i < count; i++) {
    const entry = HEADER_BYTES + ENTRY_BYTES * i;
    const first = page * PAGE_FRAMES + view.getUint32(entry + 4, true);
    const length = view.getUint32(entry + 8, true);
    const { start, end } = intersection({ start: first, end: first + length }, span);
    const channel = view.getUint32(entry, true);
    if (start < end) {
      const samples = new Float64Array(end - start);
      for (let t = 0, at = samplesAt + width * (start - first); t < samples.length; t++, at += width) {
        samples[t] = width === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
      }
      patches.push({ channel, start, samples });
    }
    samplesAt += width * length;
  }
  return patches;
}
