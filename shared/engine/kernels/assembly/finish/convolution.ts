/** The inner loops of the finish's filter and resampler. */

/** Multiplies complex bins by complex gains, in place. */
export function multiplySpectra(spectrum: usize, gains: usize, bins: i32): void {
  const signs = f64x2(-1, 1);
  for (let at: usize = 0, end = (<usize>bins) << 4; at < end; at += 16) {
    const z = v128.load(spectrum + at);
    const straight = f64x2.mul(z, v128.load64_splat(gains + at));
    const crossed = f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), v128.load64_splat(gains + at, 8));
    v128.store(spectrum + at, f64x2.add(straight, f64x2.mul(crossed, signs)));
  }
}

/** Complex bins times real gains. */
export function scaleSpectrum(from: usize, gains: usize, to: usize, bins: i32): void {
  for (let bin: usize = 0; bin < <usize>bins; bin++)
    v128.store(to + 16 * bin, f64x2.mul(v128.load(from + 16 * bin), v128.load64_splat(gains + 8 * bin)));
}

/** The weights of two neighbouring taps, from their parabolas. */
function weightsAt(row: usize, along: v128): v128 {
  return f64x2.add(
    v128.load(row),
    f64x2.mul(along, f64x2.add(v128.load(row, 16), f64x2.mul(along, v128.load(row, 32)))),
  );
}

/**
 * Reads two channels between their samples: output i weighs the `taps` samples from floor(first + i·step) on.
 * For each of `phases` parts of a sample, and each pair of taps, `table` holds the three terms of their parabolas.
 * `taps` is a multiple of 4.
 */
export function interpolatePair(
  left: usize,
  right: usize,
  leftOut: usize,
  rightOut: usize,
  count: i32,
  first: f64,
  step: f64,
  table: usize,
  taps: i32,
  phases: i32,
): void {
  const bytes = (<usize>taps) << 3;
  for (let i = 0; i < count; i++) {
    const position = first + step * i;
    const whole = floor(position);
    const fine = (position - whole) * phases;
    const phase = floor(fine);
    const along = f64x2.splat(fine - phase);
    let row = table + 3 * bytes * <usize>(<i32>phase);
    let at = (<usize>(<i32>whole)) << 3;
    const end = at + bytes;
    let leftSum = f64x2.splat(0);
    let rightSum = leftSum;
    do {
      const low = inline.always(weightsAt(row, along));
      const high = inline.always(weightsAt(row + 48, along));
      leftSum = f64x2.add(
        leftSum,
        f64x2.add(f64x2.mul(low, v128.load(left + at)), f64x2.mul(high, v128.load(left + at, 16))),
      );
      rightSum = f64x2.add(
        rightSum,
        f64x2.add(f64x2.mul(low, v128.load(right + at)), f64x2.mul(high, v128.load(right + at, 16))),
      );
      row += 96;
    } while ((at += 32) < end);
    const sums = f64x2.add(
      v128.shuffle<f64>(leftSum, rightSum, 0, 2),
      v128.shuffle<f64>(leftSum, rightSum, 1, 3),
    );
    v128.store64_lane(leftOut + 8 * i, sums, 0);
    v128.store64_lane(rightOut + 8 * i, sums, 1);
  }
}
