/** Low-pass filters by Kaiser's window. */

/** The modified Bessel function I₀, by its power series. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The impulse response at a time in samples. It is zero beyond `reach`, and `cutoff` is in cycles a sample. */
export function windowedSinc(cutoff: number, reach: number, beta: number): (time: number) => number {
  const scale = 1 / besselI0(beta);
  return (time) => {
    if (Math.abs(time) > reach) return 0;
    const sinc = time === 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * time) / (Math.PI * time);
    return sinc * scale * besselI0(beta * Math.sqrt(1 - (time / reach) ** 2));
  };
}
