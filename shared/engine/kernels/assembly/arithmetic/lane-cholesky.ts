/**
 * Four Cholesky factors side by side, of one matrix with four ridges: each entry is a vector of singles. `size` is a
 * multiple of 4. The factors take size² entries: U above its diagonal, and on it the diagonal's inverses.
 */

/** The diagonal is raised by this share, so that rounding leaves the matrix positive definite. */
const LOADING: f32 = 2e-6;

/** out[i] = Σ weights[k]·column[k][i], for four i. Steps are in bytes. */
function knownParts(
  out: usize,
  column: usize,
  row: usize,
  weights: usize,
  weightStep: usize,
  terms: i32,
): void {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; terms > 0; terms--, column += row, weights += weightStep) {
    const weight = v128.load(weights);
    s0 = f32x4.add(s0, f32x4.mul(weight, v128.load(column)));
    s1 = f32x4.add(s1, f32x4.mul(weight, v128.load(column, 16)));
    s2 = f32x4.add(s2, f32x4.mul(weight, v128.load(column, 32)));
    s3 = f32x4.add(s3, f32x4.mul(weight, v128.load(column, 48)));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
}

/** A plain single less its known part. */
function remainder(given: usize, known: usize): v128 {
  return f32x4.sub(v128.load32_splat(given), v128.load(known));
}

/** Factors M + ridge·I = UᵀU for each of the `ridges`. `matrix` holds each row of M from its diagonal on, in singles. */
export function factoriseLanes(
  factors: usize,
  logDeterminants: usize,
  matrix: usize,
  size: i32,
  ridges: usize,
): void {
  const row = (<usize>size) << 4;
  // The pivots' product would overflow, so their exponents are summed apart.
  let exponents = i32x4.splat(-127 * size);
  let product = f32x4.splat(1);
  for (let j = 0; j < size; matrix += 4 * (size - j++)) {
    const own = factors + row * j;
    for (let i = j & ~3; i < size; i += 4)
      inline.always(knownParts(own + 16 * i, factors + 16 * i, row, factors + 16 * j, row, j));
    const diagonal = own + 16 * j;
    const least = f32x4.add(v128.load(ridges), f32x4.splat(LOADING * load<f32>(matrix)));
    const pivot = f32x4.add(least, f32x4.abs(remainder(matrix, diagonal)));
    const inverse = f32x4.div(f32x4.splat(1), f32x4.sqrt(pivot));
    for (let at = own + 16 * (j & ~3); at < diagonal; at += 16) v128.store(at, f32x4.splat(0));
    v128.store(diagonal, inverse);
    for (let i: usize = 4; i < <usize>(4 * (size - j)); i += 4)
      v128.store(diagonal + 4 * i, f32x4.mul(remainder(matrix + i, diagonal + 4 * i), inverse));
    exponents = i32x4.add(exponents, i32x4.shr_u(pivot, 23));
    product = f32x4.mul(product, v128.bitselect(pivot, f32x4.splat(1), i32x4.splat(0x7fffff)));
  }
  v128.store(logDeterminants, product);
  for (let at = logDeterminants; at < logDeterminants + 16; at += 4) store<f32>(at, Mathf.log(load<f32>(at)));
  const powers = f32x4.mul(f32x4.convert_i32x4_s(exponents), f32x4.splat(Mathf.LN2));
  v128.store(logDeterminants, f32x4.add(v128.load(logDeterminants), powers));
}

function less(value: v128, known: v128, entry: usize): v128 {
  return f32x4.sub(value, f32x4.mul(known, v128.load(entry)));
}

/** z = U⁻ᵀv, where v holds plain singles. Returns |z|² = vᵀ(UᵀU)⁻¹v. */
export function solveLanesForward(z: usize, v: usize, factors: usize, size: i32): v128 {
  const row = (<usize>size) << 4;
  let energy = f32x4.splat(0);
  for (let j = 0; j < size; j += 4) {
    const out = z + 16 * j;
    inline.always(knownParts(out, factors + 16 * j, row, z, 16, j));
    const given = v + 4 * j;
    const u0 = factors + (row + 16) * j;
    const u1 = u0 + row;
    const u2 = u1 + row;
    const z0 = f32x4.mul(remainder(given, out), v128.load(u0));
    const z1 = f32x4.mul(less(remainder(given + 4, out + 16), z0, u0 + 16), v128.load(u1, 16));
    const z2 = f32x4.mul(
      less(less(remainder(given + 8, out + 32), z0, u0 + 32), z1, u1 + 32),
      v128.load(u2, 32),
    );
    const v3 = less(less(less(remainder(given + 12, out + 48), z0, u0 + 48), z1, u1 + 48), z2, u2 + 48);
    const z3 = f32x4.mul(v3, v128.load(u2 + row, 48));
    v128.store(out, z0);
    v128.store(out, z1, 16);
    v128.store(out, z2, 32);
    v128.store(out, z3, 48);
    energy = f32x4.add(energy, f32x4.add(f32x4.mul(z0, z0), f32x4.mul(z1, z1)));
    energy = f32x4.add(energy, f32x4.add(f32x4.mul(z2, z2), f32x4.mul(z3, z3)));
  }
  return energy;
}

/** z = U⁻¹z. */
export function solveLanesBackward(z: usize, factors: usize, size: i32): void {
  const row = (<usize>size) << 4;
  for (let j = size - 1; j >= 0; j--) {
    const own = factors + row * j;
    let value = v128.load(z + 16 * j);
    // The unknown that was found last is used last, so that the rows overlap in time.
    for (let i = row - 16; i > <usize>(16 * j); i -= 16) value = less(value, v128.load(z + i), own + i);
    v128.store(z + 16 * j, f32x4.mul(value, v128.load(own + 16 * j)));
  }
}
