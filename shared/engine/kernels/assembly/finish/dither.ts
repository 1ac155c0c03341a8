/** The inner loop of the finish's dither. */

/** MurmurHash3's finaliser (public domain): each bit of the result depends on every bit of the word. */
function mixed(words: v128): v128 {
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x85ebca6b));
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(words, i32x4.shr_u(words, 16));
}

/** Two samples, given their noise plus a half in 65536ths of a step. */
function roundPair(at: usize, noise: v128, scale: v128, step: v128, lowest: v128, highest: v128): void {
  const offsets = f64x2.mul(f64x2.convert_low_i32x4_s(noise), f64x2.splat(1.0 / 0x10000));
  const levels = f64x2.floor(f64x2.add(f64x2.mul(v128.load(at), scale), offsets));
  v128.store(at, f64x2.mul(f64x2.pmin(f64x2.pmax(levels, lowest), highest), step));
}

/**
 * Dithers and rounds `count` samples, a multiple of 4, to steps of 1/scale. The first lies at turns·2³² + low.
 * A sample's noise is the difference between the two halves of a hash of its place and channel.
 */
export function ditherSamples(
  samples: usize,
  count: i32,
  low: i32,
  turns: i32,
  channel: i32,
  scale: f64,
): void {
  // The key goes in between two mixings, so that no channel's noise is another's, shifted.
  const key = mixed(i32x4.add(mixed(i32x4.splat(channel + 1)), i32x4.splat(turns)));
  const scales = f64x2.splat(scale);
  const step = f64x2.splat(1 / scale);
  const lowest = f64x2.splat(-scale);
  const highest = f64x2.splat(scale - 1);
  let places = i32x4.add(i32x4.splat(low), i32x4(0, 1, 2, 3));
  for (let at = samples, end = samples + 8 * count; at < end; at += 32) {
    const random = inline.always(mixed(i32x4.add(inline.always(mixed(places)), key)));
    const difference = i32x4.sub(v128.and(random, i32x4.splat(0xffff)), i32x4.shr_u(random, 16));
    const noise = i32x4.add(difference, i32x4.splat(0x8000));
    inline.always(roundPair(at, noise, scales, step, lowest, highest));
    inline.always(
      roundPair(at + 16, v128.shuffle<i32>(noise, noise, 2, 3, 2, 3), scales, step, lowest, highest),
    );
    places = i32x4.add(places, i32x4.splat(4));
  }
}
