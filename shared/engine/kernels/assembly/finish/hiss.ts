/**
 * The gains of one stage of the hiss step: see finish/noise/hiss/stage.ts. Y is a spectrum of the input, and S one of
 * the music as estimated so far. Counts are multiples of 4. Every operation gives the same bits on every machine.
 */
import { mulAdd, term } from "../crackle/lanes";

const MOST_FEATURES = 16;
const features = memory.data(16 * MOST_FEATURES, 64);
/** Passing through memory lets the compiler pair the accumulators up: see docs/architecture.md. */
const units = memory.data(16 * 8, 64);
/** The largest power, a feature's least and largest, 2⁻²⁵, 2²³, the limits of an exponent, 1, and 1/8. */
const TERMS = memory.data<f32>([1e15, 0.03125, 32768, 2.98023224e-8, 8388608, 30, -30, 1, 0.125]);

/** out += weights·|a - b|², bin by bin. A `b` of 0 stands for silence. */
export function addWeightedPower(out: usize, a: usize, b: usize, weights: usize, bins: usize): void {
  const row: usize = 4 * bins;
  const most = term(TERMS, 0);
  for (let k: usize = 0; k < row; k += 16) {
    let re = v128.load(a + k);
    let im = v128.load(a + row + k);
    if (b) {
      re = f32x4.sub(re, v128.load(b + k));
      im = f32x4.sub(im, v128.load(b + row + k));
    }
    const power = f32x4.mul(v128.load(weights + k), mulAdd(re, re, f32x4.mul(im, im)));
    v128.store(out + k, f32x4.add(v128.load(out + k), f32x4.pmin(power, most)));
  }
}

/** Mirrors `reach` values beyond each end of a row. */
export function mirrorEnds(row: usize, bins: usize, reach: usize): void {
  const last = row + 4 * (bins - 1);
  for (let i: usize = 1; i <= reach; i++) {
    const inside: usize = 4 * min(i, bins - 1);
    store<f32>(row - 4 * i, load<f32>(row + inside));
    store<f32>(last + 4 * i, load<f32>(last - inside));
  }
}

/** out[i] = x[i - distance] + x[i] + x[i + distance]. */
export function sumOfThree(out: usize, x: usize, distance: usize, count: usize): void {
  for (const end = x + 4 * count; x < end; x += 16, out += 16)
    v128.store(
      out,
      f32x4.add(f32x4.add(v128.load(x - 4 * distance), v128.load(x + 4 * distance)), v128.load(x)),
    );
}

/** 2^x, straight between whole powers, written directly into a single's bits. */
function roughPower(x: v128): v128 {
  const bounded = f32x4.pmax(f32x4.pmin(x, term(TERMS, 5)), term(TERMS, 6));
  return i32x4.add(i32x4.trunc_sat_f32x4_s(f32x4.mul(bounded, term(TERMS, 4))), term(TERMS, 7));
}

/** Eight units of the hidden layer, before they are rectified. Returns the address after their weights. */
function sumEight(weights: usize, end: usize): usize {
  let s0 = v128.load(weights);
  let s1 = v128.load(weights, 16);
  let s2 = v128.load(weights, 32);
  let s3 = v128.load(weights, 48);
  let s4 = v128.load(weights, 64);
  let s5 = v128.load(weights, 80);
  let s6 = v128.load(weights, 96);
  let s7 = v128.load(weights, 112);
  weights += 128;
  let at = features;
  do {
    const x = v128.load(at);
    s0 = f32x4.add(s0, f32x4.mul(x, v128.load(weights)));
    s1 = f32x4.add(s1, f32x4.mul(x, v128.load(weights, 16)));
    s2 = f32x4.add(s2, f32x4.mul(x, v128.load(weights, 32)));
    s3 = f32x4.add(s3, f32x4.mul(x, v128.load(weights, 48)));
    s4 = f32x4.add(s4, f32x4.mul(x, v128.load(weights, 64)));
    s5 = f32x4.add(s5, f32x4.mul(x, v128.load(weights, 80)));
    s6 = f32x4.add(s6, f32x4.mul(x, v128.load(weights, 96)));
    s7 = f32x4.add(s7, f32x4.mul(x, v128.load(weights, 112)));
    weights += 128;
  } while ((at += 16) < end);
  v128.store(units, s0);
  v128.store(units, s1, 16);
  v128.store(units, s2, 32);
  v128.store(units, s3, 48);
  v128.store(units, s4, 64);
  v128.store(units, s5, 80);
  v128.store(units, s6, 96);
  v128.store(units, s7, 112);
  return weights;
}

/**
 * Writes the gains g, and then the trusts m, of one frame. `rows` holds the address of each feature's powers: the
 * first is that of Y, and the last that of Y - S. A feature is a quarter of its power's rough base-2 logarithm.
 * Every weight fills a vector. First come the two outputs' biases, and then for each eight hidden units their biases,
 * their weights for each feature, and each one's weights in the two outputs.
 */
export function hissGains(
  out: usize,
  rows: usize,
  count: usize,
  network: usize,
  eights: i32,
  bins: usize,
  gate: f32,
): void {
  const row: usize = 4 * bins;
  const end = features + 16 * count;
  const reopening = f32x4.splat(1 / (1 - gate));
  for (let k: usize = 0; k < row; k += 16) {
    const one = term(TERMS, 7);
    const zero = f32x4.sub(one, one);
    for (let at = features, from = rows; at < end; at += 16, from += 4) {
      const power = f32x4.pmin(f32x4.add(v128.load(load<usize>(from) + k), term(TERMS, 1)), term(TERMS, 2));
      v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(power, one)), term(TERMS, 3)));
    }
    let music = v128.load(network);
    let doubt = v128.load(network, 16);
    for (let eight = 0, weights = network + 32; eight < eights; eight++) {
      weights = inline.always(sumEight(weights, end));
      for (let at = units; at < units + 128; at += 16, weights += 32) {
        const unit = f32x4.pmax(v128.load(at), zero);
        music = mulAdd(unit, v128.load(weights), music);
        doubt = mulAdd(unit, v128.load(weights, 16), doubt);
      }
    }
    const heard = f32x4.add(one, v128.load(load<usize>(rows) + k));
    const left = mulAdd(v128.load(load<usize>(rows + 4 * count - 4) + k), term(TERMS, 8), one);
    const removed = f32x4.div(reopening, mulAdd(heard, inline.always(roughPower(music)), one));
    v128.store(out + k, f32x4.pmax(f32x4.sub(one, removed), zero));
    v128.store(out + row + k, f32x4.div(one, mulAdd(left, inline.always(roughPower(doubt)), one)));
  }
}

/** Turns Y into the change of S, (1 - m)·(g·Y - S). With an `s` of 0 there is no S yet, and it is g·Y. */
export function applyHissGains(y: usize, s: usize, gains: usize, bins: usize): void {
  const row: usize = 4 * bins;
  const one = term(TERMS, 7);
  for (let k: usize = 0; k < row; k += 16) {
    const gain = v128.load(gains + k);
    let re = f32x4.mul(gain, v128.load(y + k));
    let im = f32x4.mul(gain, v128.load(y + row + k));
    if (s) {
      const share = f32x4.sub(one, v128.load(gains + row + k));
      re = f32x4.mul(share, f32x4.sub(re, v128.load(s + k)));
      im = f32x4.mul(share, f32x4.sub(im, v128.load(s + row + k)));
    }
    v128.store(y + k, re);
    v128.store(y + row + k, im);
  }
}
