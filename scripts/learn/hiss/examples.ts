/** Bins of a stage's frames, drawn by how much an error in them is heard, with what the stage sees there. */
import { shifted } from "../../../shared/engine/basics/spans.ts";
import { gateFor } from "../../../shared/engine/finish/noise/hiss.ts";
import { makeStages, spansFor, type StageDesign } from "../../../shared/engine/finish/noise/hiss/cascade.ts";
import { TOP_HERTZ } from "../../../shared/engine/finish/noise/hiss/halving.ts";
import { analyse, improve } from "../../../shared/engine/finish/noise/hiss/stage.ts";
import { scratch, viewOf, withKernels } from "../../../shared/engine/kernels/kernels.ts";
import type { Chance } from "../auto/chance.ts";
import { RATE } from "../auto/filters.ts";
import type { Mixture } from "./mixtures.ts";

export const REDUCTION_DB = 10;
const BINS_A_MIXTURE = 2500;
const MARGIN = 20_480;
/** The share of the weight that goes by the error's plain energy. The rest goes by its ratio to the mask. */
const PLAIN_SHARE = 0.15;
/** How much of a half-Bark band's power masks in the next band up, and down. */
const [UPWARDS, DOWNWARDS] = [0.3, 0.05];

/**
 * Y is the input, N its noise, and D what the estimate so far leaves of it. A row holds a weight, the products
 * YY, DD, YD, YN and DN in units of the noise's power, and then the features.
 */
export const FIRST_FEATURE = 6;

const bandOf = (hertz: number): number => Math.floor(14 * Math.asinh(hertz / 650));

/** As the kernel `hissGains` computes it. */
function featureOf(power: number): number {
  const bounded = Math.min(2 ** 15, power + 2 ** -5);
  const exponent = Math.floor(Math.log2(bounded));
  return (exponent + bounded / 2 ** exponent - 1) / 4;
}

/** For each bin of a frame: the noise's power over the mask that the wanted output gives its band. */
function audibilities(
  y: Float32Array,
  n: Float32Array,
  weights: Float32Array,
  bands: number[],
): Float64Array {
  const bins = bands.length;
  const gone = 1 - 10 ** (-REDUCTION_DB / 20);
  const mask = new Float64Array(bands[bins - 1] + 1);
  for (let k = 0; k < bins; k++)
    mask[bands[k]] += (y[k] - gone * n[k]) ** 2 + (y[bins + k] - gone * n[bins + k]) ** 2 + 0.05 / weights[k];
  for (let band = 1; band < mask.length; band++) mask[band] += UPWARDS * mask[band - 1];
  for (let band = mask.length - 2; band >= 0; band--) mask[band] += DOWNWARDS * mask[band + 1];
  return new Float64Array(bins).map((_, k) => 1 / (weights[k] * mask[bands[k]]));
}

/** Rows for the last of the stages, after the others have run. */
export function examplesOf(chance: Chance, mixture: Mixture, designs: StageDesign[]): Float32Array {
  const { music, noise, learned } = mixture;
  const stages = makeStages(designs, learned, {
    sampleRate: RATE,
    topHertz: TOP_HERTZ,
    gate: gateFor(REDUCTION_DB),
  });
  const spans = spansFor(stages, { start: 0, end: music.length - 2 * MARGIN }).map((span) =>
    shifted(span, MARGIN),
  );
  const [stage, span] = [stages[stages.length - 1], spans[spans.length - 1]];
  const {
    bins,
    weights: [weights],
  } = stage;
  const bands = Array.from(stage.pitches, (pitch) => bandOf(100 * pitch));
  return withKernels((kernels) => {
    const [input, noiseAlone, estimate] = [0, 0, 0].map(() => scratch(Float32Array, music.length + MARGIN));
    input.set(music.map((value, t) => value + noise[t]));
    noiseAlone.set(noise);
    const signals = { inputs: [input], estimates: [estimate] };
    stages.slice(0, -1).forEach((earlier, i) => improve(earlier, signals, spans[i]));
    const seen = analyse(kernels, stage, signals, span);
    const truth = analyse(
      kernels,
      { ...stage, isFirst: true },
      { inputs: [noiseAlone], estimates: [] },
      span,
    );
    const spectrum = (address: number) =>
      address ? viewOf(Float32Array, address, 2 * bins) : new Float32Array(2 * bins);
    const frames = Array.from({ length: seen.frames - 1 }, (_, frame) => {
      const [y, s, n] = [seen.input, seen.estimate, truth.input].map((of) => spectrum(of(0, frame)));
      return { y, s, n, audible: audibilities(y, n, weights, bands) };
    });
    const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
    const allAudible = sum(frames.map(({ audible }) => audible.reduce((a, b) => a + b)));
    const allPlain = frames.length * sum(weights.map((weight) => 1 / weight));
    const rows: number[] = [];
    frames.forEach(({ y, s, n, audible }, frame) => {
      const features = seen.features(frame).map((address) => viewOf(Float32Array, address, bins));
      for (let k = 0; k < bins; k++) {
        const share = ((1 - PLAIN_SHARE) * audible[k]) / allAudible + PLAIN_SHARE / (weights[k] * allPlain);
        // Bins of plain noise are many and easy, so fewer of them are drawn, with more weight each.
        const odds = Math.min(1, BINS_A_MIXTURE * share * Math.min(4, 0.15 + features[5][k] / 10));
        if (!chance.happens(odds)) continue;
        const [Y, S, N] = [y, s, n].map((values) => [values[k], values[bins + k]]);
        const D = [Y[0] - S[0], Y[1] - S[1]];
        const dot = (a: number[], b: number[]) => weights[k] * (a[0] * b[0] + a[1] * b[1]);
        rows.push(
          Math.min(10, (BINS_A_MIXTURE * share) / odds),
          dot(Y, Y),
          dot(D, D),
          dot(Y, D),
          dot(Y, N),
          dot(D, N),
        );
        rows.push(...features.map((powers) => featureOf(powers[k])));
      }
    });
    return new Float32Array(rows);
  });
}
