/** One channel of signed little-endian integers, `width` bytes each and `step` bytes apart, to and from doubles. */

/** Reads up to three bytes past the last sample. Full scale is the whole width. */
export function readIntegers(samples: usize, count: i32, bytes: usize, step: usize, width: i32): void {
  const shift = 32 - 8 * width;
  const end = samples + ((<usize>count) << 3);
  for (; samples < end; samples += 8, bytes += step) {
    const word: i32 = load<i32>(bytes) << shift;
    store<f64>(samples, <f64>word * (1.0 / 2147483648.0));
  }
}

/** Rounds to `bits` bits, clamping what is out of range. NaN becomes 0. */
export function writeIntegers(
  samples: usize,
  count: i32,
  bytes: usize,
  step: usize,
  width: i32,
  bits: i32,
): void {
  const scale = <f64>((<i64>1) << (bits - 1));
  const factor = f64x2.splat(scale);
  const half = f64x2.splat(0.5);
  const least = f64x2.splat(-scale);
  const most = f64x2.splat(scale - 1);
  // Added to a whole number, this leaves it in the low bits.
  const shifter = f64x2.splat(1.5 * <f64>((<i64>1) << 52));
  for (; count > 0; count -= 2, samples += 16, bytes += 2 * step) {
    const pair = f64x2.floor(f64x2.add(f64x2.mul(v128.load(samples), factor), half));
    const numbers = v128.and(pair, f64x2.eq(pair, pair));
    const words = f64x2.add(f64x2.pmin(f64x2.pmax(numbers, least), most), shifter);
    inline.always(writeInteger(bytes, i32x4.extract_lane(words, 0), width));
    if (count > 1) inline.always(writeInteger(bytes + step, i32x4.extract_lane(words, 2), width));
  }
}

function writeInteger(bytes: usize, value: i32, width: i32): void {
  if (width === 2) store<i16>(bytes, value);
  else if (width === 3) {
    store<i16>(bytes, value);
    store<i8>(bytes, value >> 16, 2);
  } else if (width === 4) store<i32>(bytes, value);
  else store<i8>(bytes, value);
}
