/**
 * A layer is what one step did to one page's patches: those that it took away, and those that it put in, coded as
 * differences from the master. A page is its layers, one over another.
 *
 * Counts, seven bits a byte: the code's kind and scale; the predictor's coefficients; how many patches go, and the
 * channel and offset of each; how many come, and the channel, offset, length and bytes of each. Then their bits.
 */
import type { ChannelSpan, Patch, Span } from "../../contract/alarm.ts";
import type { SampleFormat } from "../../contract/audio.ts";
import { intersection, spanLength } from "../../engine/basics/spans.ts";
import { sameSamples } from "../patches.ts";
import type { Patched } from "../rendition.ts";
import { BitReader, BitWriter, folded, unfolded } from "./bits.ts";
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

const keyOf = ({ channel, start }: Pick<Patch, "channel" | "start">): number => 2 ** 40 * channel + start;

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
  const gone = new Map(before.map((patch) => [keyOf(patch), patch]));
  const added = after.filter((patch) => {
    const old = gone.get(keyOf(patch));
    return !(old && sameSamples(old.samples, patch.samples) && gone.delete(keyOf(patch)));
  });
  if (gone.size + added.length === 0) return null;

  const originals = added.map(({ channel, start, samples }) => under(master, channel, start, samples.length));
  let code = codeFor(format);
  const runs = added
    .map(({ samples }, i) => differencesOf(code, samples, originals[i]))
    .filter((run) => run !== undefined);
  if (runs.length < added.length) code = { ...code, kind: CODES.doubles };
  const coefficients = fitPredictor(code.kind === CODES.doubles ? [] : runs);
  const [head, body] = [new BitWriter(), new BitWriter()];
  const counts = (...values: number[]): void => values.forEach((value) => head.count(value));
  counts(code.kind, code.scaleBits, ...coefficients.map(folded), gone.size);
  for (const { channel, start } of gone.values()) counts(channel, start - page * PAGE_FRAMES);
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

/** Passes over the patches in `gone`, and then adds to it those that this layer takes away. */
function readLayer(page: number, data: Uint8Array, span: Span, master: Excerpt, gone: Set<number>): Patch[] {
  const head = new BitReader(data);
  const code = { kind: head.count(), scaleBits: head.count() };
  const coefficients = new Float64Array(ORDER).map(() => unfolded(head.count()));
  const place = () => ({ channel: head.count(), start: page * PAGE_FRAMES + head.count() });
  const removed = Array.from({ length: head.count() }, place);
  const runs: (ChannelSpan & { at: number })[] = [];
  for (let left = head.count(), at = 0; left > 0; left--) {
    const { channel, start } = place();
    const run = { channel, start, end: start + head.count(), at };
    at += head.count();
    if (run.start < span.end && run.end > span.start && !gone.has(keyOf(run))) runs.push(run);
  }
  for (const patch of removed) gone.add(keyOf(patch));
  return runs.map((run) => {
    const wanted = intersection(run, span);
    const bits = new BitReader(data, head.bytesRead + run.at);
    const samples = readSamples(bits, { code, coefficients }, run, wanted, master);
    return { channel: run.channel, start: wanted.start, samples };
  });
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
  const gone = new Set<number>();
  return visibleLayers(layers)
    .toReversed()
    .flatMap(({ plain, data }) => {
      if (!data) return [];
      if (!plain) return readLayer(page, data, span, master, gone);
      return readPlainPage(page, data, span, (patch) => !gone.has(keyOf(patch)));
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
