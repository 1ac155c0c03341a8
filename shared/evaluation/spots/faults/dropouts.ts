/** Zeros, held samples or a sudden deep dip inside a sound that then carries on. */
import type { Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../../engine/basics/block.ts";
import { intersection, spanLength, widened } from "../../../engine/basics/spans.ts";
import { quantile } from "../../../engine/dsp/statistics.ts";
import { holdsMusic } from "./music.ts";
import { decibels, type Fault, varianceOf, type View } from "./view.ts";

/** In cells, which are milliseconds. */
const LONGEST = 1050;
const SIDE = 30;
/** A chord's partials may cancel for a shorter time. */
const SHORTEST_DIP = 3;
/** The sound falls away, and comes back, within so many. */
const EDGE = 4;
/** From this length a silence could be musical, and must pass further tests. */
const REST = 25;
const TRACK_GAP = 250;
/** As ratios of power. The dip is measured from the quieter cells either side, so a low note's pulses are none. */
const DEPTH = 40;
const SIDES_ALIKE = 30;
const FADE = 6;
/** In dB. In a dip the middle falls about as far as the treble. A gate leaves groove noise, which has its own colour. */
const SAME_COLOUR = 6;
/** In steps of the sample format: what is this faint may round to a constant by itself. */
const FAINTEST = 2;
const LONGEST_SPAN_MS = 400;
/** In dB, for a dropout of 2 ms and for one of 20 ms or more, in music above the level `loud`. */
const AUDIBILITY = { shortest: 30, long: 45, loud: -40 };

/** In cells. */
interface Dip extends Span {
  isStill: boolean;
}

const quieterOf = (slopes: Float64Array, start: number): number =>
  quantile(slopes.subarray(start, start + SIDE), 0.25);

function dipFrom(start: number, { slopes, quantum }: View): Dip | undefined {
  const before = quieterOf(slopes, start - SIDE);
  if (before < (FAINTEST * quantum) ** 2 || DEPTH * slopes[start] > before) return undefined;
  // Music in a long dip swells and fades, so the dip ends at a jump, not at a level.
  let end = start + 1;
  const isBack = (i: number): boolean =>
    SIDES_ALIKE * slopes[i] > before &&
    slopes[i] > (DEPTH / 4) * Math.min(slopes[i - 1], slopes[Math.max(start, i - EDGE)]);
  while (end < slopes.length && end - start <= LONGEST && !isBack(end)) end++;
  if (end - start > LONGEST || end + SIDE > slopes.length) return undefined;
  const after = quieterOf(slopes, end);
  const inside = quantile(slopes.subarray(start, end), 0.5);
  const last = quantile(slopes.subarray(Math.max(start, end - SIDE), end), 0.5);
  const isDeep = DEPTH * Math.max(inside, last) < Math.min(before, after);
  const isAlike = Math.max(before, after) < SIDES_ALIKE * Math.min(before, after);
  const isStill = inside <= quantum * quantum;
  return isDeep && isAlike && (isStill || end - start >= SHORTEST_DIP) ? { start, end, isStill } : undefined;
}

/** An edit fades out and in again, so that on both sides the sound is far fainter near the dip than further off. */
function isFaded({ start, end }: Span, slopes: Float64Array): boolean {
  const levelOf = (from: number, cells: number): number => quantile(slopes.subarray(from, from + cells), 0.5);
  return (
    FADE * levelOf(start - EDGE - 2, 3) < levelOf(start - SIDE, SIDE / 3) &&
    FADE * levelOf(end, 3) < levelOf(end + SIDE - SIDE / 3, SIDE / 3)
  );
}

function dipsIn(view: View): Dip[] {
  const { slopes } = view;
  const dips: Dip[] = [];
  for (let i = SIDE; i < slopes.length - SIDE; i++) {
    if (!(DEPTH * slopes[i] < Math.min(slopes[i - EDGE], slopes[i - EDGE - 1], slopes[i - 3 * EDGE])))
      continue;
    const dip = dipFrom(i, view);
    if (!dip || isFaded(dip, slopes)) continue;
    dips.push(dip);
    i = dip.end;
  }
  return dips;
}

/** A gate chops the music again and again. */
const isGate = (dip: Dip, dips: Dip[]): boolean =>
  dips.some((other) => other !== dip && Math.abs(Math.log2(spanLength(other) / spanLength(dip))) < 0.25) ||
  dips.filter((other) => spanLength(other) >= REST).length > 2;

function keepsColour({ start, end }: Dip, { original, cell }: View): boolean {
  const colourAt = (from: number): number => {
    const x = original.subarray(from * cell, (from + REST - 2) * cell);
    const changeOver = (lag: number): number => varianceOf(x.subarray(lag).map((value, t) => value - x[t]));
    return decibels(changeOver(Math.ceil(cell / 24))) - decibels(changeOver(cell >> 1));
  };
  const change = colourAt(start + 1) + colourAt(end - REST) - colourAt(start - REST - 1) - colourAt(end + 1);
  return Math.abs(change / 2) < SAME_COLOUR;
}

function isMusical(dip: Dip, dips: Dip[], view: View): boolean {
  if (spanLength(dip) < REST) return false;
  if (isGate(dip, dips) || (!dip.isStill && !keepsColour(dip, view))) return true;
  // Between tracks there is only groove noise before the silence.
  const end = dip.start * view.cell;
  const before = { start: Math.max(0, end - Math.round(view.sampleRate / 2)), end };
  return spanLength(dip) >= TRACK_GAP && !holdsMusic(before, view);
}

/** A value that nothing near it passes is a clipped peak. */
function isPeak(span: Span, { original, cell }: View): boolean {
  const level = original[(span.start + span.end) >> 1];
  const near = original.subarray(span.start - SIDE * cell, span.end + SIDE * cell);
  return level !== 0 && near.every((value) => value / level < 1.01);
}

function faultOf(dip: Dip, view: View): Fault | undefined {
  const { original, restored, cell, sampleRate, quantum } = view;
  const gap = { start: dip.start * cell, end: dip.end * cell };
  const sound = varianceOf(restored.subarray(gap.start - SIDE * cell, gap.start));
  const within = restored.subarray(gap.start, gap.end);
  const untouched = within.filter((value, t) => value === original[gap.start + t]).length;
  const isFilled = 2 * untouched < within.length && DEPTH * varianceOf(within) > sound;
  if (isFilled || isPeak(gap, view)) return undefined;
  // Whole cells leave out half a cell at each end, on average.
  const ms = Math.round((1000 * (spanLength(gap) + cell)) / sampleRate);
  const isSilent = Math.abs(original[(gap.start + gap.end) >> 1]) <= 2 * quantum;
  const what = dip.isStill ? (isSilent ? "cuts out" : "sticks at one value") : "falls away suddenly";
  const { shortest, long, loud } = AUDIBILITY;
  const whole = widened(gap, cell);
  // A tile sees little past its end, so a long dropout belongs where the sound comes back.
  const focus = intersection(whole, {
    start: whole.end - msToSamples(LONGEST_SPAN_MS, sampleRate),
    end: whole.end,
  });
  return {
    cause: "dropout",
    span: widened(focus, SIDE * cell),
    focus,
    audibility:
      Math.min(long, shortest + (long - shortest) * Math.log10(ms / 2)) + Math.min(0, decibels(sound) - loud),
    reason: `The sound ${what} for about ${ms} ms: a dropout.`,
  };
}

export function findDropouts(view: View): Fault[] {
  const { tile, cell } = view;
  const dips = dipsIn(view);
  return dips
    .filter(({ end }) => (end + 1) * cell >= tile.start && (end - 1) * cell < tile.end)
    .filter((dip) => !isMusical(dip, dips, view))
    .flatMap((dip) => faultOf(dip, view) ?? []);
}
