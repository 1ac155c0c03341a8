/** Lone pops and thumps that ring as a template set says that this arm does. Lengths are in cells. */
import type { Span } from "../../../contract/alarm.ts";
import { lowPower, ringsHigh } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { type FoundTail, foundTail, headCellsOf, takeFromSketch } from "../tail/found-tail.ts";
import { durationOf, type Spline, valueAt } from "../tail/spline.ts";
import { Struck } from "../tail/struck.ts";
import { CLOSE_LIKENESS, isDrum } from "./beat.ts";
import { COMPARED, type Match, matchNear } from "./likeness.ts";
import { findStrikes, findSwellStrikes, type Strike } from "./strikes.ts";

/** Worth a fit. Loud music leaves a true tail little likeness, which only a blow can make up for. */
const LEAST_LIKENESS = { pop: 0.45, thump: 0.8 };
/** Against the set's examples. */
const GAIN = { least: 0.15, most: 8 };
/** The gain over its standard error. */
const LEAST_SCORE = 7;
/** What a fit leaves may be this many times the music's power beside it, and this share of the tail's. */
const LEFT = { music: 1.5, tail: 0.04 };
const BEFORE = { from: -240, to: -6 };
const LATER = { from: COMPARED.to, to: 2 * COMPARED.to };
/** Such a match may be a drum's stroke. */
const GOOD_LIKENESS = 0.7;
/** Beside the close matches, which are all fitted. */
const MOST_FITS = 6;
/** Strikes this close are one. */
const SAME = 60;

type Suspect = Strike & Match & { spline: Spline };

function suspectsIn(cells: Cells, splines: Spline[], { rate, noiseVariance }: Sketch): Suspect[] {
  const strikes = findStrikes(cells, noiseVariance);
  const inCompany = findSwellStrikes(cells, noiseVariance, 0);
  return splines.flatMap((spline) => {
    const tail = Float64Array.from({ length: COMPARED.to }, (_, t) => valueAt(spline, t / rate));
    const matchesOf = (some: Strike[]): Suspect[] =>
      some
        .map((strike) => ({ ...strike, ...matchNear(cells.low, strike.at, tail, strike.leeway), spline }))
        .filter(({ gain }) => Math.abs(gain) > GAIN.least && Math.abs(gain) < GAIN.most);
    const [matches, swells] = [strikes, inCompany].map(matchesOf);
    const good = [...matches.filter(({ blow }) => blow), ...swells].filter(
      ({ likeness }) => likeness > GOOD_LIKENESS,
    );
    if (isDrum(good, cells.low.length / rate)) return [];
    const likely = matches.filter(({ blow, likeness }) => likeness > LEAST_LIKENESS[blow ? "pop" : "thump"]);
    const isNew = ({ at }: Suspect): boolean => likely.every((other) => Math.abs(other.at - at) >= SAME);
    return [...likely, ...swells.filter((swell) => swell.likeness > CLOSE_LIKENESS && isNew(swell))];
  });
}

/** A note that only starts like the tail leaves much behind it, or goes on. */
function explains(sketch: Sketch, tail: FoundTail): boolean {
  const { low } = sketch.channels[tail.channel];
  const from = Math.max(0, Math.floor(tail.at) + BEFORE.from);
  const [at, heard] = [tail.at - from, low.subarray(from, Math.floor(tail.at) + LATER.to)];
  const left = heard.map((value, t) => value - (t > at ? valueAt(tail.spline, (t - at) / sketch.rate) : 0));
  const taken = lowPower(
    heard.map((value, t) => value - left[t]),
    at,
    COMPARED,
  );
  const allowed = LEFT.music * lowPower(heard, at, BEFORE) + LEFT.tail * taken;
  const [was, is] = [heard, left].map((values) => lowPower(values, at, COMPARED));
  return was - is > taken / 2 && is < allowed && lowPower(left, at, LATER) < 2 * allowed;
}

function fitted(sketch: Sketch, channel: number, { at, gain, spline, blow }: Suspect): FoundTail | undefined {
  const cells = sketch.channels[channel];
  if (blow && ringsHigh(cells, [blow])) return undefined;
  const struck = new Struck(cells.low, at, durationOf(spline.length), sketch);
  struck.fit(spline, { mean: gain, deviation: Math.abs(gain) });
  const tail = foundTail(channel, struck, spline, blow ? headCellsOf(cells, [at]) : 0);
  return tail.score > LEAST_SCORE && explains(sketch, tail) ? tail : undefined;
}

/** Those that start in `wanted`. They are taken out of the sketch. One with no blow has no head. */
export function findKnownThumps(sketch: Sketch, splines: Spline[], wanted: Span): FoundTail[] {
  if (splines.length === 0) return [];
  return sketch.channels.flatMap((cells, channel) => {
    const suspects = suspectsIn(cells, splines, sketch)
      .filter(({ at }) => at >= wanted.start && at < wanted.end)
      .sort((a, b) => a.leeway - b.leeway || b.likeness - a.likeness);
    const tails: FoundTail[] = [];
    for (const suspect of suspects.filter(({ likeness }, i) => i < MOST_FITS || likeness > CLOSE_LIKENESS)) {
      if (tails.some(({ at }) => Math.abs(at - suspect.at) < SAME)) continue;
      const tail = fitted(sketch, channel, suspect);
      if (!tail) continue;
      tails.push(tail);
      takeFromSketch(sketch, tail);
    }
    return tails;
  });
}
