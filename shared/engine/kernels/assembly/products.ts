/** Products, value by value. */

/** out[i] = x[i]·y[i], for an even `length`. */
export function multiply(out: usize, x: usize, y: usize, length: i32): void {
  for (let i: usize = 0; i < (<usize>length) << 3; i += 16) {
    v128.store(out + i, f64x2.mul(v128.load(x + i), v128.load(y + i)));
  }
}

/** Replaces each complex number z with |z|². */
export function squareMagnitudes(z: usize, count: i32): void {
  for (; count > 0; count--, z += 16) {
    const squares = f64x2.mul(v128.load(z), v128.load(z));
    store<f64>(z, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
    store<f64>(z, 0, 8);
  }
}
