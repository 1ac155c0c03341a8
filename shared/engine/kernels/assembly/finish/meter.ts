/** The inner loops of the loudness meter. */

/**
 * K-weights two channels, and stores each one's sum of squares. `terms` holds the shelf's b0, b1, b2, a1 and a2, then
 * the high-pass's a1 and a2, whose numerator is 1, -2, 1. `state` holds the four delays of transposed direct form II.
 */
export function weighPair(
  left: usize,
  right: usize,
  count: i32,
  terms: usize,
  state: usize,
  sums: usize,
): void {
  const b0 = v128.load64_splat(terms);
  const b1 = v128.load64_splat(terms, 8);
  const b2 = v128.load64_splat(terms, 16);
  const a1 = v128.load64_splat(terms, 24);
  const a2 = v128.load64_splat(terms, 32);
  const highA1 = v128.load64_splat(terms, 40);
  const highA2 = v128.load64_splat(terms, 48);
  let shelf1 = v128.load(state);
  let shelf2 = v128.load(state, 16);
  let high1 = v128.load(state, 32);
  let high2 = v128.load(state, 48);
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = (<usize>count) << 3; at < end; at += 8) {
    const x = v128.load64_lane(right + at, v128.load64_zero(left + at), 1);
    const y = f64x2.add(f64x2.mul(b0, x), shelf1);
    shelf1 = f64x2.sub(f64x2.add(f64x2.mul(b1, x), shelf2), f64x2.mul(a1, y));
    shelf2 = f64x2.sub(f64x2.mul(b2, x), f64x2.mul(a2, y));
    const z = f64x2.add(y, high1);
    high1 = f64x2.sub(f64x2.sub(high2, f64x2.add(y, y)), f64x2.mul(highA1, z));
    high2 = f64x2.sub(y, f64x2.mul(highA2, z));
    sum = f64x2.add(sum, f64x2.mul(z, z));
  }
  v128.store(state, flushed(shelf1));
  v128.store(state, flushed(shelf2), 16);
  v128.store(state, flushed(high1), 32);
  v128.store(state, flushed(high2), 48);
  v128.store(sums, sum);
}

/** In digital silence a delay would sink to the denormal numbers and stay there, which some processors are slow at. */
function flushed(delay: v128): v128 {
  return v128.and(delay, f64x2.gt(f64x2.abs(delay), f64x2.splat(1e-30)));
}

const TAPS = 32;
const PHASES = 64;
/** From the first tap's sample to the one that begins the interval. */
const CENTRE: usize = 8 * (TAPS / 2 - 1);

/** The largest magnitude so far in the interval from `window`'s centre, between two phases whose magnitudes are known. */
function bisect(window: usize, table: usize, phase: i32, width: i32, a: f64, b: f64, peak: f64): f64 {
  // Bernstein: within t of its peak, a signal below ω keeps cos(ωt) ≥ 1 - (ωt)²/2 of it. The interpolator passes 1.2π.
  const angle = ((0.6 * Math.PI) / PHASES) * width;
  if (width === 1 || max(a, b) <= peak * (1 - 0.5 * angle * angle)) return peak;
  const half = width >> 1;
  const row = table + 8 * TAPS * (phase + half);
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0; at < <usize>(8 * TAPS); at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(window + at), v128.load(row + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(window + at, 16), v128.load(row + at, 16)));
  }
  const sum = f64x2.add(low, high);
  const middle = abs(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  peak = bisect(window, table, phase, half, a, middle, max(peak, middle));
  return bisect(window, table, phase + half, half, middle, b, peak);
}

function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/**
 * The larger of `peak` and the interpolated signal's magnitude, over `count` intervals, each in the middle of its 32
 * samples. `table` holds 32 weights for each of 64 phases. The signal leaves the straight line between two samples by
 * no more than `bulge` times the largest second difference around, so most intervals need no interpolation.
 */
export function truePeakOf(samples: usize, count: i32, table: usize, bulge: f64, peak: f64): f64 {
  const STRETCH = 128;
  for (let first = 0; first < count; first += STRETCH) {
    const intervals = min(STRETCH, count - first);
    const from = samples + 8 * first;
    let heights = f64x2.splat(0);
    let bends = heights;
    for (let at = from, end = from + 8 * (intervals + TAPS - 3); at < end; at += 16) {
      const middle = v128.load(at, 8);
      const bend = f64x2.sub(f64x2.add(v128.load(at), v128.load(at, 16)), f64x2.add(middle, middle));
      heights = f64x2.pmax(heights, f64x2.abs(middle));
      bends = f64x2.pmax(bends, f64x2.abs(bend));
    }
    const rise = bulge * largerLane(bends);
    if (largerLane(heights) + rise <= peak) continue;
    for (let window = from, end = from + 8 * intervals; window < end; window += 8) {
      const a = abs(load<f64>(window + CENTRE));
      const b = abs(load<f64>(window + CENTRE, 8));
      if (a + rise > peak || b + rise > peak)
        peak = bisect(window, table, 0, PHASES, a, b, max(peak, max(a, b)));
    }
  }
  return peak;
}
