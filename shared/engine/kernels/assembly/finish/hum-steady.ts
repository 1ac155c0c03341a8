/**
 * The steady part a of complex readings z[t] = a + music, by reweighted least squares, for four partials at a time.
 * Each reading counts twice, by the inverse of the music's power about it: as it is, which finds short rests,
 * and smoothed, which sees past a held note nearby. A point is four real parts and then four imaginary ones.
 */
import { SMOOTHING_REACH } from "../../hum-sizes";
import { allocate, reserve } from "../memory/arena";

const ROUNDS = 5;
/** A mean that is under this many of its variances may be only music. */
const START_DOUBT: f32 = 12;
/** Dolph-Chebyshev weights for 2·SMOOTHING_REACH + 1 readings: 47 dB down from 2.8 Hz with 60 Hz hum. */
const SMOOTHING = memory.data<f32>([
  0.012572, 0.037897, 0.077877, 0.123651, 0.160596, 0.174813, 0.160596, 0.123651, 0.077877, 0.037897,
  0.012572,
]);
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
function weigh(weights: usize, z: usize, from: i32, to: i32, fit: usize, span: f32, powers: usize): void {
  const re = v128.load(fit);
  const im = v128.load(fit, 32);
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

/** The smoothed readings, and zeros where the smoothing would pass an end. */
function smoothen(smooth: usize, z: usize, count: i32): void {
  for (let t = SMOOTHING_REACH; t < count - SMOOTHING_REACH; t++) {
    let re = f32x4.splat(0);
    let im = re;
    for (let k = 0; k <= 2 * SMOOTHING_REACH; k++) {
      const weight = v128.load32_splat(SMOOTHING + 4 * k);
      const point = z + 32 * (t + k - SMOOTHING_REACH);
      re = f32x4.add(re, f32x4.mul(weight, v128.load(point)));
      im = f32x4.add(im, f32x4.mul(weight, v128.load(point, 16)));
    }
    v128.store(smooth + 32 * t, re);
    v128.store(smooth + 32 * t, im, 16);
  }
}

/** Starts from the mean, or from zero if that may be only music: the quietest readings then lead. */
function startFit(fit: usize, z: usize, count: i32): void {
  let re = f32x4.splat(0);
  let im = re;
  let power = re;
  const share = f32x4.splat(1 / <f32>count);
  for (let point = z; point < z + 32 * count; point += 32) {
    re = f32x4.add(re, f32x4.mul(share, v128.load(point)));
    im = f32x4.add(im, f32x4.mul(share, v128.load(point, 16)));
    power = f32x4.add(
      power,
      f32x4.mul(share, inline.always(squared(v128.load(point), v128.load(point, 16)))),
    );
  }
  const own = squared(re, im);
  const isSure = f32x4.gt(
    own,
    f32x4.mul(f32x4.sub(power, own), f32x4.mul(share, f32x4.splat(START_DOUBT * PLAIN_SPAN))),
  );
  v128.store(fit, v128.and(re, isSure));
  v128.store(fit, v128.and(im, isSure), 32);
}

function weighted(p: v128, plain: v128, s: v128, smooth: v128): v128 {
  return f32x4.add(f32x4.mul(p, plain), f32x4.mul(s, smooth));
}

/**
 * `fit` gets a's real part, its precision (the inverse of its variance), and its imaginary part: side by side, the
 * two parts crash V8's joining of vectors. For each reading, `details` gets four vectors: the smoothed power, the
 * real part of the weighted sum of z - a, the weight, and the imaginary part. `taper` has a single for each reading.
 */
export function fitSteady(fit: usize, details: usize, z: usize, count: i32, taper: usize): void {
  const smooth = allocate(32 * count);
  const plainWeights = reserve(16 * count);
  const smoothWeights = allocate(16 * count);
  const powers = reserve(16 * (count + 2 * POWER_REACH));
  const inner = count - SMOOTHING_REACH;
  smoothen(smooth, z, count);
  startFit(fit, z, count);
  for (let round = 0; round < ROUNDS; round++) {
    weigh(plainWeights, z, 0, count, fit, PLAIN_SPAN, powers);
    if (inner > SMOOTHING_REACH)
      weigh(smoothWeights, smooth, SMOOTHING_REACH, inner, fit, SMOOTH_SPAN, powers);
    let total = f32x4.splat(1e-30);
    let re = f32x4.splat(0);
    let im = re;
    for (let t = 0; t < count; t++) {
      const share = v128.load32_splat(taper + 4 * t);
      const p = f32x4.mul(share, v128.load(plainWeights + 16 * t));
      const s = f32x4.mul(share, v128.load(smoothWeights + 16 * t));
      re = f32x4.add(re, inline.always(weighted(p, v128.load(z + 32 * t), s, v128.load(smooth + 32 * t))));
      im = f32x4.add(
        im,
        inline.always(weighted(p, v128.load(z + 32 * t, 16), s, v128.load(smooth + 32 * t, 16))),
      );
      total = f32x4.add(total, f32x4.add(p, s));
    }
    v128.store(fit, f32x4.div(re, total));
    v128.store(fit, total, 16);
    v128.store(fit, f32x4.div(im, total), 32);
  }
  for (let t = 0; t < count; t++, details += 64) {
    const p = v128.load(plainWeights + 16 * t);
    const s = v128.load(smoothWeights + 16 * t);
    v128.store(details, inline.always(squared(v128.load(smooth + 32 * t), v128.load(smooth + 32 * t, 16))));
    v128.store(details, f32x4.add(p, s), 32);
    for (let part = 0; part < 2; part++) {
      const a = v128.load(fit + 32 * part);
      const plain = f32x4.sub(v128.load(z + 32 * t + 16 * part), a);
      const smoothed = f32x4.sub(v128.load(smooth + 32 * t + 16 * part), a);
      v128.store(details + 32 * part, inline.always(weighted(p, plain, s, smoothed)), 16);
    }
  }
}
