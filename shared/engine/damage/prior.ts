/** Damage as blows that ring: u[t] = Σ colour[k]·c[t-k] is white noise, with a variance for each moment. */

export interface Prior {
  colour: number[];
  variances: Float64Array;
}

export function blowsOf(damage: Float64Array, colour: number[]): Float64Array {
  const blows = new Float64Array(damage.length);
  for (let k = 0; k < colour.length; k++) {
    for (let t = k; t < damage.length; t++) blows[t] += colour[k] * damage[t - k];
  }
  return blows;
}

/** The local mean of the squares, with weights that fall by e in `reach` samples either way. */
export function envelopeOf(values: Float64Array, reach: number): Float64Array {
  const keep = Math.exp(-1 / reach);
  const scale = (1 - keep) / (1 + keep);
  const powers = new Float64Array(values.length);
  for (let t = 0, sum = 0; t < values.length; t++) powers[t] = sum = keep * sum + values[t] ** 2;
  for (let t = values.length - 1, sum = 0; t >= 0; t--) {
    powers[t] = scale * (powers[t] + sum);
    sum = keep * (sum + values[t] ** 2);
  }
  return powers;
}
