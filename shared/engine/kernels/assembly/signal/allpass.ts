/** The delay element of a warped filter. */

/**
 * D(z) = (z⁻¹ - λ) / (1 - λz⁻¹) from rest, in place: y[t] = u[t] + λ·y[t-1], with u[t] = x[t-1] - λ·x[t].
 * Four outputs hang on one earlier output, so the recursion's latency is paid once in four samples.
 * Runs on to a multiple of 4.
 */
export function allpassInPlace(x: usize, length: i32, lambda: f64): void {
  const factor = f64x2.splat(lambda);
  const zero = f64x2.splat(0);
  const nearPowers = f64x2.replace_lane(factor, 1, lambda * lambda);
  const farPowers = f64x2.mul(nearPowers, f64x2.splat(lambda * lambda));
  let inputs = zero;
  let output = zero;
  for (const end = x + ((<usize>length) << 3); x < end; x += 32) {
    const first = v128.load(x);
    const second = v128.load(x, 16);
    let near = f64x2.sub(f64x2.shuffle(inputs, first, 1, 2), f64x2.mul(factor, first));
    let far = f64x2.sub(f64x2.shuffle(first, second, 1, 2), f64x2.mul(factor, second));
    inputs = second;
    near = f64x2.add(near, f64x2.mul(factor, f64x2.shuffle(zero, near, 0, 2)));
    far = f64x2.add(far, f64x2.mul(factor, f64x2.shuffle(zero, far, 0, 2)));
    far = f64x2.add(far, f64x2.mul(nearPowers, f64x2.shuffle(near, near, 1, 1)));
    near = f64x2.add(near, f64x2.mul(nearPowers, output));
    far = f64x2.add(far, f64x2.mul(farPowers, output));
    output = f64x2.shuffle(far, far, 1, 1);
    v128.store(x, near);
    v128.store(x, far, 16);
  }
}
