/**
 * Short spectra of the walls' half sum S and half difference D, four frames at a time, one in each lane. Frames
 * overlap by half. A group's spectrum has size/2 + 1 bins, each a vector of real parts and one of imaginary parts.
 */
import { SUMS } from "../../wall-sizes";
import { laneFft } from "../signal/lane-fourier";

const BIN: usize = 32;

function squared(re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
}

function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

function gathered(x: usize, hop: usize): v128 {
  const two = v128.load32_lane(x + hop, v128.load32_zero(x), 1);
  return v128.load32_lane(x + 3 * hop, v128.load32_lane(x + 2 * hop, two, 2), 3);
}

/** Turns `left` into S and `right` into D. */
export function sumAndDifference(left: usize, right: usize, count: i32): void {
  const half = f32x4.splat(0.5);
  for (const end = left + 4 * count; left < end; left += 16, right += 16) {
    const l = f32x4.mul(half, v128.load(left));
    const r = f32x4.mul(half, v128.load(right));
    v128.store(left, f32x4.add(l, r));
    v128.store(right, f32x4.sub(l, r));
  }
}

/** Both come from one transform, of S + iD. `work` holds two of `size` points. */
export function wallSpectra(
  s: usize,
  d: usize,
  sum: usize,
  difference: usize,
  size: i32,
  window: usize,
  roots: usize,
  work: usize,
): void {
  const hop = <usize>(2 * size);
  for (let n = 0; n < size; n++) {
    const weight = f32x4.mul(v128.load32_splat(window + 4 * n), f32x4.splat(0.5));
    v128.store(work + 32 * n, f32x4.mul(weight, inline.always(gathered(sum + 4 * n, hop))));
    v128.store(work + 32 * n, f32x4.mul(weight, inline.always(gathered(difference + 4 * n, hop))), 16);
  }
  const z = laneFft<f32>(work, work + 32 * size, roots, size);
  for (let k = 0; k <= size >> 1; k++, s += BIN, d += BIN) {
    const low = z + 32 * k;
    const high = z + 32 * ((size - k) & (size - 1));
    v128.store(s, f32x4.add(v128.load(low), v128.load(high)));
    v128.store(s, f32x4.sub(v128.load(low, 16), v128.load(high, 16)), 16);
    v128.store(d, f32x4.add(v128.load(low, 16), v128.load(high, 16)));
    v128.store(d, f32x4.sub(v128.load(high), v128.load(low)), 16);
  }
}

/**
 * Adds, for each band, the sums over its bins of w times |S|², Re(S·D*) and |D|², and then of w²·|D|² times the same.
 * The weight w is the inverse of the power about the bin, so that bins without music count the most.
 */
export function wallSums(sums: usize, s: usize, d: usize, edges: usize, bands: i32, powers: usize): void {
  const count = load<i32>(edges + 4 * bands);
  for (let k = -2; k < count + 2; k++) {
    const at = BIN * min(count - 1, abs(k));
    const sPower = inline.always(squared(v128.load(s + at), v128.load(s + at, 16)));
    v128.store(
      powers + 16 * (k + 2),
      f32x4.add(sPower, inline.always(squared(v128.load(d + at), v128.load(d + at, 16)))),
    );
  }
  for (let band = 0; band < bands; band++, sums += 16 * SUMS) {
    for (let k = load<i32>(edges + 4 * band), end = load<i32>(edges + 4 * band, 4); k < end; k++) {
      const p = powers + 16 * k;
      const near = f32x4.add(
        f32x4.add(v128.load(p), v128.load(p, 16)),
        f32x4.add(v128.load(p, 48), v128.load(p, 64)),
      );
      const weight = f32x4.div(
        f32x4.splat(5),
        f32x4.add(f32x4.add(near, v128.load(p, 32)), f32x4.splat(1e-20)),
      );
      const sRe = v128.load(s + BIN * k);
      const sIm = v128.load(s + BIN * k, 16);
      const dRe = v128.load(d + BIN * k);
      const dIm = v128.load(d + BIN * k, 16);
      const sPower = f32x4.mul(weight, inline.always(squared(sRe, sIm)));
      const cross = f32x4.mul(weight, f32x4.add(f32x4.mul(sRe, dRe), f32x4.mul(sIm, dIm)));
      const dPower = f32x4.mul(weight, inline.always(squared(dRe, dIm)));
      inline.always(addTo(sums, sPower));
      inline.always(addTo(sums + 16, cross));
      inline.always(addTo(sums + 32, dPower));
      inline.always(addTo(sums + 48, f32x4.mul(dPower, sPower)));
      inline.always(addTo(sums + 64, f32x4.mul(dPower, cross)));
      inline.always(addTo(sums + 80, f32x4.mul(dPower, dPower)));
    }
  }
}

/** Adds D, with each band scaled by its vector of `leans`, to `out`. */
export function addLeaning(
  out: usize,
  d: usize,
  leans: usize,
  edges: usize,
  bands: i32,
  size: i32,
  window: usize,
  roots: usize,
  work: usize,
): void {
  for (let band = 0; band < bands; band++) {
    const lean = f32x4.div(v128.load(leans + 16 * band), f32x4.splat(<f32>size));
    for (let k = load<i32>(edges + 4 * band), end = load<i32>(edges + 4 * band, 4); k < end; k++) {
      const re = f32x4.mul(lean, v128.load(d + BIN * k));
      const im = f32x4.mul(lean, v128.load(d + BIN * k, 16));
      const mirror = work + 32 * ((size - k) & (size - 1));
      v128.store(mirror, re);
      v128.store(mirror, im, 16);
      v128.store(work + 32 * k, re);
      v128.store(work + 32 * k, f32x4.neg(im), 16);
    }
  }
  const z = laneFft<f32>(work, work + 32 * size, roots, size);
  const hop = <usize>(2 * size);
  const half = size >> 1;
  for (let n = 0; n < half; n++, out += 4) {
    const rising = f32x4.mul(v128.load(z + 32 * n), v128.load32_splat(window + 4 * n));
    const falling = f32x4.mul(v128.load(z + 32 * (n + half)), v128.load32_splat(window + 4 * (n + half)));
    const both = f32x4.add(rising, v128.shuffle<f32>(falling, f32x4.splat(0), 4, 0, 1, 2));
    store<f32>(out, load<f32>(out) + f32x4.extract_lane(both, 0));
    store<f32>(out + hop, load<f32>(out + hop) + f32x4.extract_lane(both, 1));
    store<f32>(out + 2 * hop, load<f32>(out + 2 * hop) + f32x4.extract_lane(both, 2));
    store<f32>(out + 3 * hop, load<f32>(out + 3 * hop) + f32x4.extract_lane(both, 3));
    store<f32>(out + 4 * hop, load<f32>(out + 4 * hop) + f32x4.extract_lane(falling, 3));
  }
}
