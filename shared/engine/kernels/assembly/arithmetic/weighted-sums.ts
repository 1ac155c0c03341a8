/** Filters, matrix products and Cholesky factors, all from one loop. Strides are in values, not bytes. */
import { addScaled, at, dot } from "./vectors";

/**
 * out[i] = Σ weights[k·weightStride]·x[i + k·stride] for k below `terms` and i below `count`, rounded up
 * to a multiple of 8. A stride of 1 makes it a filter; a row's length makes it a sum of rows.
 */
export function weightedSum(
  out: usize,
  count: i32,
  x: usize,
  stride: i32,
  weights: usize,
  weightStride: i32,
  terms: i32,
): void {
  const step = (<usize>stride) << 3;
  const weightStep = (<usize>weightStride) << 3;
  for (; count > 8; count -= 16, out += 128, x += 128) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let k = terms, p = x, w = weights; k > 0; k--, p += step, w += weightStep) {
      const weight = v128.load64_splat(w);
      s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(p)));
      s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(p, 16)));
      s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(p, 32)));
      s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(p, 48)));
      s4 = f64x2.add(s4, f64x2.mul(weight, v128.load(p, 64)));
      s5 = f64x2.add(s5, f64x2.mul(weight, v128.load(p, 80)));
      s6 = f64x2.add(s6, f64x2.mul(weight, v128.load(p, 96)));
      s7 = f64x2.add(s7, f64x2.mul(weight, v128.load(p, 112)));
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
  if (count <= 0) return;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; terms > 0; terms--, x += step, weights += weightStep) {
    const weight = v128.load64_splat(weights);
    s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(x)));
    s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(x, 16)));
    s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(x, 32)));
    s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(x, 48)));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
}

/**
 * Factors M + ridge·I = UᵀU and returns its log determinant. Row j of M starts at its diagonal, and is
 * `size - j` values after row j - 1's if `packed`; otherwise M is Toeplitz and only that row is given.
 * `factor` takes size + 2 rows of `size` values: U above its diagonal, then the diagonal's inverses.
 */
export function factorise(factor: usize, matrix: usize, size: i32, packed: bool, ridge: f64): f64 {
  const inverses = at(factor, size * size);
  const known = at(inverses, size);
  let logDeterminant = 0.0;
  let product = 1.0;
  for (let j = 0; j < size; j++) {
    const rest = size - j;
    const diagonal = at(factor, j * size + j);
    weightedSum(known, rest, at(factor, j), size, at(factor, j), size, j);
    const entry = load<f64>(matrix) + ridge;
    // The floor keeps rounding from making a pivot negative.
    const pivot = max(entry - load<f64>(known), entry * 1e-13);
    const inverse = f64x2.splat(1 / sqrt(pivot));
    // Pairs are counted from the row's end, so an odd one out is the diagonal.
    for (let i = (<usize>(rest & 1)) << 3; i < (<usize>rest) << 3; i += 16) {
      v128.store(diagonal + i, f64x2.mul(f64x2.sub(v128.load(matrix + i), v128.load(known + i)), inverse));
    }
    store<f64>(diagonal, 0);
    store<f64>(at(inverses, j), f64x2.extract_lane(inverse, 0));
    product *= pivot;
    // Eight pivots stay within range, and share one logarithm.
    if ((j & 7) === 7) {
      logDeterminant += Math.log(product);
      product = 1;
    }
    if (packed) matrix = at(matrix, rest);
  }
  return logDeterminant + Math.log(product);
}

/** z = U⁻ᵀv. Overwrites v and the value after it, and returns |z|² = vᵀ(UᵀU)⁻¹v. */
export function solveForward(z: usize, v: usize, factor: usize, size: i32): f64 {
  const inverses = at(factor, size * size);
  const row = (<usize>size) << 3;
  let energy = 0.0;
  let j = 0;
  // Each step waits for the one before, so four unknowns are found in registers and then used together.
  for (; j + 4 <= size; j += 4) {
    const u0 = at(factor, j * size + j);
    const u1 = u0 + row;
    const u2 = u1 + row;
    const u3 = u2 + row;
    const known = at(v, j);
    const inverse = at(inverses, j);
    const z0 = load<f64>(known) * load<f64>(inverse);
    const z1 = (load<f64>(known, 8) - z0 * load<f64>(u0, 8)) * load<f64>(inverse, 8);
    const v2 = load<f64>(known, 16) - z0 * load<f64>(u0, 16) - z1 * load<f64>(u1, 16);
    const z2 = v2 * load<f64>(inverse, 16);
    const v3 = load<f64>(known, 24) - z0 * load<f64>(u0, 24) - z1 * load<f64>(u1, 24);
    const z3 = (v3 - z2 * load<f64>(u2, 24)) * load<f64>(inverse, 24);
    v128.store(at(z, j), f64x2(z0, z1));
    v128.store(at(z, j), f64x2(z2, z3), 16);
    energy += z0 * z0 + z1 * z1 + (z2 * z2 + z3 * z3);
    const w0 = f64x2.splat(z0);
    const w1 = f64x2.splat(z1);
    const w2 = f64x2.splat(z2);
    const w3 = f64x2.splat(z3);
    for (let i: usize = 32; i < (<usize>(size - j)) << 3; i += 16) {
      const first = f64x2.add(f64x2.mul(w0, v128.load(u0 + i)), f64x2.mul(w1, v128.load(u1 + i)));
      const second = f64x2.add(f64x2.mul(w2, v128.load(u2 + i)), f64x2.mul(w3, v128.load(u3 + i)));
      v128.store(known + i, f64x2.sub(f64x2.sub(v128.load(known + i), first), second));
    }
  }
  for (; j < size; j++) {
    const value = load<f64>(at(v, j)) * load<f64>(at(inverses, j));
    store<f64>(at(z, j), value);
    energy += value * value;
    // Keeping to even columns lets each load meet the store before it. The diagonal holds zero.
    const from = (j + 1) & ~1;
    inline.always(addScaled(at(v, from), at(factor, j * size + from), -value, size - from));
  }
  return energy;
}

/** z = U⁻¹z. */
export function solveBackward(z: usize, factor: usize, size: i32): void {
  const inverses = at(factor, size * size);
  for (let j = size - 1; j >= 0; j--) {
    const known = dot(at(factor, j * size + j + 1), at(z, j + 1), size - j - 1);
    store<f64>(at(z, j), (load<f64>(at(z, j)) - known) * load<f64>(at(inverses, j)));
  }
}
