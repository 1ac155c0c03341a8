/**
 * The steady part a of complex readings z[t] = a + music, by reweighted least squares, for four partials at a time.
 * Each reading counts twice, by the inverse of the music's power about it: as it is, which finds short rests,
 * and smoothed, which sees past a held note nearby. A point is four real parts and then four imaginary ones.
 */
import { SMOOTHING_REACH } from "../../hum-sizes";
import { reserve } from "../memory/arena";

const ROUNDS = 4;
/** Dolph-Chebyshev weights for 2·SMOOTHING_REACH + 1 readings: 47 dB down from 2.8 Hz with 60 Hz hum. */
const SMOOTHING = memory.data<f32>([0.012572, 0.037897, 0.077877, 0.123651, 0.160596, 0.174813, 0.160596, 0.123651, 0.077877, 0.037897, 0.012572]);
/** The music's power is taken from this many readings on each side, or from two if they are not smoothed. */
const POWER_REACH = 4;
/** How many readings of white noise make one independent value, as they are and smoothed. */
const PLAIN_SPAN: f32 = 2.1;
const SMOOTH_SPAN: f32 = 7.8;
/** No reading is trusted beyond this share of the hum's power, or the weights would settle on a few of them. */
const LEAST_SHARE: f32 = 1e-5;
const LEAST_POWER: f32 = 1e-22;

function squared(re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
}

/** weights[t] = 1 / (span · the power of z - a about t), for t in [from, to). */
function weigh(
  weights: usize,
  z: usize,
  from: i32,
  to: i32,
  re: v128,
  im: v128,
  span: f32,
  powers: usize,
): void {
  for (let t = from - POWER_REACH; t < to + POWER_REACH; t++) {
    const point = z + 32 * max(from, min(to - 1, t < from ? 2 * from - t : t >= to ? 2 * to - 2 - t : t));
    const power = inline.always(
      squared(f32x4.sub(v128.load(point), re), f32x4.sub(v128.load(point, 16), im)),
    );
    v128.store(powers + 16 * (t + POWER_REACH), power);
  }
  const least = f32x4.add(f32x4.mul(squared(re, im), f32x4.splat(LEAST_SHARE)), f32x4.splat(LEAST_POWER));
  const one = f32x4.splat(1);
  let total = f32x4.splat(0);
  for (let t = from; t < to; t++) {
    const p = powers + 16 * t;
    let power = f32x4.add(f32x4.add(v128.load(p, 48), v128.load(p, 64)), v128.load(p, 80));
    const near = f32x4.add(v128.load(p, 32), v128.load(p, 96));
    if (span === PLAIN_SPAN) {
      power = f32x4.mul(f32x4.add(power, f32x4.mul(near, f32x4.splat(0.25))), f32x4.splat(1 / 3.5));
    } else {
      const far = f32x4.add(
        f32x4.add(v128.load(p), v128.load(p, 16)),
        f32x4.add(v128.load(p, 112), v128.load(p, 128)),
      );
      power = f32x4.mul(f32x4.add(f32x4.add(power, near), far), f32x4.splat(1.0 / 9));
    }
    power = f32x4.add(power, least);
    v128.store(weights + 16 * t, power);
    total = f32x4.add(total, f32x4.div(one, power));
  }
  // A power from so few readings is often too low by chance, so their harmonic mean is added to each.
  const typical = f32x4.div(f32x4.splat(<f32>(to - from)), total);
  const scale = f32x4.splat(1 / span);
  for (let t = from; t < to; t++)
    v128.store(weights + 16 * t, f32x4.div(scale, f32x4.add(v128.load(weights + 16 * t), typical)));
}

/**
 * `fit` gets a, and its precision (the inverse of its variance). For each reading, `details` gets the weighted
 * sum of z - a, the weight, and the smoothed power: four vectors. `taper` has one single for each reading.
 */
export function fitSteady(fit: usize, details: usize, z: usize, count: i32, taper: usize): void {
  const smooth = reserve(32 * count);
  const plainWeights = reserve(16 * count);
  const smoothWeights = reserve(16 * count);
  const powers = reserve(16 * (count + 2 * POWER_REACH));
  const zero = f32x4.splat(0);
  const inner = count - SMOOTHING_REACH;
  for (let t = 0; t < count; t++) {
    const whole = t >= SMOOTHING_REACH && t < inner;
    let re = zero;
    let im = zero;
    for (let k = 0; whole && k <= 2 * SMOOTHING_REACH; k++) {
      const weight = v128.load32_splat(SMOOTHING + 4 * k);
      const point = z + 32 * (t + k - SMOOTHING_REACH);
      re = f32x4.add(re, f32x4.mul(weight, v128.load(point)));
      im = f32x4.add(im, f32x4.mul(weight, v128.load(point, 16)));
    }
    v128.store(smooth + 32 * t, re);
    v128.store(smooth + 32 * t, im, 16);
    v128.store(plainWeights + 16 * t, f32x4.splat(1));
    v128.store(smoothWeights + 16 * t, zero);
  }
  let re = zero;
  let im = zero;
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) weigh(plainWeights, z, 0, count, re, im, PLAIN_SPAN, powers);
    if (round > 0 && inner > SMOOTHING_REACH)
      weigh(smoothWeights, smooth, SMOOTHING_REACH, inner, re, im, SMOOTH_SPAN, powers);
    let total = zero;
    re = im = zero;
    for (let t = 0; t < count; t++) {
      const share = v128.load32_splat(taper + 4 * t);
      const p = f32x4.mul(share, v128.load(plainWeights + 16 * t));
      const s = f32x4.mul(share, v128.load(smoothWeights + 16 * t));
      re = f32x4.add(
        re,
        f32x4.add(f32x4.mul(p, v128.load(z + 32 * t)), f32x4.mul(s, v128.load(smooth + 32 * t))),
      );
      im = f32x4.add(
        im,
        f32x4.add(f32x4.mul(p, v128.load(z + 32 * t, 16)), f32x4.mul(s, v128.load(smooth + 32 * t, 16))),
      );
      total = f32x4.add(total, f32x4.add(p, s));
    }
    total = f32x4.pmax(total, f32x4.splat(1e-30));
    re = f32x4.div(re, total);
    im = f32x4.div(im, total);
    v128.store(fit, total, 32);
  }
  v128.store(fit, re);
  v128.store(fit, im, 16);
  for (let t = 0; t < count; t++, details += 64) {
    const p = v128.load(plainWeights + 16 * t);
    const s = v128.load(smoothWeights + 16 * t);
    const smoothRe = v128.load(smooth + 32 * t);
    const smoothIm = v128.load(smooth + 32 * t, 16);
    v128.store(
      details,
      f32x4.add(f32x4.mul(p, f32x4.sub(v128.load(z + 32 * t), re)), f32x4.mul(s, f32x4.sub(smoothRe, re))),
    );
    v128.store(
      details,
      f32x4.add(
        f32x4.mul(p, f32x4.sub(v128.load(z + 32 * t, 16), im)),
        f32x4.mul(s, f32x4.sub(smoothIm, im)),
      ),
      16,
    );
    v128.store(details, f32x4.add(p, s), 32);
    v128.store(details, inline.always(squared(smoothRe, smoothIm)), 48);
  }
}
