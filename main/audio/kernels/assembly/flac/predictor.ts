/**
 * Chooses a block's predictor. Samples are whole numbers in doubles: 33 bits times 12 taps of 15 bits stay
 * below 2⁵³, so the residual is exact, two samples at a time.
 */
import { dot } from "../../../../../shared/engine/kernels/assembly/arithmetic/vectors";
import { fixedTap } from "./fixed";

/** The most that FLAC's streamable subset allows at 48 kHz. */
const MOST_TAPS = 12;
const CORRELATION = memory.data((MOST_TAPS + 1) * 8, 16);
/** Row n holds the best taps of order n. */
const FITS = memory.data((MOST_TAPS + 1) * MOST_TAPS * 8, 16);
/** Each tap twice, to fill a vector. */
const TAPS = memory.data(MOST_TAPS * 16, 16);

export let order = 0;
export let shift = 0;

export function tap(lag: i32): i64 {
  return <i64>load<f64>(TAPS + (lag << 4));
}

function fitAt(row: i32, lag: i32): usize {
  return FITS + ((row * MOST_TAPS + lag) << 3);
}

export function useFixed(fixedOrder: i32): void {
  order = fixedOrder;
  shift = 0;
  for (let lag = 0; lag < MOST_TAPS; lag++) v128.store(TAPS + (lag << 4), f64x2.splat(fixedTap(order, lag)));
}

/** Levinson's recursion on the windowed block. False if no order pays for its taps. */
export function useFitted(
  samples: usize,
  size: i32,
  window: usize,
  work: usize,
  bits: i32,
  precision: i32,
): bool {
  for (let at = 0; at < size << 3; at += 16) {
    v128.store(work + at, f64x2.mul(v128.load(samples + at), v128.load(window + at)));
  }
  const most = min(MOST_TAPS, size - 1);
  for (let lag = 0; lag <= most; lag++)
    store<f64>(CORRELATION + (lag << 3), dot(work, work + (lag << 3), size - lag));
  let error = load<f64>(CORRELATION);
  let least = 0.5 * size * Math.log2(error);
  order = 0;
  for (let n = 1; n <= most && error > 0; n++) {
    let rest = load<f64>(CORRELATION + (n << 3));
    for (let i = 0; i < n - 1; i++)
      rest -= load<f64>(fitAt(n - 1, i)) * load<f64>(CORRELATION + ((n - 1 - i) << 3));
    const reflection = rest / error;
    for (let i = 0; i < n - 1; i++) {
      store<f64>(fitAt(n, i), load<f64>(fitAt(n - 1, i)) - reflection * load<f64>(fitAt(n - 1, n - 2 - i)));
    }
    store<f64>(fitAt(n, n - 1), reflection);
    error *= 1 - reflection * reflection;
    const cost = 0.5 * size * Math.log2(error) + n * (precision + (bits >> 1));
    if (!(cost < least)) continue;
    least = cost;
    order = n;
  }
  if (order > 0) roundTaps(precision);
  return order > 0;
}

/** Each tap makes up for the rounding of the one before. */
function roundTaps(precision: i32): void {
  const top = <f64>((1 << (precision - 1)) - 1);
  let largest: f64 = 0;
  for (let lag = 0; lag < order; lag++) largest = max(largest, abs(load<f64>(fitAt(order, lag))));
  shift = 15;
  while (shift > 0 && largest * <f64>(1 << shift) > top) shift--;
  let wanted: f64 = 0;
  memory.fill(TAPS, 0, MOST_TAPS * 16);
  for (let lag = 0; lag < order; lag++) {
    wanted += load<f64>(fitAt(order, lag)) * <f64>(1 << shift);
    const rounded = max(-top, min(top, nearest(wanted)));
    wanted -= rounded;
    v128.store(TAPS + (lag << 4), f64x2.splat(rounded));
  }
}

function term(at: usize, lag: i32): v128 {
  return f64x2.mul(v128.load(TAPS + (lag << 4)), v128.load(at - 8 - (lag << 3)));
}

function fourTerms(at: usize, lag: i32): v128 {
  const near = f64x2.add(inline.always(term(at, lag)), inline.always(term(at, lag + 1)));
  return f64x2.add(near, f64x2.add(inline.always(term(at, lag + 2)), inline.always(term(at, lag + 3))));
}

/**
 * Stores the residual with its sign folded into the lowest bit, and gives its summed magnitude: infinite if it
 * does not fit the 32 bits that FLAC allows. The 3 doubles before `samples` must be finite.
 */
export function foldResidual(samples: usize, size: i32, folded: usize): f64 {
  const taps = order;
  const scale = f64x2.splat(1 / <f64>(1 << shift));
  // Adding 1.5 × 2⁵² leaves a whole number in a double's lowest bits.
  const magic = f64x2.splat(6755399441055744);
  let total = f64x2.splat(0);
  let peak = total;
  memory.fill(folded, 0, taps << 2);
  for (let i = taps; i < size; i += 2) {
    const at = samples + (i << 3);
    let sum = inline.always(fourTerms(at, 0));
    if (taps > 4) sum = f64x2.add(sum, inline.always(fourTerms(at, 4)));
    if (taps > 8) sum = f64x2.add(sum, inline.always(fourTerms(at, 8)));
    let residual = f64x2.sub(v128.load(at), f64x2.floor(f64x2.mul(sum, scale)));
    if (i + 1 === size) residual = f64x2.replace_lane(residual, 1, 0);
    total = f64x2.add(total, f64x2.abs(residual));
    peak = f64x2.pmax(peak, f64x2.abs(residual));
    const whole = f64x2.add(residual, magic);
    const signed = i32x4.shuffle(whole, whole, 0, 2, 0, 2);
    v128.store64_lane(folded + (i << 2), v128.xor(i32x4.shl(signed, 1), i32x4.shr_s(signed, 31)), 0);
  }
  const fits = max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)) <= i32.MAX_VALUE;
  return fits ? f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1) : Infinity;
}
