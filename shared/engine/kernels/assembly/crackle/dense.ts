/**
 * One layer of a network over many rows, in 16-bit integers, whose sums are exact and four times as quick as singles'.
 * A row's values count in steps of 1/ONE.
 */
import { ONE } from "../../crackle-sizes";

/** Weights come in blocks of this many outputs: a row of biases, and then a row for each input of each tap. */
const BLOCK = 16;
/** Weights whose magnitudes sum to less than this cannot overflow 32 bits, whatever the inputs. */
const MOST_WEIGHT: f64 = 65536;

/** The largest sum of one output's magnitudes. A bias counts as a weight on 1, where an input may be 32768/ONE. */
function heaviestOutput(weights: usize, inputs: i32, outputs: i32): f64 {
  let heaviest = 0.0;
  for (let output = 0; output < outputs; output++) {
    const bias = weights + 2 * ((output & -BLOCK) * (inputs + 1) + (output % BLOCK));
    let sum = 0;
    for (let row = 1; row <= inputs; row++) sum += abs(<i32>load<i16>(bias + 2 * BLOCK * row));
    heaviest = max(heaviest, sum + (abs(<f64>load<i16>(bias)) * ONE) / 32768);
  }
  return heaviest;
}

/**
 * Lays out `weights`, which are 16-bit multiples of `unit`, for `denseLayer`: 32-bit biases, and then the rows in
 * pairs. That takes one more row a block. Returns the power of two by which they are multiplied.
 */
export function packLayer(out: usize, weights: usize, unit: f64, inputs: i32, outputs: i32): i32 {
  const heaviest = heaviestOutput(weights, inputs, outputs);
  let shift = 1;
  let scale = unit + unit;
  // Rounding may add a half to each weight.
  for (; shift < 15 && scale * 2 * heaviest + inputs < MOST_WEIGHT; shift++) scale *= 2;
  for (let output = 0; output < outputs; output++) {
    const lane = output % BLOCK;
    const from = weights + 2 * ((output - lane) * (inputs + 1) + lane);
    // The second and third vectors change places, since AVX2 narrows each half of a register on its own.
    const to =
      out + 2 * (output - lane) * (inputs + 2) + 4 * ((lane & 3) | ((lane & 4) << 1) | ((lane & 8) >> 1));
    store<i32>(to, <i32>nearest(scale * ONE * load<i16>(from)) + (1 << (shift - 1)));
    for (let input = 0; input < inputs; input++) {
      const weight = <i32>nearest(scale * load<i16>(from + 2 * BLOCK * (input + 1)));
      store<i16>(to + 4 * BLOCK * (1 + (input >> 1)) + 2 * (input & 1), max(-32767, min(32767, weight)));
    }
  }
  return shift;
}

function plusPair(sum: v128, pair: v128, weights: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(pair, weights));
}

function finished(base: v128, low: v128, high: v128, shift: i32, least: v128): v128 {
  const sums = i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift));
  return i16x8.add_sat_s(base, i16x8.max_s(sums, least));
}

/**
 * out = base + max(least, bias + Σ weights·x), kept within 16 bits. `inputs` is a multiple of 4, and `outputs` of 16.
 * Each of the `taps` reads the row `step` rows after the last tap's, from x on. Two rows share each load of the weights.
 */
export function denseLayer(
  out: usize,
  base: usize,
  least: i16,
  x: usize,
  rows: i32,
  inputs: i32,
  outputs: i32,
  taps: i32,
  step: i32,
  weights: usize,
  shift: i32,
): void {
  const inBytes = 2 * inputs;
  const outBytes = 2 * outputs;
  const floor = i16x8.splat(least);
  for (let row = 0; row < rows; row += 2) {
    const next = row + 1 < rows ? 1 : 0;
    const below = next * inBytes;
    let w = weights;
    for (let at = row * outBytes, last = at + outBytes; at < last; at += 2 * BLOCK) {
      let a0 = v128.load(w);
      let a1 = v128.load(w, 16);
      let a2 = v128.load(w, 32);
      let a3 = v128.load(w, 48);
      let b0 = a0;
      let b1 = a1;
      let b2 = a2;
      let b3 = a3;
      w += 4 * BLOCK;
      for (let tap = 0; tap < taps; tap++) {
        let p = x + (row + tap * step) * inBytes;
        const end = p + inBytes;
        do {
          let a = v128.load32_splat(p);
          let b = v128.load32_splat(p + below);
          let w0 = v128.load(w);
          let w1 = v128.load(w, 16);
          a0 = plusPair(a0, a, w0);
          a1 = plusPair(a1, a, w1);
          b0 = plusPair(b0, b, w0);
          b1 = plusPair(b1, b, w1);
          w0 = v128.load(w, 32);
          w1 = v128.load(w, 48);
          a2 = plusPair(a2, a, w0);
          a3 = plusPair(a3, a, w1);
          b2 = plusPair(b2, b, w0);
          b3 = plusPair(b3, b, w1);
          a = v128.load32_splat(p, 4);
          b = v128.load32_splat(p + below, 4);
          w0 = v128.load(w, 64);
          w1 = v128.load(w, 80);
          a0 = plusPair(a0, a, w0);
          a1 = plusPair(a1, a, w1);
          b0 = plusPair(b0, b, w0);
          b1 = plusPair(b1, b, w1);
          w0 = v128.load(w, 96);
          w1 = v128.load(w, 112);
          a2 = plusPair(a2, a, w0);
          a3 = plusPair(a3, a, w1);
          b2 = plusPair(b2, b, w0);
          b3 = plusPair(b3, b, w1);
          w += 8 * BLOCK;
        } while ((p += 8) < end);
      }
      const second = at + next * outBytes;
      const base0 = v128.load(base + at);
      const base1 = v128.load(base + at, 16);
      const base2 = v128.load(base + second);
      const base3 = v128.load(base + second, 16);
      v128.store(out + at, inline.always(finished(base0, a0, a2, shift, floor)));
      v128.store(out + at, inline.always(finished(base1, a1, a3, shift, floor)), 16);
      v128.store(out + second, inline.always(finished(base2, b0, b2, shift, floor)));
      v128.store(out + second, inline.always(finished(base3, b1, b3, shift, floor)), 16);
    }
  }
}
