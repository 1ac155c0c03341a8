/** The largest and the middle of many values. Singles that are not negative have the order of their bits as integers. */

export function laneTotal(x: v128): f32 {
  const pairs = f32x4.add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Of lanes that are not negative. */
export function laneMaximum(x: v128): f32 {
  const pairs = i32x4.max_s(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(i32x4.max_s(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** The largest of x & mask, or 0, over a multiple of 8 singles. Clearing the sign bit gives magnitudes. */
function largestMasked(x: usize, count: i32, bits: i32): f32 {
  const mask = i32x4.splat(bits);
  let even = i32x4.splat(0);
  let odd = even;
  for (const end = x + 4 * count; x < end; x += 32) {
    even = i32x4.max_s(even, v128.and(v128.load(x), mask));
    odd = i32x4.max_s(odd, v128.and(v128.load(x, 16), mask));
  }
  return inline.always(laneMaximum(i32x4.max_s(even, odd)));
}

export function largestSingle(x: usize, count: i32): f32 {
  return largestMasked(x, count, -1);
}

export function largestSingleMagnitude(x: usize, count: i32): f32 {
  return largestMasked(x, count, i32.MAX_VALUE);
}

/** The index of the first single with the bits of `value`, which must be there. */
export function placeOf(x: usize, value: f32): i32 {
  const wanted = f32x4.splat(value);
  let index = 0;
  while (!v128.any_true(i32x4.eq(v128.load(x + 4 * index), wanted))) index += 4;
  return index + ctz(i32x4.bitmask(i32x4.eq(v128.load(x + 4 * index), wanted)));
}

/**
 * The median of singles that are not negative, cut to four digits. It is found bit by bit, by counting: a selection's
 * branches cannot be foreseen. Infinities must follow the values, up to a multiple of 8.
 */
export function roughMedian(x: usize, count: i32): f32 {
  let median = 0;
  for (let bit = 1 << 30; bit >= 1 << 9; bit >>= 1) {
    const trial = i32x4.splat(median | bit);
    let below = i32x4.splat(0);
    for (let p = x, end = x + 4 * count; p < end; p += 32)
      below = i32x4.sub(
        below,
        i32x4.add(i32x4.gt_s(trial, v128.load(p)), i32x4.gt_s(trial, v128.load(p, 16))),
      );
    below = i32x4.add(below, v128.shuffle<i32>(below, below, 2, 3, 0, 1));
    const total = i32x4.extract_lane(below, 0) + i32x4.extract_lane(below, 1);
    median |= bit & ((total - (count >> 1) - 1) >> 31);
  }
  return reinterpret<f32>(median);
}

/** Of a multiple of 8 doubles. */
export function largestMagnitude(x: usize, count: i32): f64 {
  let most = f64x2.splat(0);
  for (; count > 0; count -= 8, x += 64) {
    const first = f64x2.pmax(f64x2.abs(v128.load(x)), f64x2.abs(v128.load(x, 16)));
    const second = f64x2.pmax(f64x2.abs(v128.load(x, 32)), f64x2.abs(v128.load(x, 48)));
    most = f64x2.pmax(most, f64x2.pmax(first, second));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Moves the doubles from `first` to `end` that are below the pivot, or not above it, to the front, without branches. Returns where they end. */
function partition(first: usize, end: usize, pivot: f64, strictly: bool): usize {
  for (let p = first; p < end; p += 8) {
    const value = load<f64>(p);
    store<f64>(p, load<f64>(first));
    store<f64>(first, value);
    first += (<usize>(strictly ? value < pivot : !(value > pivot))) << 3;
  }
  return first;
}

/** The double that sorting x, or its `magnitudes`, would put at `rank`. Leaves none larger before it, and none smaller after. */
export function ranked(x: usize, count: i32, rank: i32, magnitudes: bool): f64 {
  const wanted = x + 8 * rank;
  let end = x + 8 * count;
  for (let p = x; magnitudes && p < end; p += 8) store<f64>(p, abs(load<f64>(p)));
  // The pivots' places are scattered, so that no orderly input is slow.
  for (let seed: u32 = 1; end - x > 8; seed = seed * 1664525 + 1013904223) {
    const pivot = load<f64>(x + 8 * <usize>((<u64>seed * ((end - x) >> 3)) >> 32));
    const split = inline.always(partition(x, end, pivot, true));
    if (wanted < split) end = split;
    else if (split > x) x = split;
    else if (wanted < (x = inline.always(partition(x, end, pivot, false)))) return pivot;
  }
  return load<f64>(wanted);
}
