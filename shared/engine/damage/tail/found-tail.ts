/** A tail that was found in a sketch, and its alarm. */
import type { Alarm } from "../../../contract/alarm.ts";
import { median } from "../../dsp/statistics.ts";
import { LOW_REACH } from "../low-band.ts";
import { BEFORE, stretchOf } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { detailOfTail } from "./detail.ts";
import { durationOf, type Spline, trimmed, valueAt } from "./spline.ts";
import type { Struck } from "./struck.ts";

/** In cells round the blow. A head goes on while its treble is twice the music's, but for no longer than `most`. */
export const HEAD = { before: 6, least: 15, most: 45 };
/** A tail ends where it stays below this share of its peak. */
const FAINTEST = 0.002;

export interface FoundTail {
  channel: number;
  /** In cells of the sketch. */
  at: number;
  headCells: number;
  spline: Spline;
  /** The gain over its standard error. */
  score: number;
}

/** The median, so that one turn's music does not lengthen every head. */
export function headCellsOf({ treble }: Cells, places: number[]): number {
  const usual = places.map((at) => median(stretchOf(treble, at, BEFORE)));
  const isRaised = (cell: number): boolean =>
    median(places.map((at, i) => (treble[Math.floor(at) + cell] ?? 0) - 2 * usual[i])) > 0;
  let cells = HEAD.least;
  while (cells < HEAD.most && (isRaised(cells - 2) || isRaised(cells))) cells++;
  return cells;
}

export function foundTail(channel: number, blow: Struck, shared: Spline, headCells: number): FoundTail {
  const spline = blow.tailOf(shared);
  const least = FAINTEST * Math.max(...spline.map(Math.abs));
  return {
    channel,
    at: blow.at,
    headCells,
    spline: trimmed(spline, least),
    score: Math.abs(blow.bends[0]) / blow.doubt,
  };
}

export function takeFromSketch({ channels, rate }: Sketch, { channel, at, spline }: FoundTail): void {
  const { low } = channels[channel];
  const end = Math.min(low.length, at + durationOf(spline.length) * rate);
  for (let cell = Math.ceil(at); cell < end; cell++) low[cell] -= valueAt(spline, (cell - at) / rate);
}

/** The master's frame so many cells after a blow. `frames` is the master's length. */
const frameAfter = ({ first, factor }: Sketch, { at }: FoundTail, cells: number, frames: number): number =>
  Math.max(0, Math.min(frames, Math.round((first + at + cells) * factor)));

export function alarmOf(sketch: Sketch, tail: FoundTail, kind: "crack" | "thump", frames: number): Alarm {
  const { channel, headCells, spline, score } = tail;
  const frameOf = (cells: number): number => frameAfter(sketch, tail, cells, frames);
  const start = frameOf(-HEAD.before - (kind === "thump" ? LOW_REACH : 0));
  const end = frameOf(Math.max(headCells, durationOf(spline.length) * sketch.rate));
  const detail = detailOfTail({ blow: frameOf(0) - start, headEnd: frameOf(headCells) - start, spline });
  return { channel, start, end, kind, score, origin: "method", state: "active", detail };
}

/** A thump's repair keeps to the low band, so the pop that starts it, if any, has an alarm of its own. */
export function headAlarmsOf(sketch: Sketch, tail: FoundTail, frames: number): Alarm[] {
  const { channel, headCells, score } = tail;
  const [start, end] = [-HEAD.before, headCells].map((cells) => frameAfter(sketch, tail, cells, frames));
  return headCells > 0
    ? [{ channel, start, end, kind: "burst", score, origin: "method", state: "active" }]
    : [];
}
