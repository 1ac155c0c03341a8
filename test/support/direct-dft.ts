/** Every bin of the discrete Fourier transform, as [real, imaginary], by its definition. */
export function directDft(samples) {
  return Array.from(samples, (_, k) => {
    const bin = [0, 0];
    samples.forEach((sample, n) => {
      const angle = (2 * Math.PI * ((k * n) % samples.length)) / samples.length;
      bin[0] += sample * Math.cos(angle);
      bin[1] -= sample * Math.sin(angle);
    });
    return bin;
  });
}
