/**
 * Short spectra of the walls' half sum S and half difference D, four frames at a time, one in each lane. Frames
 * overlap by half. A group's spectrum has size/2 + 1 bins, each of four vectors: S's parts, then D's.
 */
import { laneFft } from "../signal/lane-fourier";

const BIN: usize = 64;

function squared(re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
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
  bins: usize,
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
  for (let k = 0; k <= size >> 1; k++, bins += BIN) {
    const low = z + 32 * k;
    const high = z + 32 * ((size - k) & (size - 1));
    v128.store(bins, f32x4.add(v128.load(low), v128.load(high)));
    v128.store(bins, f32x4.sub(v128.load(low, 16), v128.load(high, 16)), 16);
    v128.store(bins, f32x4.add(v128.load(low, 16), v128.load(high, 16)), 32);
    v128.store(bins, f32x4.sub(v128.load(high), v128.load(low)), 48);
  }
}

/**
 * For each band, the sums over its bins of w·Re(S·D*), w·|D|², and the w²·|D|² multiples of |S|², Re(S·D*) and |D|².
 * The weight w is the inverse of the power about the bin, so that bins without music count the most.
 */
export function wallSums(sums: usize, bins: usize, edges: usize, bands: i32, powers: usize): void {
  const count = load<i32>(edges + 4 * bands);
  for (let k = -2; k < count + 2; k++) {
    const bin = bins + BIN * min(count - 1, abs(k));
    const s = inline.always(squared(v128.load(bin), v128.load(bin, 16)));
    v128.store(
      powers + 16 * (k + 2),
      f32x4.add(s, inline.always(squared(v128.load(bin, 32), v128.load(bin, 48)))),
    );
  }
  for (let band = 0; band < bands; band++, sums += 80) {
    let cross = f32x4.splat(0);
    let power = cross;
    let spreadS = cross;
    let spreadCross = cross;
    let spreadD = cross;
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
      const bin = bins + BIN * k;
      const sRe = v128.load(bin);
      const sIm = v128.load(bin, 16);
      const dRe = v128.load(bin, 32);
      const dIm = v128.load(bin, 48);
      const c = f32x4.mul(weight, f32x4.add(f32x4.mul(sRe, dRe), f32x4.mul(sIm, dIm)));
      const d = f32x4.mul(weight, inline.always(squared(dRe, dIm)));
      cross = f32x4.add(cross, c);
      power = f32x4.add(power, d);
      spreadS = f32x4.add(spreadS, f32x4.mul(d, f32x4.mul(weight, inline.always(squared(sRe, sIm)))));
      spreadCross = f32x4.add(spreadCross, f32x4.mul(d, c));
      spreadD = f32x4.add(spreadD, f32x4.mul(d, d));
    }
    v128.store(sums, cross);
    v128.store(sums, power, 16);
    v128.store(sums, spreadS, 32);
    v128.store(sums, spreadCross, 48);
    v128.store(sums, spreadD, 64);
  }
}

/** Adds D, with each band scaled by its vector of `leans`, to `out`. */
export function addLeaning(
  out: usize,
  bins: usize,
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
      const re = f32x4.mul(lean, v128.load(bins + BIN * k, 32));
      const im = f32x4.mul(lean, v128.load(bins + BIN * k, 48));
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
