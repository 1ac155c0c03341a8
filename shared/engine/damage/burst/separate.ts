/**
 * Separates a burst from the music under it. The music is autoregressive, and the burst is noise with a variance for
 * each moment, which is found by turns with the burst itself. So loud parts end up interpolated, quiet parts are
 * lightly corrected, and where there is no burst the variance dies away.
 */
import type { Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { hull, spanLength } from "../../basics/spans.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { Equations } from "../equations.ts";
import { blowsOf, envelopeOf, type Prior } from "../prior.ts";
import { isLong, MusicRound, sidesOf } from "./music-round.ts";
import { otherWallOf } from "./other-wall.ts";
import { sharpnessOf, standingOut } from "./standing-out.ts";

/** The music is learned from this much on each side, and is taken to be steady for as long. */
export const FRAME_MS = 42.7;
/** A long mark is compared with this much on each side, which holds a beat of most music. */
export const AROUND_MS = 500;
/** Playback equalisation gives every blow a tail: a pole near 250 Hz. */
const CORNER_HZ = 250;
/** The blows' variance is their power close by, with a little of that further off, times GAIN. */
const NEAR_MS = 0.17;
const FAR_MS = 1.33;
const FAR_SHARE = 0.15;
/** An estimate falls short of what it estimates. Below 4, the variance over clean music still shrinks at every turn. */
const GAIN = 1.8;
/** A burst whose variance is nowhere this share of what the music hides is not there. */
const NEGLIGIBLE = 1e-3;

/** The variances settle at a low order, which costs a sixtieth as much. Orders are in ms. */
const PASSES = {
  sketch: [{ orderMs: 0.33, solves: 3 }],
  final: [
    { orderMs: 0.67, solves: 5 },
    { orderMs: 5.33, solves: 1 },
  ],
};
export type Care = keyof typeof PASSES;
export const LONGEST_ORDER_MS = 5.33;

export interface Excerpt {
  sampleRate: number;
  noiseVariance: number;
  samples: Float64Array;
  /** The same moments of the other channel of a pair, unless it is known to be damaged too. */
  other?: Float64Array;
}

interface Part extends Span {
  /** Whether the damage does, past its end. */
  goesOn: boolean;
  /** Noise that lasts shows its own colour, and would take the bass with it if it were held to be dark. */
  isScuff: boolean;
}

interface Witness {
  /** With the parts before this one repaired. */
  samples: Float64Array;
  music: MusicRound;
  isSoundIn(part: Span): boolean;
}

function aroundOf({ samples, sampleRate }: Excerpt, span: Span, frame: number): Span[] {
  const length = isLong(span, frame) ? msToSamples(AROUND_MS, sampleRate) : frame;
  return sidesOf(span, length, samples.length, frame / 2);
}

function witnessesOf(excerpt: Excerpt, span: Span, frame: number): Witness[] {
  const { samples, other, noiseVariance } = excerpt;
  const witness = (heard: Float64Array, isSoundIn: Witness["isSoundIn"]): Witness => ({
    samples: heard,
    music: new MusicRound(heard, span, frame, noiseVariance),
    isSoundIn,
  });
  const wall = other && otherWallOf(samples, other, aroundOf(excerpt, span, frame), noiseVariance);
  return [witness(samples.slice(), () => true), ...(wall ? [witness(wall.difference, wall.isCleanIn)] : [])];
}

function variancesOf(
  burst: Float64Array,
  colour: number[],
  { sampleRate, noiseVariance }: Excerpt,
): Float64Array {
  const blows = blowsOf(burst, colour);
  const variances = envelopeOf(blows, (NEAR_MS * sampleRate) / 1000);
  const far = envelopeOf(blows, (FAR_MS * sampleRate) / 1000);
  for (let t = 0; t < far.length; t++)
    variances[t] = GAIN * (variances[t] + FAR_SHARE * far[t]) + 1e-6 * noiseVariance;
  return variances;
}

/** By least squares, with each blow weighted by its precision. */
function poleOf(burst: Float64Array, variances: Float64Array): number {
  let [products, squares] = [0, Number.MIN_VALUE];
  for (let t = 1; t < burst.length; t++) {
    products += (burst[t] * burst[t - 1]) / variances[t];
    squares += burst[t - 1] ** 2 / variances[t];
  }
  return products / squares;
}

function burstIn(
  excerpt: Excerpt,
  witnesses: Witness[],
  part: Part,
  isMarked: Uint8Array,
  care: Care,
): Float64Array {
  const { sampleRate, samples } = excerpt;
  const count = spanLength(part);
  const orders = PASSES[care].map(({ orderMs }) =>
    Math.max(1, Math.min(Math.max(8, msToSamples(orderMs, sampleRate)), samples.length >> 2)),
  );
  const sound = witnesses.filter((witness) => witness.isSoundIn(part));
  const models = sound.map(({ music }) => music.modelsOf(part, orders));
  const pole = Math.exp((-2 * Math.PI * CORNER_HZ) / sampleRate);
  const colour = [1, -pole];
  const heard = variancesOf(
    samples.slice(part.start, part.end).map((value) => value - models[0][0].mean),
    colour,
    excerpt,
  );
  const prior: Prior = { colour, variances: heard };
  // Damage that is still there must not be taken for music.
  const knownUpTo = part.goesOn ? part.end : samples.length;
  let burst: Float64Array = new Float64Array(count);
  for (const [pass, { solves }] of PASSES[care].entries()) {
    const isThere = withKernels((kernels) => {
      const equations = new Equations(kernels, count, Math.max(2, Math.min(count, orders[pass] + 1)));
      sound.forEach((witness, i) =>
        equations.addModel(witness.samples.subarray(0, knownUpTo), part, models[i][pass]),
      );
      const hidden = 1 / equations.matrix[(count >> 1) * equations.width];
      for (let t = 0; t < count; t++) if (!isMarked[part.start + t]) equations.holdAtZero(t);
      for (let solve = 0; solve < solves; solve++) {
        burst = equations.solve(prior);
        if (part.isScuff && solve > 0)
          colour[1] = -Math.min(pole, Math.max(0, poleOf(burst, prior.variances)));
        prior.variances = variancesOf(burst, colour, excerpt);
      }
      return prior.variances.some((variance) => variance > NEGLIGIBLE * hidden);
    });
    if (!isThere) return burst.fill(0);
  }
  return burst;
}

/** Each runs on into the next, since its end is known from one side only. */
function partsOf({ start, end }: Span, frame: number): Span[] {
  const parts: Span[] = [];
  for (; isLong({ start, end }, frame); start += frame)
    parts.push({ start, end: start + frame + (frame >> 2) });
  return [...parts, { start, end }];
}

/** The excerpt's samples without the bursts in `spans`, which are sorted and so close that they are solved as one. */
export function withoutBursts(excerpt: Excerpt, spans: Span[], care: Care): Float64Array {
  const { samples, sampleRate, noiseVariance } = excerpt;
  const whole = hull(spans);
  const frame = msToSamples(FRAME_MS, sampleRate);
  const isMarked = new Uint8Array(samples.length);
  for (const { start, end } of spans) isMarked.fill(1, start, end);
  const witnesses = witnessesOf(excerpt, whole, frame);
  const parts = partsOf(whole, frame);
  const around = aroundOf(excerpt, whole, frame);
  // Several marks in a row were each meant.
  const isGenerous = spans.some((span) => isLong(span, frame));
  const verdicts = isGenerous
    ? standingOut(sharpnessOf(samples, around, noiseVariance), parts, around)
    : undefined;
  parts.forEach((part, i) => {
    if (verdicts?.[i] === "music") return;
    const goesOn = i + 1 < parts.length && verdicts?.[i + 1] !== "music";
    const isScuff = verdicts?.[i] === "scuff";
    const burst = burstIn(excerpt, witnesses, { ...part, goesOn, isScuff }, isMarked, care);
    const end = goesOn ? parts[i + 1].start : part.end;
    for (const witness of witnesses) {
      for (let t = part.start; t < end; t++) if (isMarked[t]) witness.samples[t] -= burst[t - part.start];
    }
  });
  return witnesses[0].samples;
}
