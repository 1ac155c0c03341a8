/** Small made-up signals, and measures of how close two are. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";

export const INT16 = { kind: "int", bits: 16, validBits: 16 } as const;
export const INT24 = { kind: "int", bits: 24, validBits: 24 } as const;

export function generate(length: number, valueAt: (t: number) => number) {
  return new Float64Array(length).map((_, t) => valueAt(t));
}

/** x[t] = Σ coefficients[k]·x[t-1-k] + white noise. */
export function arProcess(coefficients: number[], length: number, { seed = 1, deviation = 0.01 } = {}) {
  const random = seededRandom(seed);
  const x = new Float64Array(length);
  for (let t = 0; t < length; t++) {
    x[t] = coefficients.reduce((sum, a, k) => sum + a * (x[t - 1 - k] ?? 0), deviation * random.normal());
  }
  return x;
}

/** A steady chord over faint hiss: the same sound at any rate. */
export function chord(seconds: number, { sampleRate = 48_000, seed = 1, hiss = 0.0003 } = {}) {
  const random = seededRandom(seed);
  const partials = [220, 277, 330, 661, 1109, 1757].map((hertz, i) => ({
    omega: (2 * Math.PI * hertz) / sampleRate,
    size: 0.15 / (i + 1),
    phase: 2 * Math.PI * random.uniform(),
  }));
  return generate(Math.round(seconds * sampleRate), (t) =>
    partials.reduce(
      (sum, { omega, size, phase }) => sum + size * Math.sin(omega * t + phase),
      hiss * random.normal(),
    ),
  );
}

/** A copy of `samples` with a damped ring of `ms` at each position. */
export function withClicks(
  samples: Float64Array,
  positions: number[],
  { sampleRate = 48_000, ms = 0.25, size = 0.3, hertz = 7000 } = {},
) {
  const clicked = samples.slice();
  const length = Math.round((ms * sampleRate) / 1000);
  for (const position of positions) {
    for (let t = 0; t < length && position + t < clicked.length; t++) {
      clicked[position + t] +=
        size * (1 - t / length) ** 2 * Math.cos((2 * Math.PI * hertz * t) / sampleRate);
    }
  }
  return clicked;
}

export function quantised(samples: Float64Array, bits = 16) {
  return samples.map((value) => Math.round(value * 2 ** (bits - 1)) / 2 ** (bits - 1) + 0);
}

export function squaredError(a: Float64Array, b: Float64Array, start = 0, end = a.length) {
  let sum = 0;
  for (let t = Math.max(0, start); t < Math.min(end, a.length); t++) sum += (a[t] - b[t]) ** 2;
  return sum;
}

/** How many decibels closer to `clean` the restored samples are than the damaged ones. */
export function improvementDb(
  clean: Float64Array,
  damaged: Float64Array,
  restored: Float64Array,
  start = 0,
  end = clean.length,
) {
  return (
    10 * Math.log10(squaredError(clean, damaged, start, end) / squaredError(clean, restored, start, end))
  );
}

/** The positions at which two signals differ. */
export function differences(a: Float64Array, b: Float64Array) {
  const positions = [];
  for (let t = 0; t < Math.max(a.length, b.length); t++) if (!Object.is(a[t], b[t])) positions.push(t);
  return positions;
}

export function personAlarm(channel: number, start: number, end: number) {
  return { channel, start, end, score: 0, origin: "person", state: "active" };
}
