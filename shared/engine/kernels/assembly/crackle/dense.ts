/** One layer of a network over many rows. */

/** Weights come in blocks of this many outputs: a row of biases, and then a row for each input of each tap. */
const BLOCK = 16;

function finish(out: usize, sum: v128, least: v128, base: usize): void {
  const kept = f32x4.pmax(sum, least);
  v128.store(out, base ? f32x4.add(kept, v128.load(base)) : kept);
}

/**
 * out = base + max(least, bias + Σ weights·x), where `base` may be 0 and `outputs` is a multiple of 16. Each of the
 * `taps` reads the row `step` rows after the last tap's, from x on. Two rows at a time share each load of the weights.
 */
export function denseLayer(
  out: usize,
  base: usize,
  least: f32,
  x: usize,
  rows: i32,
  inputs: i32,
  outputs: i32,
  taps: i32,
  step: i32,
  weights: usize,
): void {
  const inBytes = 4 * inputs;
  const outBytes = 4 * outputs;
  const floor = f32x4.splat(least);
  for (let row = 0; row < rows; row += 2) {
    const next = row + 1 < rows ? 1 : 0;
    let w = weights;
    for (let column = 0; column < outputs; column += BLOCK) {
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
        let q = p + next * inBytes;
        for (const end = p + inBytes; p < end; p += 4, q += 4, w += 4 * BLOCK) {
          const a = v128.load32_splat(p);
          const b = v128.load32_splat(q);
          const w0 = v128.load(w);
          const w1 = v128.load(w, 16);
          a0 = f32x4.add(a0, f32x4.mul(a, w0));
          a1 = f32x4.add(a1, f32x4.mul(a, w1));
          b0 = f32x4.add(b0, f32x4.mul(b, w0));
          b1 = f32x4.add(b1, f32x4.mul(b, w1));
          const w2 = v128.load(w, 32);
          const w3 = v128.load(w, 48);
          a2 = f32x4.add(a2, f32x4.mul(a, w2));
          a3 = f32x4.add(a3, f32x4.mul(a, w3));
          b2 = f32x4.add(b2, f32x4.mul(b, w2));
          b3 = f32x4.add(b3, f32x4.mul(b, w3));
        }
      }
      let at = row * outBytes + 4 * column;
      finish(out + at, a0, floor, base ? base + at : 0);
      finish(out + at + 16, a1, floor, base ? base + at + 16 : 0);
      finish(out + at + 32, a2, floor, base ? base + at + 32 : 0);
      finish(out + at + 48, a3, floor, base ? base + at + 48 : 0);
      at += next * outBytes;
      finish(out + at, b0, floor, base ? base + at : 0);
      finish(out + at + 16, b1, floor, base ? base + at + 16 : 0);
      finish(out + at + 32, b2, floor, base ? base + at + 32 : 0);
      finish(out + at + 48, b3, floor, base ? base + at + 48 : 0);
    }
  }
}
