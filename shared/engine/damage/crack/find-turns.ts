/** From one turn that a person marked, finds the crack's others. Their word stands in for the tests against drums. */
import type { Alarm, ChannelSpan, Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import { byPosition } from "../../basics/spans.ts";
import { type Blow, blowAt, findBlows, greatestIn } from "../sketch/blows.ts";
import { LEAST_RATE, type Sketch, Sketcher } from "../sketch/sketch.ts";
import { suspectsAmong } from "../sketch/thuds.ts";
import { alarmOf, type FoundTail, headCellsOf } from "../tail/found-tail.ts";
import { areAlike, type Chain, chainThrough, FEWEST_TURNS, oddsOf, seenIn, strongest } from "./chains.ts";
import { fitTurns } from "./fit-turns.ts";
import { MOST_MISSING, RPM } from "./series.ts";

/** The speed is found from `first` on each side of the mark. Then each look goes `ahead` of the last known turn. */
const LOOK_SECONDS = { first: 12, behind: 6, ahead: 24 };
/** In cells: a mark may start this long after its blow, and blows this close are one. */
const NEAR = 24;
const MOST_FITS = 3;
/** A rough mark may hold several blows. */
const MOST_TRIED = 3;
/** In log odds against chance. A scratch has no tail to vouch for it. */
const LEAST_ODDS = { crack: 3, scratch: 7 };

interface Turn {
  channel: number;
  /** In frames of the master. */
  frame: number;
  period: number;
}

/** Heads alone, in every channel that most of the chain's blows strike. */
function scratchesOf(sketch: Sketch, chain: Chain, wanted: Span): FoundTail[] {
  const seen = seenIn(chain);
  return sketch.channels.flatMap((cells, channel) => {
    const own = findBlows(cells, sketch.noiseVariance);
    const struck = seen.flatMap(({ at }) => own.find((blow) => Math.abs(blow.at - at) < NEAR / 4) ?? []);
    if (2 * struck.length <= seen.length) return [];
    const headCells = headCellsOf(
      cells,
      struck.map(({ at }) => at),
    );
    return struck
      .filter(({ at }) => at >= wanted.start && at < wanted.end)
      .map(({ at, briefness }) => ({
        channel,
        at,
        headCells,
        spline: Float64Array.of(0),
        score: Math.sqrt(Math.min(briefness, 1e8)),
      }));
  });
}

/** A chain, and the log odds against its being chance. */
type Rated = Chain & { odds: number };

function tailsOf(sketch: Sketch, chain: Rated, channel: number, wanted: Span): FoundTail[] {
  if (chain.odds < LEAST_ODDS.crack) return [];
  const { tails } = fitTurns(sketch, chain, sketch.channels[channel], wanted);
  return tails.length === 0 && chain.odds > LEAST_ODDS.scratch ? scratchesOf(sketch, chain, wanted) : tails;
}

/** A neighbour may be hidden, so each blow is also tried as the second turn from the known one. */
const periodsFrom = (known: Blow, blows: Blow[], rate: number): number[] =>
  blows
    .filter((blow) => areAlike(blow, known))
    .flatMap(({ at }) => [1, 2].map((rounds) => Math.abs(at - known.at) / rounds))
    .filter((period) => period * RPM.min <= 60 * rate && period * RPM.max >= 60 * rate);

/** The chains through a blow in `marked`, the best first. Spans and periods are in cells. */
function chainsThrough(sketch: Sketch, channel: number, marked: Span, period?: number): Rated[] {
  const { rate, noiseVariance } = sketch;
  const cells = sketch.channels[channel];
  const blows = findBlows(cells, noiseVariance);
  const inside = blows
    .filter(({ at }) => at >= marked.start && at < marked.end)
    .sort((a, b) => b.size - a.size);
  // A turn that the music hides in one band may still be the greatest moment of the other.
  for (const band of inside.length === 0 ? [cells.upper, cells.treble] : [])
    inside.push(blowAt(cells, greatestIn(band, Math.floor(marked.start), marked.end)));
  const lists = [suspectsAmong(cells, blows)[0], blows].map((list) => strongest(list, rate));
  const chains = inside.slice(0, MOST_TRIED).flatMap((known) =>
    lists.flatMap((list) => {
      const found = period
        ? [chainThrough(list, known, period, rate), chainThrough(list, known, period, rate, MOST_MISSING)]
        : periodsFrom(known, list, rate).map((each) => chainThrough(list, known, each, rate));
      return found
        .filter((chain) => seenIn(chain).length >= FEWEST_TURNS)
        .map((chain) => ({ ...chain, odds: oddsOf(chain, list, cells.low.length, rate) }));
    }),
  );
  return chains
    .sort((a, b) => b.odds - a.odds)
    .filter((chain, i) => chains.findIndex((other) => Math.abs(other.period - chain.period) < 1) === i);
}

const cellAt = ({ factor, first }: Sketch, frame: number): number => frame / factor - first;

/** The alarms, and the first and the last turn. */
function resultOf(
  source: AudioSource,
  sketch: Sketch,
  tails: FoundTail[],
  { period }: Chain,
  channel: number,
) {
  const places = tails.map(({ at }) => at);
  return {
    alarms: tails.map((tail) => alarmOf(sketch, tail, "crack", source.info.frames)),
    ends: [Math.min(...places), Math.max(...places)].map((at): Turn => ({
      channel,
      frame: (sketch.first + at) * sketch.factor,
      period: period * sketch.factor,
    })),
  };
}

/** Follows a crack from a known turn until it ends, a bounded stretch at a time. */
async function walk(source: AudioSource, from: Turn, way: -1 | 1): Promise<Alarm[]> {
  const alarms: Alarm[] = [];
  for (let { frame, period } = from; ;) {
    const [start, end] = [-LOOK_SECONDS.behind, LOOK_SECONDS.ahead]
      .map((seconds) => frame + way * seconds * source.info.sampleRate)
      .sort((a, b) => a - b);
    const sketch = await new Sketcher(source).sketch({ start, end });
    const at = cellAt(sketch, frame);
    const [chain] = chainsThrough(
      sketch,
      from.channel,
      { start: at - NEAR / 4, end: at + NEAR / 4 },
      period / sketch.factor,
    );
    if (!chain) return alarms;
    const wanted = wholeTailsIn(sketch, source);
    if (way > 0) wanted.start = at + chain.period / 2;
    else wanted.end = at - chain.period / 2;
    const tails = tailsOf(sketch, chain, from.channel, wanted);
    if (tails.length === 0) return alarms;
    const found = resultOf(source, sketch, tails, chain, from.channel);
    alarms.push(...found.alarms);
    ({ frame, period } = found.ends[way > 0 ? 1 : 0]);
  }
}

/** In cells. A turn within a second of a sketch's edge is left to the next look, if there can be one. */
function wholeTailsIn({ first, factor, rate, channels }: Sketch, { info }: AudioSource): Span {
  const { length } = channels[0].low;
  return {
    start: first > 0 ? rate : 0,
    end: (first + length + 1) * factor <= info.frames ? length - rate : length,
  };
}

/** Alarms of the kind `crack`, sorted, in every channel that has it. None if nothing in the mark comes round. */
export async function findTurns(source: AudioSource, mark: ChannelSpan): Promise<Alarm[]> {
  const { sampleRate } = source.info;
  if (sampleRate < LEAST_RATE) return [];
  const reach = LOOK_SECONDS.first * sampleRate;
  const sketch = await new Sketcher(source).sketch({ start: mark.start - reach, end: mark.end + reach });
  if (sketch.channels[0].low.length === 0) return [];
  const marked = { start: cellAt(sketch, mark.start) - NEAR, end: cellAt(sketch, mark.end) };
  for (const chain of chainsThrough(sketch, mark.channel, marked).slice(0, MOST_FITS)) {
    const tails = tailsOf(sketch, chain, mark.channel, wholeTailsIn(sketch, source));
    if (tails.length === 0) continue;
    const { alarms, ends } = resultOf(source, sketch, tails, chain, mark.channel);
    return [...(await walk(source, ends[0], -1)), ...alarms, ...(await walk(source, ends[1], 1))].sort(
      byPosition,
    );
  }
  return [];
}
