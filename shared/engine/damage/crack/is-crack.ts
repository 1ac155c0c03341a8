/** Tells a crack from a drum or a bass that keeps time with the disc. */
import { median } from "../../dsp/statistics.ts";
import { areSpikes, type Blow, levelBefore, meanOf, ringsHigh, stretchOf } from "../sketch/blows.ts";
import type { Cells, Sketch } from "../sketch/sketch.ts";
import { type Chain, seenIn } from "./chains.ts";
import { SLIP_SECONDS } from "./series.ts";

/** In cells: the start of a tail, after the blow's own. */
const START = { from: 5, to: 95 };
/** The mean correlation of two turns' low bands. Loud bass leaves little, so this only spares hopeless fits. */
const LEAST_LIKENESS = 0.1;
/** The blow's power above 1 kHz over the tail's. A drum is mostly body, a crack mostly blow, and a click all blow. */
const BLOW_OVER_TAIL = { least: 1.2, inLoop: 10, most: 150 };
/** No drum is tuned this low, so a soft blow will do. */
const INFRASONIC = { hertz: 30, leastBlow: 0.05 };
/** A drum's or a string's overtones: a share of the power above 250 Hz that the turns clearly have in common. */
const OVERTONES = { share: 0.015, likeness: 0.3, after: 8 };
/** Under a glaring blow a drum's own decay would show. Under a fainter one the music may hide it. */
export const BRIEFNESS = { least: 40, glaring: 500 };
/** Treble over size: a blow whose power is centred below about 4 kHz is a beater's. */
const LEAST_SHARPNESS = 0.07;
/** In steps of 20 ms: how alike the turns' loudness must be, and how much it must vary, to be a loop. */
const LOOP = { step: 30, likeness: 0.5, decibels: 2 };
/** An arm's ringing is by now faint or infrasonic, while a drum holds its note. */
const HELD = { from: 210, to: 330, share: 0.02, hertz: 38, likeness: 0.25 };
/** Among dense clicks a beat must be exact, to within this share of their spacing, or chance would supply one. */
const BEAT_CHANCE = 0.07;
/** A tail has this many times the power of rounding. */
const FAINTEST = 100;

const powerOf = (values: Float64Array): number => meanOf(values.map((value) => value ** 2));

/** The mean over pairs of x_i·x_j, by (Σx)² - Σx². */
function commonPower(turns: Float64Array[]): number {
  const total = turns[0].map((_, t) => turns.reduce((sum, turn) => sum + turn[t], 0));
  const own = turns.reduce((sum, turn) => sum + powerOf(turn), 0);
  return (powerOf(total) - own) / (turns.length * (turns.length - 1));
}

function likenessOf(turns: Float64Array[]): number {
  return commonPower(
    turns.map((turn) => {
      const scale = 1 / Math.sqrt(powerOf(turn) || 1);
      return turn.map((value) => scale * value);
    }),
  );
}

/** Two means of three cells: half the amplitude passes at 230 Hz. */
const slowPart = (x: Float64Array): Float64Array =>
  x.subarray(4).map((_, t) => (x[t] + 2 * x[t + 1] + 3 * x[t + 2] + 2 * x[t + 3] + x[t + 4]) / 9);
const quickPart = (x: Float64Array): Float64Array => slowPart(x).map((value, t) => x[t + 2] - value);

function startsOf({ low }: Cells, blows: Blow[], stretch = START): Float64Array[] {
  return blows
    .filter(({ at }) => at + stretch.to <= low.length)
    .map(({ at }) => {
      const level = levelBefore(low, at);
      return stretchOf(low, at, stretch).map((value) => value - level);
    });
}

/** The power of the start of a tail that the blows share, or 0. */
export function sharedPower(cells: Cells, blows: Blow[]): number {
  const slow = startsOf(cells, blows).map(slowPart);
  return slow.length >= 2 && likenessOf(slow) >= LEAST_LIKENESS ? Math.max(0, commonPower(slow)) : 0;
}

const slopesOf = (x: Float64Array): Float64Array => x.subarray(1).map((value, t) => value - x[t]);

/** Of what the turns share, as the root mean square frequency. */
const pitchOf = (slow: Float64Array[], rate: number): number =>
  (rate / (2 * Math.PI)) * Math.sqrt(Math.max(0, commonPower(slow.map(slopesOf)) / commonPower(slow)));

function holdsNote(cells: Cells, blows: Blow[], power: number, rate: number): boolean {
  const late = startsOf(cells, blows, HELD).map(slowPart);
  if (late.length < 2 || likenessOf(late.map(slopesOf)) < HELD.likeness) return false;
  return commonPower(late) > HELD.share * power && pitchOf(late, rate) > HELD.hertz;
}

/** Whether blows of the same size halve the turns, or cut them in three. */
function isBeat(chain: Chain, all: Blow[], rate: number): boolean {
  const seen = seenIn(chain).slice(0, -1);
  const spacing = (all[all.length - 1].at - all[0].at) / all.length;
  const slip = Math.min(2 * SLIP_SECONDS * rate, BEAT_CHANCE * spacing);
  const isAnswered = ({ at, size }: Blow, parts: number): boolean =>
    all.some((other) => Math.abs(other.at - at - chain.period / parts) < slip && other.size > size / 4);
  return [2, 3].some((parts) => 2 * seen.filter((blow) => isAnswered(blow, parts)).length > seen.length);
}

/** Whether the loudness between the blows comes round with them. Medians pass over clicks and other cracks. */
function isInLoop({ upper }: Cells, chain: Chain, noiseVariance: number): boolean {
  const steps = Math.floor(chain.period / LOOP.step) - 2;
  const turns = seenIn(chain)
    .filter(({ at }) => at + chain.period < upper.length)
    .map(({ at }) => {
      const levels = Float64Array.from({ length: steps }, (_, k) =>
        Math.log10(
          median(stretchOf(upper, at, { from: (k + 1) * LOOP.step, to: (k + 2) * LOOP.step })) +
            noiseVariance,
        ),
      );
      const mean = meanOf(levels);
      return levels.map((level) => 10 * (level - mean));
    });
  return turns.length >= 2 && likenessOf(turns) > LOOP.likeness && commonPower(turns) > LOOP.decibels ** 2;
}

/** `all` are the channel's blows. */
export function isCrack({ rate, noiseVariance }: Sketch, cells: Cells, chain: Chain, all: Blow[]): boolean {
  const blows = seenIn(chain);
  const briefness = median(blows.map((blow) => blow.briefness));
  if (briefness < BRIEFNESS.least) return false;
  const power = sharedPower(cells, blows);
  if (power < FAINTEST * noiseVariance || ringsHigh(cells, blows) || holdsNote(cells, blows, power, rate))
    return false;

  const starts = startsOf(cells, blows);
  const quick = starts.map((start) => quickPart(quickPart(start.subarray(OVERTONES.after))));
  if (commonPower(quick) > OVERTONES.share * power && likenessOf(quick) > OVERTONES.likeness) return false;

  const blow = median(blows.map(({ size }) => size)) / power;
  if (blow > BLOW_OVER_TAIL.most) return false;
  const isGlaring = briefness > BRIEFNESS.glaring;
  const isSharp = median(blows.map(({ size, sharpness }) => sharpness / size)) > LEAST_SHARPNESS;
  if (!areSpikes(cells, blows) && !(isGlaring && isSharp)) return false;
  if (isInLoop(cells, chain, noiseVariance)) return isGlaring && isSharp && blow > BLOW_OVER_TAIL.inLoop;
  if (!isGlaring && isBeat(chain, all, rate)) return false;

  const isInfrasonic = pitchOf(starts.map(slowPart), rate) < INFRASONIC.hertz && likenessOf(starts) > 0.5;
  return isInfrasonic ? blow > INFRASONIC.leastBlow : isSharp && blow > BLOW_OVER_TAIL.least;
}
