/** out[i] = Σ taps[k]·x[i + k], for long filters. */

/** In singles, a filter makes this many outputs at a time, from a multiple of TAP_STEP taps. In doubles, half of each. */
export const FILTER_STEP = 32;
export const TAP_STEP = 16;

function plusTwo<T>(sum: v128, near: v128, x: v128, far: v128, later: v128): v128 {
  return v128.add<T>(sum, v128.add<T>(v128.mul<T>(near, x), v128.mul<T>(far, later)));
}

/** Loading is the bottleneck, so each load of x serves two taps that lie 32 bytes apart. */
function filter<T>(out: usize, count: i32, x: usize, taps: usize, terms: i32): void {
  for (
    const end = taps + sizeof<T>() * terms;
    count > 0;
    count -= 128 / <i32>sizeof<T>(), out += 128, x += 128
  ) {
    let s0 = v128.splat<T>(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let k: usize = 0; taps + k < end; k = (k + sizeof<T>() + 32) & ~32) {
      const near = v128.load_splat<T>(taps + k);
      const far = v128.load_splat<T>(taps + k, 32);
      const p = x + k;
      const x2 = v128.load(p, 32);
      const x3 = v128.load(p, 48);
      s0 = inline.always(plusTwo<T>(s0, near, v128.load(p), far, x2));
      s1 = inline.always(plusTwo<T>(s1, near, v128.load(p, 16), far, x3));
      const x4 = v128.load(p, 64);
      const x5 = v128.load(p, 80);
      s2 = inline.always(plusTwo<T>(s2, near, x2, far, x4));
      s3 = inline.always(plusTwo<T>(s3, near, x3, far, x5));
      const x6 = v128.load(p, 96);
      const x7 = v128.load(p, 112);
      s4 = inline.always(plusTwo<T>(s4, near, x4, far, x6));
      s5 = inline.always(plusTwo<T>(s5, near, x5, far, x7));
      s6 = inline.always(plusTwo<T>(s6, near, x6, far, v128.load(p, 128)));
      s7 = inline.always(plusTwo<T>(s7, near, x7, far, v128.load(p, 144)));
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
    v128.store(out, s6, 96);
    v128.store(out, s7, 112);
  }
}

export function singleFilter(out: usize, count: i32, x: usize, taps: usize, terms: i32): void {
  filter<f32>(out, count, x, taps, terms);
}

export function doubleFilter(out: usize, count: i32, x: usize, taps: usize, terms: i32): void {
  filter<f64>(out, count, x, taps, terms);
}
