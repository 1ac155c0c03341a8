/**
 * A layer is what one step did to one page's patches: the holes that it made in them, and the runs of samples that it
 * changed, coded as differences from the master. A page is its layers, one over another: both hide what lies below.
 *
 * Counts, seven bits a byte: the code's kind and scale; the predictor's coefficients; how many holes, and the channel,
 * offset and length of each; how many runs, and the channel, offset, length and bytes of each. Then their bits.
 */
import type { ChannelSpan, Patch, Span } from "../../contract/alarm.ts";
import type { SampleFormat } from "../../contract/audio.ts";
import { hull, intersection, overlaps, spanLength } from "../../engine/basics/spans.ts";
import { patchesOutside, patchesWithin } from "../patches.ts";
import type { Patched } from "../rendition.ts";
import { SpanMap } from "../span-map.ts";
import { BitReader, BitWriter, folded, unfolded } from "./bits.ts";
import { changedRuns } from "./changed-runs.ts";
import { PAGE_FRAMES, pagesOf } from "./page.ts";
import { readPlainPage } from "./plain-page.ts";
import { fitPredictor, ORDER, readRun, writeRun } from "./predictive-code.ts";
import {
  addMaster,
  addRests,
  codeFor,
  CODES,
  differencesOf,
  readDoubles,
  type SampleCode,
  writeDoubles,
  writeRests,
} from "./sample-codes.ts";

/** A `plain` one is a whole page in its plain spelling, or empty, and hides those below it. */
export interface PatchLayer {
  plain: boolean;
  data: Uint8Array | null;
}

/** The master's samples from frame `start` on. */
export interface Excerpt {
  start: number;
  channels: Float64Array[];
}

function under(master: Excerpt, channel: number, start: number, length: number): Float64Array {
  return master.channels[channel].subarray(start - master.start, start - master.start + length);
}

/** Both are a page's joined patches. Null if they are the same. */
export function encodeLayer(
  page: number,
  { before, after }: { before: Patch[]; after: Patch[] },
  master: Excerpt,
  format: SampleFormat,
): Uint8Array | null {
  const { holes, runs: added } = changedRuns(before, after);
  if (holes.length + added.length === 0) return null;

  const originals = added.map(({ channel, start, samples }) => under(master, channel, start, samples.length));
  let code = codeFor(format);
  const runs = added
    .map(({ samples }, i) => differencesOf(code, samples, originals[i]))
    .filter((run) => run !== undefined);
  if (runs.length < added.length) code = { ...code, kind: CODES.doubles };
  const coefficients = fitPredictor(code.kind === CODES.doubles ? [] : runs);
  const [head, body] = [new BitWriter(), new BitWriter()];
  const counts = (...values: number[]): void => values.forEach((value) => head.count(value));
  counts(code.kind, code.scaleBits, ...coefficients.map(folded), holes.length);
  for (const { channel, start, end } of holes) counts(channel, start - page * PAGE_FRAMES, end - start);
  counts(added.length);
  added.forEach(({ channel, start, samples }, i) => {
    const first = body.align();
    if (code.kind === CODES.doubles) writeDoubles(body, samples);
    else writeRun(body, runs[i], coefficients);
    if (code.kind === CODES.floats) writeRests(body, samples, addMaster(code, runs[i], originals[i]));
    counts(channel, start - page * PAGE_FRAMES, samples.length, body.align() - first);
  });
  const data = new Uint8Array(head.align() + body.align());
  data.set(head.bytes);
  data.set(body.bytes, head.align());
  return data;
}

function readSamples(
  bits: BitReader,
  { code, coefficients }: { code: SampleCode; coefficients: Float64Array },
  run: ChannelSpan,
  wanted: Span,
  master: Excerpt,
): Float64Array {
  const [first, end] = [wanted.start - run.start, wanted.end - run.start];
  if (code.kind === CODES.doubles) return readDoubles(bits, end).subarray(first);
  const hasRests = code.kind === CODES.floats;
  const steps = readRun(bits, hasRests ? spanLength(run) : end, coefficients).subarray(first, end);
  const samples = addMaster(code, steps, under(master, run.channel, wanted.start, steps.length));
  if (hasRests) addRests(bits, samples, first);
  return samples;
}

/** What is not `hidden` of a layer's runs in `span`, and the `cover` that it lays there on those below. */
function readLayer(
  page: number,
  data: Uint8Array,
  span: Span,
  master: Excerpt,
  hidden: SpanMap,
): { patches: Patch[]; cover: ChannelSpan[] } {
  const head = new BitReader(data);
  const code = { kind: head.count(), scaleBits: head.count() };
  const coefficients = new Float64Array(ORDER).map(() => unfolded(head.count()));
  const place = (): ChannelSpan => {
    const [channel, start] = [head.count(), page * PAGE_FRAMES + head.count()];
    return { channel, start, end: start + head.count() };
  };
  const holes = Array.from({ length: head.count() }, place).filter((hole) => overlaps(hole, span));
  const runs: { run: ChannelSpan; at: number }[] = [];
  for (let left = head.count(), at = 0; left > 0; left--) {
    const run = place();
    if (overlaps(run, span)) runs.push({ run, at });
    at += head.count();
  }
  const patches = runs.flatMap(({ run, at }) => {
    const { channel } = run;
    const inSpan = { channel, ...intersection(run, span) };
    const seen = hidden.touches(inSpan) ? hidden.outside(inSpan) : [inSpan];
    if (seen.length === 0) return [];
    const [bits, wanted] = [new BitReader(data, head.bytesRead + at), hull(seen)];
    const samples = readSamples(bits, { code, coefficients }, run, wanted, master);
    const patch = { channel, start: wanted.start, samples };
    return seen.length === 1 ? patch : seen.flatMap((part) => patchesWithin([patch], part));
  });
  return { patches, cover: [...holes, ...runs.map(({ run }) => run)] };
}

/** The layers that can be seen: from the last plain one up. Oldest first, as they are given. */
export function visibleLayers<L extends { plain: boolean | number }>(layers: L[]): L[] {
  return layers.slice(
    Math.max(
      0,
      layers.findLastIndex(({ plain }) => plain),
    ),
  );
}

/** A page's patches in `span`. The master is not looked at unless a layer is coded against it. */
export function patchesOfLayers(page: number, layers: PatchLayer[], span: Span, master: Excerpt): Patch[] {
  const [hidden, visible] = [new SpanMap(), visibleLayers(layers)];
  return visible.toReversed().flatMap((layer) => {
    if (!layer.data) return [];
    if (layer.plain) return patchesOutside(readPlainPage(page, layer.data, span), hidden);
    const { patches, cover } = readLayer(page, layer.data, span, master, hidden);
    if (layer !== visible[0]) for (const each of cover) hidden.set(each);
    return patches;
  });
}

/** `layersIn` gives the layers of the pages that a span touches. */
export function layeredPatches(layersIn: (span: Span) => Map<number, PatchLayer[]>): Patched {
  return {
    patchesIn(span, channels) {
      const layers = layersIn(span);
      const master = { start: span.start, channels };
      return pagesOf(span).flatMap((page) => patchesOfLayers(page, layers.get(page) ?? [], span, master));
    },
  };
}
