/** Learns how a disc's clicks are distributed: as a Gaussian whose covariance is C ≈ BBᵀ. */
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";
import { at } from "./music-model.ts";
import { SHAPE_LENGTH, SHAPE_PEAK } from "../../kernels/auto-sizes.ts";

export const SHAPES = 32;
/** Shapes are ranked after this pre-emphasis, since music hides a click's bass better than its treble. */
const EMPHASIS = 0.9;
/** A few hundred examples stand for all clicks if each is also shifted by these odds, and its long ringing loosened. */
const SMEAR = [1, 6, 15, 20, 15, 6, 1].map((ways) => ways / 64);
const COHERENT_SAMPLES = 30;
const FADE = { in: 12, out: 38 };
const ROUNDS = 8;

/** The columns of B, each SHAPE_LENGTH long. */
export type Basis = number[][];

function emphasised(x: ArrayLike<number>): Float64Array {
  const y = new Float64Array(x);
  for (let t = 1; t < y.length; t++) y[t] -= EMPHASIS * x[t - 1];
  return y;
}

const WINDOW = new Float64Array(SHAPE_LENGTH).map((_, t) => {
  const edge = Math.min(1, (t + 1) / FADE.in, (SHAPE_LENGTH - t) / FADE.out);
  return Math.sin((Math.PI / 2) * edge) ** 2;
});

/** A click in the shapes' window, aligned on the centre of its sharpest part, with unit emphasised energy. */
export function alignedExample(samples: ArrayLike<number>): Float64Array | undefined {
  const sharp = emphasised(samples);
  sharp[0] = 0;
  let peak = 0;
  for (let t = 0, most = 0; t < sharp.length; t++) {
    let energy = 0;
    for (let k = Math.max(-4, -t); k <= 4 && t + k < sharp.length; k++)
      energy += (5 - Math.abs(k)) * sharp[t + k] * sharp[t + k];
    if (energy > most) [most, peak] = [energy, t];
  }
  const example = WINDOW.map((fade, t) => {
    const source = peak - SHAPE_PEAK + t;
    // Where the example is shorter than the window, its last value dies away.
    const inside = Math.max(0, Math.min(samples.length - 1, source));
    return fade * samples[inside] * (source === inside ? 1 : 0.9 ** Math.abs(source - inside));
  });
  const norm = Math.hypot(...emphasised(example));
  return norm > 0 && Number.isFinite(norm) ? example.map((value) => value / norm) : undefined;
}

export interface Weighted {
  wave: ArrayLike<number>;
  weight: number;
}

/** Σ weight·wave·waveᵀ after pre-emphasis, with unit trace, blurred a little in time and in frequency. */
function covarianceOf(kernels: Kernels, examples: Weighted[]): Float64Array {
  const n = SHAPE_LENGTH;
  const sum = scratch(Float64Array, n * n);
  const wave = scratch(Float64Array, n);
  for (const example of examples) {
    wave.set(emphasised(example.wave));
    for (let i = 0; i < n; i++)
      kernels.addScaled(at(sum, n * i), wave.byteOffset, wave[i] * example.weight, n);
  }
  const trace = wave.reduce((total, _, i) => total + sum[i * n + i], 0);
  const lagWindow = wave.map((_, lag) => Math.exp(-0.5 * (lag / COHERENT_SAMPLES) ** 2) / trace);
  const covariance = scratch(Float64Array, n * n);
  const reach = SMEAR.length >> 1;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let k = -Math.min(reach, i, j); k <= Math.min(reach, n - 1 - i, n - 1 - j); k++) {
        covariance[i * n + j] += SMEAR[k + reach] * sum[(i + k) * n + j + k] * lagWindow[Math.abs(i - j)];
      }
    }
  }
  return covariance;
}

/** The leading part of the examples' covariance, by orthogonal iteration. */
export function basisOf(examples: Weighted[]): Basis {
  const n = SHAPE_LENGTH;
  return withKernels((kernels) => {
    const covariance = covarianceOf(kernels, examples);
    const wave = scratch(Float64Array, n);
    const columns = Array.from({ length: SHAPES }, (_, k) =>
      scratch(
        Float64Array,
        wave.map((_, t) => Math.cos((Math.PI * k * (t + 0.5)) / n) + Math.sin((k + 1) * t * t)),
      ),
    );
    const multiply = (column: Float64Array): void =>
      kernels.weightedSum(wave.byteOffset, n, covariance.byteOffset, n, column.byteOffset, 1, n);
    for (let round = 0; round < ROUNDS; round++) {
      columns.forEach((column, k) => {
        multiply(column);
        for (const { byteOffset } of columns.slice(0, k)) {
          kernels.addScaled(wave.byteOffset, byteOffset, -kernels.dot(wave.byteOffset, byteOffset, n), n);
        }
        const norm = Math.sqrt(kernels.dot(wave.byteOffset, wave.byteOffset, n)) || 1;
        for (let t = 0; t < n; t++) column[t] = wave[t] / norm;
      });
    }
    // Deflating by C·v/√(vᵀCv) gives an exact factor of C on these directions, converged or not.
    return columns.map((column) => {
      multiply(column);
      const deviation = Math.sqrt(Math.max(1e-12, kernels.dot(wave.byteOffset, column.byteOffset, n)));
      for (let t = 0; t < n; t++) wave[t] /= deviation;
      for (let i = 0; i < n; i++) kernels.addScaled(at(covariance, n * i), wave.byteOffset, -wave[i], n);
      let restored = 0;
      return Array.from(wave, (value) => Number((restored = value + EMPHASIS * restored).toFixed(6)) + 0);
    });
  });
}
