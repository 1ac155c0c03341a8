/** Products, value by value. */

/** out[i] = x[i]·y[i], for an even `length`. */
export function multiply(out: usize, x: usize, y: usize, length: i32): void {
  for (let i: usize = 0; i < (<usize>length) << 3; i += 16) {
    v128.store(out + i, f64x2.mul(v128.load(x + i), v128.load(y + i)));
  }
}
