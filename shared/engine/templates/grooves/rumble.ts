/** A zero-phase high-pass filter, which takes rumble away and leaves a click's shape. */

/** A second-order Butterworth section, run forwards and then backwards. */
export function removeRumble(samples: Float64Array, cutoffHz: number, sampleRate: number): Float64Array {
  const k = Math.tan(Math.PI * Math.min(cutoffHz / sampleRate, 0.25));
  const gain = 1 / (1 + Math.SQRT2 * k + k * k);
  const a1 = 2 * (k * k - 1) * gain;
  const a2 = (1 - Math.SQRT2 * k + k * k) * gain;
  const output = samples.slice();
  for (let pass = 0; pass < 2; pass++) {
    // Starting as if the first sample had always been there keeps an offset from ringing.
    let x1 = output[0];
    let x2 = x1;
    let y1 = 0;
    let y2 = 0;
    for (let n = 0; n < output.length; n++) {
      const y = gain * (output[n] - 2 * x1 + x2) - a1 * y1 - a2 * y2;
      x2 = x1;
      x1 = output[n];
      y2 = y1;
      // Denormal numbers, which a decay through digital silence ends in, are very slow.
      output[n] = y1 = Math.abs(y) < 1e-30 ? 0 : y;
    }
    output.reverse();
  }
  return output;
}
