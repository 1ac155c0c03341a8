/**
 * Short-time spectra in singles, two real frames at a time: one is the real part of a complex FFT's input, and the
 * other, half a frame later, its imaginary part. A spectrum is `bins` real parts and then as many imaginary parts,
 * at twice their true size. `bins` is a multiple of 4, and at most size/2 + 4.
 */
import { laneFft } from "../signal/lane-fourier";

/** The caller lays this out: the size, and then addresses. */
@unmanaged
class Plan {
  size: usize;
  window: usize;
  /** Of a quarter of the size, for `laneFft`. */
  roots: usize;
  /** For each k below size/4, e^(-2πilk/size) in lane l. */
  twiddles: usize;
  points: usize;
  spare: usize;
  /** Each has size + 1 values. */
  real: usize;
  imaginary: usize;
}

function reversed(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 3, 2, 1, 0);
}

/** Turns four vectors, 32 bytes apart, from rows into columns. */
function transpose(at: usize): void {
  const a = v128.load(at);
  const b = v128.load(at, 32);
  const c = v128.load(at, 64);
  const d = v128.load(at, 96);
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  v128.store(at, v128.shuffle<f64>(lowAb, lowCd, 1, 3), 32);
  v128.store(at, v128.shuffle<f64>(highAb, highCd, 0, 2), 64);
  v128.store(at, v128.shuffle<f64>(highAb, highCd, 1, 3), 96);
}

/** From `points` to `real` and `imaginary`. Each lane transforms every fourth sample, and one last pass joins them. */
function transform(plan: Plan): void {
  const quarter = plan.size;
  const lanes = laneFft<f32>(plan.points, plan.spare, plan.roots, <i32>(plan.size >> 2));
  const end = lanes + 8 * quarter;
  for (let at = lanes, twiddle = plan.twiddles; at < end; at += 32, twiddle += 32) {
    const re = v128.load(at);
    const im = v128.load(at, 16);
    const cosine = v128.load(twiddle);
    const sine = v128.load(twiddle, 16);
    v128.store(at, f32x4.sub(f32x4.mul(re, cosine), f32x4.mul(im, sine)));
    v128.store(at, f32x4.add(f32x4.mul(re, sine), f32x4.mul(im, cosine)), 16);
  }
  for (let at = lanes, re = plan.real, im = plan.imaginary; at < end; at += 128, re += 16, im += 16) {
    inline.always(transpose(at));
    inline.always(transpose(at + 16));
    const evenSumRe = f32x4.add(v128.load(at), v128.load(at, 64));
    const evenSumIm = f32x4.add(v128.load(at, 16), v128.load(at, 80));
    const evenRe = f32x4.sub(v128.load(at), v128.load(at, 64));
    const evenIm = f32x4.sub(v128.load(at, 16), v128.load(at, 80));
    const oddSumRe = f32x4.add(v128.load(at, 32), v128.load(at, 96));
    const oddSumIm = f32x4.add(v128.load(at, 48), v128.load(at, 112));
    const oddRe = f32x4.sub(v128.load(at, 32), v128.load(at, 96));
    const oddIm = f32x4.sub(v128.load(at, 48), v128.load(at, 112));
    v128.store(re, f32x4.add(evenSumRe, oddSumRe));
    v128.store(im, f32x4.add(evenSumIm, oddSumIm));
    v128.store(re + quarter, f32x4.add(evenRe, oddIm));
    v128.store(im + quarter, f32x4.sub(evenIm, oddRe));
    v128.store(re + 2 * quarter, f32x4.sub(evenSumRe, oddSumRe));
    v128.store(im + 2 * quarter, f32x4.sub(evenSumIm, oddSumIm));
    v128.store(re + 3 * quarter, f32x4.sub(evenRe, oddIm));
    v128.store(im + 3 * quarter, f32x4.add(evenIm, oddRe));
  }
}

/** Writes the spectra of 2·`pairs` frames. */
export function analyseFrames(address: usize, out: usize, x: usize, pairs: i32, bins: usize): void {
  const plan = changetype<Plan>(address);
  const bytes: usize = 4 * plan.size;
  const row: usize = 4 * bins;
  const window = plan.window;
  const real = plan.real;
  const imaginary = plan.imaginary;
  for (; pairs > 0; pairs--, x += bytes, out += 4 * row) {
    for (let t: usize = 0, point = plan.points; t < bytes; t += 16, point += 32) {
      const weight = v128.load(window + t);
      v128.store(point, f32x4.mul(weight, v128.load(x + t)));
      v128.store(point, f32x4.mul(weight, v128.load(x + (bytes >> 1) + t)), 16);
    }
    transform(plan);
    store<f32>(real + bytes, load<f32>(real));
    store<f32>(imaginary + bytes, load<f32>(imaginary));
    for (let k: usize = 0; k < row; k += 16) {
      const re = v128.load(real + k);
      const im = v128.load(imaginary + k);
      const mirrorRe = inline.always(reversed(v128.load(real + bytes - 12 - k)));
      const mirrorIm = inline.always(reversed(v128.load(imaginary + bytes - 12 - k)));
      v128.store(out + k, f32x4.add(re, mirrorRe));
      v128.store(out + row + k, f32x4.sub(im, mirrorIm));
      v128.store(out + 2 * row + k, f32x4.add(im, mirrorIm));
      v128.store(out + 3 * row + k, f32x4.sub(mirrorRe, re));
    }
  }
}

/** Windows the frames of such spectra again, and adds them to `x`. Swapping the two parts makes an FFT its inverse. */
export function addFrames(address: usize, x: usize, spectra: usize, pairs: i32, bins: usize): void {
  const plan = changetype<Plan>(address);
  const bytes: usize = 4 * plan.size;
  const row: usize = 4 * bins;
  const window = plan.window;
  const real = plan.real;
  const imaginary = plan.imaginary;
  const scale = f32x4.splat(<f32>0.5 / <f32>plan.size);
  for (; pairs > 0; pairs--, x += bytes, spectra += 4 * row) {
    if (row <= bytes >> 1) {
      memory.fill(real + row, 0, bytes + 4 - 2 * row);
      memory.fill(imaginary + row, 0, bytes + 4 - 2 * row);
    }
    for (let k: usize = 0; k < row; k += 16) {
      const aRe = f32x4.mul(scale, v128.load(spectra + k));
      const aIm = f32x4.mul(scale, v128.load(spectra + row + k));
      const bRe = f32x4.mul(scale, v128.load(spectra + 2 * row + k));
      const bIm = f32x4.mul(scale, v128.load(spectra + 3 * row + k));
      v128.store(real + k, f32x4.sub(aRe, bIm));
      v128.store(imaginary + k, f32x4.add(aIm, bRe));
      v128.store(real + bytes - 12 - k, inline.always(reversed(f32x4.add(aRe, bIm))));
      v128.store(imaginary + bytes - 12 - k, inline.always(reversed(f32x4.sub(bRe, aIm))));
    }
    for (let k: usize = 0, point = plan.points; k < bytes; k += 16, point += 32) {
      v128.store(point, v128.load(imaginary + k));
      v128.store(point, v128.load(real + k), 16);
    }
    transform(plan);
    addWindowed(x, imaginary, window, bytes);
    addWindowed(x + (bytes >> 1), real, window, bytes);
  }
}

function addWindowed(x: usize, frame: usize, window: usize, bytes: usize): void {
  for (let t: usize = 0; t < bytes; t += 16)
    v128.store(x + t, f32x4.add(v128.load(x + t), f32x4.mul(v128.load(window + t), v128.load(frame + t))));
}
