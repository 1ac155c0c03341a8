/** The inner loops of the finish's resampler. */

const TAPS = 20;
const PHASES = 64;
/** Four lanes of partial sums for each channel. */
const SUMS_BYTES = 64;

/** Puts a zero after each sample. */
export function spread(from: usize, to: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>count; i++) v128.store(to + 16 * i, v128.load64_zero(from + 8 * i));
}

function parabola(constant: v128, linear: v128, square: v128, x: v128): v128 {
  return f64x2.add(constant, f64x2.mul(x, f64x2.add(linear, f64x2.mul(x, square))));
}

/** One output's partial sums. Vectors are loaded and stored two together, which lets V8 join them. */
function weigh(sums: usize, left: usize, right: usize, terms: usize, place: usize): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let right0 = left0;
  let right1 = left0;
  const end = left + 8 * TAPS;
  do {
    const along = v128.load64_splat(place);
    const weights0 = inline.always(
      parabola(v128.load(terms), v128.load(terms, 32), v128.load(terms, 64), along),
    );
    const weights1 = inline.always(
      parabola(v128.load(terms, 16), v128.load(terms, 48), v128.load(terms, 80), along),
    );
    left0 = f64x2.add(left0, f64x2.mul(weights0, v128.load(left)));
    left1 = f64x2.add(left1, f64x2.mul(weights1, v128.load(left, 16)));
    right0 = f64x2.add(right0, f64x2.mul(weights0, v128.load(right)));
    right1 = f64x2.add(right1, f64x2.mul(weights1, v128.load(right, 16)));
    terms += 96;
    right += 32;
  } while ((left += 32) < end);
  v128.store(sums, left1, 16);
  v128.store(sums, left0);
  v128.store(sums, right1, 48);
  v128.store(sums, right0, 32);
}

const BATCH = 64;
/** For each output of a batch: how far along its phase it lies, and its phase counted from the first sample. */
const places = memory.data(16 * BATCH, 16);
const partials = memory.data(SUMS_BYTES * BATCH, 64);

/**
 * Reads two channels between their samples: output i weighs the 20 samples from floor(first + i·step) on. For each
 * 64th of a sample, and each four taps, `table` holds the three terms of their parabolas.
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
): void {
  for (let done = 0; done < count; done += BATCH) {
    const batch = min(BATCH, count - done);
    for (let i = 0; i < batch; i++) {
      const fine = (first + step * (done + i)) * PHASES;
      store<f64>(places + 16 * i, fine - floor(fine));
      store<u32>(places + 16 * i, <i32>fine, 8);
    }
    for (let i = 0; i < batch; i++) {
      const place = places + 16 * i;
      const sums = partials + SUMS_BYTES * i;
      const phase = load<u32>(place, 8);
      const terms = table + 24 * TAPS * (phase % PHASES);
      const at = 8 * (phase / PHASES);
      inline.always(weigh(sums, left + at, right + at, terms, place));
    }
    for (let i = 0; i < batch; i++) {
      const sums = partials + SUMS_BYTES * i;
      const lefts = f64x2.add(v128.load(sums), v128.load(sums, 16));
      const rights = f64x2.add(v128.load(sums, 32), v128.load(sums, 48));
      const both = f64x2.add(v128.shuffle<f64>(lefts, rights, 0, 2), v128.shuffle<f64>(lefts, rights, 1, 3));
      v128.store64_lane(leftOut + 8 * (done + i), both, 0);
      v128.store64_lane(rightOut + 8 * (done + i), both, 1);
    }
  }
}
