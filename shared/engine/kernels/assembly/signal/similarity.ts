/** Shape similarity of pulses (Niedźwiecki & Ciołek, template matching, equations 4 and 6), in single precision. */

/**
 * For each j < i, the largest correlation of pulses i and j over all shifts, into `scores[j]`.
 * Pulse j is `lengths[j]` samples at `addresses[j]`, with at least 16 zeros either side.
 */
export function similarityRow(i: i32, addresses: usize, lengths: usize, scores: usize): void {
  const x = <usize>load<u32>(addresses + ((<usize>i) << 2));
  const xLength = load<i32>(lengths + ((<usize>i) << 2));
  for (let j = 0; j < i; j++) {
    const y = <usize>load<u32>(addresses + ((<usize>j) << 2));
    const yLength = load<i32>(lengths + ((<usize>j) << 2));
    let best = f32x4.splat(0);
    // Sixteen shifts at once.
    for (let shift = 1 - xLength; shift < yLength; shift += 16) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      const end = min(xLength, yLength - shift);
      for (let k = max(0, -shift - 15); k < end; k++) {
        const weight = v128.load32_splat(x + ((<usize>k) << 2));
        const at = y + <usize>((k + shift) << 2);
        a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
        b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
        c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
        d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
      }
      best = f32x4.pmax(best, f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d)));
    }
    const low = max(f32x4.extract_lane(best, 0), f32x4.extract_lane(best, 1));
    const high = max(f32x4.extract_lane(best, 2), f32x4.extract_lane(best, 3));
    store<f32>(scores + ((<usize>j) << 2), max(low, high));
  }
}
