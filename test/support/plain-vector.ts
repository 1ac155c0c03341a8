/** The stereo paper's equations in their slow, direct form. A model is `{ matrices: A_1..A_r, noise: ρ }`. */
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { seededRandom } from "../../shared/engine/dsp/random.ts";

// prettier-ignore
export const MODEL = {
  matrices: [[[1.1, 0.2], [-0.3, 0.9]], [[-0.6, 0.1], [0.2, -0.4]], [[0.1, -0.15], [0.05, 0.2]]],
  noise: [[1, 0.6], [0.6, 0.8]],
};

/** Frames of the process of equation 2, as an array of [left, right]. */
export function vectorProcess({ matrices, noise }, length, seed = 1) {
  const random = seededRandom(seed);
  const root = new CholeskyDecomposition(noise).lowerTriangularMatrix;
  const frames = [];
  for (let t = 0; t < length; t++) {
    const frame = root.mmul(Matrix.columnVector([random.normal(), random.normal()]));
    matrices
      .slice(0, t)
      .forEach((a, i) => frame.add(new Matrix(a).mmul(Matrix.columnVector(frames[t - 1 - i]))));
    frames.push(frame.to1DArray());
  }
  return frames;
}

export const channelsOf = (frames) =>
  [0, 1].map((channel) => Float64Array.from(frames, (frame) => frame[channel]));

/** In the engine's layout. */
export function filtersOf(matrices) {
  const filter = (j) => [...matrices.toReversed().flatMap((a) => a[j].map((value) => -value)), 1 - j, j];
  return Float64Array.from([...filter(0), ...filter(1)]);
}

export const covarianceOf = (noise) => Float64Array.of(noise[0][0], noise[0][1], noise[1][1]);

/** A_q of equation 20. */
export function companion(matrices, q = matrices.length) {
  const transition = Matrix.zeros(2 * q, 2 * q);
  matrices.forEach((a, i) => transition.setSubMatrix(a, 0, 2 * i));
  for (let k = 2; k < 2 * q; k++) transition.set(k, k - 2, 1);
  return transition;
}

/**
 * The fixed-order filter of equations 21, 28 and 30, over `count` frames from `start`. Returns each frame's
 * mark, whose bit j says that channel j is doubted, and the smoothed frames.
 */
export function plainVectorKalman({ matrices, noise }, frames, start, count, givenMarks, threshold) {
  const q = matrices.length + count;
  const transition = companion(matrices, q);
  let state = Matrix.columnVector(
    frames
      .slice(start - q, start)
      .toReversed()
      .flat(),
  );
  let covariance = Matrix.zeros(2 * q, 2 * q);
  const marks = [];
  for (let k = 0; k < count; k++) {
    state = transition.mmul(state);
    covariance = transition.mmul(covariance).mmul(transition.transpose());
    covariance.add(Matrix.zeros(2 * q, 2 * q).setSubMatrix(noise, 0, 0));
    const errors = [0, 1].map((j) => frames[start + k][j] - state.get(j, 0));
    const doubted = errors.map(
      (error, j) =>
        (givenMarks[k] >> j) & 1 || Number(Math.abs(error) > threshold * Math.sqrt(covariance.get(j, j))),
    );
    marks.push(doubted[0] + 2 * doubted[1]);
    const accepted = [0, 1].filter((j) => !doubted[j]);
    if (accepted.length === 0) continue;
    const shared = covariance.subMatrixColumn(accepted);
    const gain = shared.mmul(inverse(covariance.selection(accepted, accepted)));
    state.add(gain.mmul(Matrix.columnVector(accepted.map((j) => errors[j]))));
    covariance.sub(gain.mmul(shared.transpose()));
  }
  const smoothed = Matrix.from1DArray(q, 2, state.to1DArray()).to2DArray().slice(0, count).toReversed();
  return { marks, smoothed };
}

export const largestDifference = (a, b) => Math.max(...Array.from(a, (value, k) => Math.abs(value - b[k])));
