/** Thumps of which nothing is known. A lone drum can pass for one, so they are looked for only when asked. */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { intersection, overlaps } from "../../basics/spans.ts";
import { meanOf } from "../sketch/blows.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { thumpIn } from "../tail/blind.ts";
import { findSwells } from "./swells.ts";

/** In cells. A thump sinks under the music long before it is over, so its alarm is this many times as long. */
const MARGIN = { before: 9, stretch: 2, longest: 1200 };
/** What swings this often above this share of its peak, and ends at this pitch or more, is a note. */
const NOTE = { swings: 6, share: 0.15, hertz: 32 };

function isNote(wave: Float64Array, rate: number): boolean {
  const clear = NOTE.share * Math.max(...wave.map(Math.abs));
  const turns: number[] = [];
  let side = 0;
  wave.forEach((value, t) => {
    if (Math.abs(value) <= clear || Math.sign(value) === side) return;
    side = Math.sign(value);
    turns.push(t);
  });
  const swings = turns.length - 1;
  return swings >= NOTE.swings && rate / (turns[swings] - turns[swings - 2]) > NOTE.hertz;
}

const powerOf = (values: Float64Array): number => meanOf(values.map((value) => value ** 2));

/** Alarms, in frames of the master, for the thumps that touch `wanted`, which is in cells. */
export function findLoneThumps(sketch: Sketch, wanted: Span, frames: number): Alarm[] {
  const { first, factor, rate, noiseVariance } = sketch;
  return sketch.channels.flatMap(({ low }, channel) =>
    findSwells(low, noiseVariance).flatMap(({ start, end, score }): Alarm[] => {
      const length = Math.min(MARGIN.longest, MARGIN.stretch * (end - start));
      const span = intersection(
        { start: start - MARGIN.before, end: start + length },
        { start: 0, end: low.length },
      );
      if (!overlaps(span, wanted)) return [];
      const wave = thumpIn(low, span, noiseVariance / factor);
      if (powerOf(wave) < noiseVariance || isNote(wave, rate)) return [];
      const last = (first + span.end) * factor;
      const place = { start: (first + span.start) * factor, end: last + factor > frames ? frames : last };
      return [{ channel, ...place, kind: "thump", score, origin: "method", state: "active" }];
    }),
  );
}
