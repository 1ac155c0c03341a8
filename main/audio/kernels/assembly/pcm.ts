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
  const largest = <i32>(scale - 1);
  const end = samples + ((<usize>count) << 3);
  for (; samples < end; samples += 8, bytes += step) {
    const value = max(~largest, min(largest, <i32>floor(load<f64>(samples) * scale + 0.5)));
    if (width === 4) store<i32>(bytes, value);
    else if (width === 1) store<i8>(bytes, value);
    else {
      store<i16>(bytes, value);
      if (width === 3) store<i8>(bytes, value >> 16, 2);
    }
  }
}
