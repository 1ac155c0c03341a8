/** Fits a crack's tail to its turns, in every channel, and looks for the turns that the music hid. */
import type { Span } from "../../../contract/alarm.ts";
import { LONGEST_TAIL_MS } from "../../../contract/template-set.ts";
import { median } from "../../dsp/statistics.ts";
import { type Blow, blowAt, greatestIn, lowPower } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { type FoundTail, foundTail, headCellsOf } from "../tail/found-tail.ts";
import { LIKE_THE_REST, sharedTailOf } from "../tail/shared-tail.ts";
import { type Spline, swingsOf } from "../tail/spline.ts";
import { Struck } from "../tail/struck.ts";
import { type Chain, seenIn } from "./chains.ts";
import { sharedPower } from "./is-crack.ts";
import { SLIP_SECONDS } from "./series.ts";

/** More turns would teach little more, and the tail changes as the arm moves in. */
const MOST_TEACHERS = 10;
/** Hidden turns are looked for this far past the ends of a chain. */
const TURNS_BEYOND = 2;
/** A turn whose blow was not seen must show this much of the tail, by this many standard errors. */
const HIDDEN = { gain: 0.4, score: 5 };
/** One whose blow was seen is a click that fell there by chance if it surely has less of the tail than this. */
const SEEN_GAIN = 0.2;
/** The median score of a crack's turns. A tail that is fitted to music alone scores 2 or 3. */
const LEAST_SCORE = 5;
/** What rings for longer is a tuned drum or a string. */
const MOST_SWINGS = 24;
const UNKNOWN_GAIN = { mean: 0.5, deviation: 1 };

export interface FittedCrack {
  tails: FoundTail[];
  /** Of each channel that has the crack. */
  shared: { spline: Spline; turns: number }[];
}

/** The greatest moment near each place where a turn is due and none was seen. */
function hiddenTurns({ period, blows }: Chain, cells: Cells, rate: number): Blow[] {
  const slip = Math.ceil(SLIP_SECONDS * rate);
  const hidden: Blow[] = [];
  for (let round = -TURNS_BEYOND; round < blows.length + TURNS_BEYOND; round++) {
    if (blows[round]) continue;
    const from = Math.max(
      0,
      blows.findLastIndex((blow, k) => blow && k < round),
    );
    const due = Math.round((blows[from] as Blow).at + (round - from) * period);
    if (due >= 0 && due < cells.treble.length)
      hidden.push(blowAt(cells, greatestIn(cells.upper, due - slip, due + slip)));
  }
  return hidden;
}

/** Only tails that start in `wanted`, which is in cells, are returned. The chain's blows are those of `seenBy`. */
export function fitTurns(sketch: Sketch, chain: Chain, seenBy: Cells, wanted: Span): FittedCrack {
  const seconds = Math.min(LONGEST_TAIL_MS / 1000, (0.7 * chain.period) / sketch.rate);
  const isWanted = ({ at }: { at: number }): boolean => at >= wanted.start && at < wanted.end;
  const [seen, hidden] = [seenIn(chain), hiddenTurns(chain, seenBy, sketch.rate).filter(isWanted)];
  const crack: FittedCrack = { tails: [], shared: [] };
  if (!seen.some(isWanted) && hidden.length === 0) return crack;
  const distance = ({ at }: Blow): number => Math.abs(at - (wanted.start + wanted.end) / 2);
  const teachers = seen.toSorted((a, b) => distance(a) - distance(b)).slice(0, MOST_TEACHERS);

  sketch.channels.forEach((cells, channel) => {
    if (sharedPower(cells, seen) === 0) return;
    const struck = ({ at }: Blow): Struck => new Struck(cells.low, at, seconds, sketch);
    const taught = teachers.map(struck);
    const power = median(teachers.map(({ at }) => lowPower(cells.low, at, { from: 4, to: 40 })));
    const spline = sharedTailOf(taught, seconds, power + sketch.noiseVariance);
    if (
      !(median(taught.map(({ bends, doubt }) => bends[0] / doubt)) >= LEAST_SCORE) ||
      swingsOf(spline) > MOST_SWINGS
    )
      return;

    const others = seen.filter((blow) => isWanted(blow) && !teachers.includes(blow)).map(struck);
    const guessed = hidden.map(struck);
    for (const turn of others) turn.fit(spline, LIKE_THE_REST);
    for (const turn of guessed) turn.fit(spline, UNKNOWN_GAIN);
    const turns = [
      ...[...taught, ...others].filter(
        ({ bends: [gain], doubt }) => gain + 2 * Math.min(1, doubt) > SEEN_GAIN,
      ),
      ...guessed.filter(({ bends: [gain], doubt }) => gain > Math.max(HIDDEN.gain, HIDDEN.score * doubt)),
    ];
    const headCells = headCellsOf(
      cells,
      teachers.map(({ at }) => at),
    );
    crack.tails.push(...turns.filter(isWanted).map((turn) => foundTail(channel, turn, spline, headCells)));
    crack.shared.push({ spline, turns: taught.length });
  });
  return crack;
}
