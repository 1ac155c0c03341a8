/**
 * Repairs alarms by least-squares autoregressive interpolation. The model is fitted to the latest estimate,
 * never to the clicks: first at a low order, which settles quickly, and last at the order asked for.
 */
import { type Alarm, LONGEST_ALARM_MS, longestAlarm, type Span } from "../../contract/alarm.ts";
import type { NumberParameter } from "../../contract/parameters.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";
import { fitBlockModel, fitPooledModel } from "../model/block-model.ts";
import { inChannel, intersection, joinSpans, shifted, spanLength, widened } from "../basics/spans.ts";
import { fillGaps } from "./fill-gaps.ts";

export const repairOrder = {
  kind: "number",
  label: "Repair order",
  meaning: "The order of the model that fills the gaps, at 48 kHz; higher rates raise it in proportion.",
  min: 4,
  max: 512,
  integer: true,
  default: 256,
} as const satisfies NumberParameter;

const HIGHEST_ORDER = 1024;
const FIRST_ORDER = 32;
const FIRST_PASSES = 2;
/** A model is fitted to this many samples per coefficient, and to no less than `SHORTEST_WINDOW_MS`. */
const SAMPLES_PER_COEFFICIENT = 15;
const SHORTEST_WINDOW_MS = 30;
/** A model fitted across a longer gap learns the gap's emptiness, and then keeps it empty. */
const LONG_GAP_MS = 3;

/** An order given for 48 kHz, at this rate. */
export function orderAtRate(order: number, sampleRate: number): number {
  return Math.min(HIGHEST_ORDER, Math.round(order * Math.max(1, sampleRate / 48_000)));
}

/** The orders of the passes at this rate. */
function passOrders(order: number, sampleRate: number): { first: number; last: number } {
  return {
    first: orderAtRate(Math.min(order, FIRST_ORDER), sampleRate),
    last: orderAtRate(order, sampleRate),
  };
}

export function windowLength(order: number, sampleRate: number): number {
  return Math.max(SAMPLES_PER_COEFFICIENT * order, msToSamples(SHORTEST_WINDOW_MS, sampleRate));
}

/** The context that `interpolateAlarms` needs: the longest alarm, and half a window beyond it. */
export function interpolationContextMs(order: number, sampleRate: number): number {
  const window = windowLength(passOrders(order, sampleRate).last, sampleRate);
  return LONGEST_ALARM_MS + (500 * window) / sampleRate;
}

export function bridge(samples: Float64Array, { start, end }: Span): void {
  const before = samples[start - 1] ?? samples[end] ?? 0;
  const after = samples[end] ?? before;
  for (let t = start; t < end; t++)
    samples[t] = before + ((after - before) * (t - start + 1)) / (end - start + 1);
}

/** Alarms that overlap can chain without end; pieces keep the equations' size bounded. */
function inPieces(gap: Span, longest: number): Span[] {
  return Array.from({ length: Math.ceil(spanLength(gap) / longest) }, (_, piece) => {
    const start = gap.start + piece * longest;
    return { start, end: Math.min(gap.end, start + longest) };
  });
}

/** `length` samples around `span`, slid inwards at the ends. */
export function windowAround(span: Span, length: number, total: number): Span {
  const centred = Math.round((span.start + span.end - length) / 2);
  const start = Math.max(0, Math.min(centred, total - length));
  return { start, end: Math.min(total, start + length) };
}

/** One model for each cell of the master's grid in which a gap starts. */
function refine(estimate: Float64Array, gaps: Span[], block: Block, order: number): void {
  const window = windowLength(order, block.sampleRate);
  const cellLength = Math.ceil(window / 4);
  const cellOf = (gap: Span): number => Math.floor((block.start + gap.start) / cellLength);
  for (let first = 0, next = 0; first < gaps.length; first = next) {
    while (next < gaps.length && cellOf(gaps[next]) === cellOf(gaps[first])) next++;
    const own = { start: gaps[first].start, end: gaps[next - 1].end };
    // A long gap says nothing about the music, so the window grows to keep it a minority.
    const windows = Math.ceil((3 * spanLength(own)) / window);
    const fitted = windowAround(own, window * windows, estimate.length);
    const samples = estimate.subarray(fitted.start, fitted.end);
    const model = fitBlockModel(samples, Math.min(order, samples.length >> 2), block.quantum ** 2 / 12);

    // Gaps within reach of the filter are solved along with this cell's, but keep their own cell's result.
    const reach = intersection(widened(own, order), fitted);
    let [from, to] = [first, next];
    while (from > 0 && gaps[from - 1].end > reach.start) from--;
    while (to < gaps.length && gaps[to].start < reach.end) to++;
    const unknown = gaps.slice(from, to).map((gap) => shifted(intersection(gap, reach), -fitted.start));
    withKernels(() => {
      const solved = scratch(Float64Array, samples);
      fillGaps(solved, unknown, model);
      estimate.set(solved.subarray(own.start - fitted.start, own.end - fitted.start), own.start);
    });
  }
}

/** Fills one gap with a model of the audio on either side of it. */
function fillFromSides(estimate: Float64Array, gap: Span, block: Block, order: number): void {
  const window = windowLength(order, block.sampleRate);
  const around = intersection(widened(gap, window), { start: 0, end: estimate.length });
  const sides = [estimate.subarray(around.start, gap.start), estimate.subarray(gap.end, around.end)];
  const usable = sides.filter((side) => side.length > 2 * order);
  if (usable.length === 0) return;
  const model = fitPooledModel(usable, order, block.quantum ** 2 / 12);
  fillGaps(estimate.subarray(around.start, around.end), [shifted(gap, -around.start)], model);
}

/** A copy of one of the block's channels with `spans`, sorted by start, interpolated. */
export function interpolateSpans(
  block: Block,
  samples: Float64Array,
  spans: Span[],
  order: number,
): Float64Array {
  const estimate = samples.slice();
  const joined = joinSpans(spans);
  for (const gap of joined) bridge(estimate, gap);
  const gaps = joined.flatMap((gap) => inPieces(gap, longestAlarm(block.sampleRate)));
  const { first, last } = passOrders(order, block.sampleRate);
  const isLong = (gap: Span): boolean => spanLength(gap) > msToSamples(LONG_GAP_MS, block.sampleRate);
  for (let pass = 0; pass < FIRST_PASSES; pass++) refine(estimate, gaps, block, first);
  for (const gap of gaps.filter(isLong)) fillFromSides(estimate, gap, block, last);
  refine(estimate, gaps, block, last);
  return estimate;
}

/** A method's `repair`, channel by channel. */
export function interpolateAlarms(
  block: Block,
  alarms: Alarm[],
  settings: { repairOrder: number },
): Float64Array[] {
  return block.channels.map((samples, channel) =>
    interpolateSpans(block, samples, inChannel(alarms, channel), settings.repairOrder),
  );
}
