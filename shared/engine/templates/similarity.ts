/** Pearson similarity of pulses over all shifts (Niedźwiecki & Ciołek, template matching, section II.B). */
import type { ExampleClick } from "../../contract/template-set.ts";
import { normalized } from "../dsp/normalized.ts";
import { resample } from "../dsp/resample.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";

/** Faster pulses are compared at about this rate. The cost grows with its square, and clicks lie below it. */
const COMPARISON_RATE = 48000;
const PADDING = 16;

export interface SimilarityMatrix {
  size: number;
  /** The lower triangle, row by row, without the diagonal. */
  scores: Float32Array;
}

const rowStart = (i: number): number => (i * (i - 1)) / 2;

/** r_ij of equation 6. */
export function similarityOf({ scores }: SimilarityMatrix, i: number, j: number): number {
  if (i === j) return 1;
  return i > j ? scores[rowStart(i) + j] : scores[rowStart(j) + i];
}

export function pulseOf(click: ExampleClick): number[] {
  return click.samples.slice(click.start, click.end);
}

/** The τ of equation 5: `other[k + τ]` lines up best with `pulse[k]`. */
export function bestShift(pulse: ArrayLike<number>, other: ArrayLike<number>): number {
  const [x, y] = [normalized(pulse), normalized(other)];
  let best = { shift: 0, score: 0 };
  for (let shift = 1 - x.length; shift < y.length; shift++) {
    let score = 0;
    const end = Math.min(x.length, y.length - shift);
    for (let k = Math.max(0, -shift); k < end; k++) score += x[k] * y[k + shift];
    if (score > best.score) best = { shift, score };
  }
  return best.shift;
}

/** Rows and columns are indices into `clicks`. */
export function similarityMatrix(clicks: readonly ExampleClick[], sampleRate: number): SimilarityMatrix {
  const step = Math.max(1, Math.round(sampleRate / COMPARISON_RATE));
  const scores = new Float32Array(rowStart(clicks.length));
  withKernels((kernels) => {
    const addresses = scratch(Uint32Array, clicks.length);
    const lengths = scratch(Int32Array, clicks.length);
    const row = scratch(Float32Array, clicks.length);
    clicks.forEach((click, i) => {
      const length = Math.ceil((click.end - click.start) / step);
      const padded = scratch(Float32Array, length + 2 * PADDING);
      padded.set(normalized(resample(click.samples, step, 1, { start: click.start, length })), PADDING);
      addresses[i] = padded.subarray(PADDING).byteOffset;
      lengths[i] = length;
      kernels.similarityRow(i, addresses.byteOffset, lengths.byteOffset, row.byteOffset);
      scores.set(row.subarray(0, i), rowStart(i));
    });
  });
  return { size: clicks.length, scores };
}

/** The rows and columns of `indices` alone, which must ascend. */
export function subMatrix({ scores }: SimilarityMatrix, indices: readonly number[]): SimilarityMatrix {
  const kept = new Float32Array(rowStart(indices.length));
  for (let i = 1, at = 0; i < indices.length; i++) {
    for (let j = 0, row = rowStart(indices[i]); j < i; j++) kept[at++] = scores[row + indices[j]];
  }
  return { size: indices.length, scores: kept };
}
