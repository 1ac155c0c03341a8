/** Synthetic groove noise and music, for the tests and the benchmark of template learning. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";

/** Click shapes as functions of time in ms, so that they are the same click at every sample rate. */
export const SHAPES = {
  doublet: (ms) => (ms < 0.3 ? Math.sin((2 * Math.PI * ms) / 0.3) : 0),
  ring: (ms) => (ms < 0.5 ? Math.sin((2 * Math.PI * ms) / 0.125) * (1 - ms / 0.6) : 0),
};

export function shapeSamples(shape, sampleRate) {
  return Array.from({ length: Math.ceil(sampleRate / 1000) }, (_, n) => shape((1000 * n) / sampleRate));
}

export function addClick(samples, at, waveform, amplitude = 1) {
  waveform.forEach((value, k) => (samples[at + k] += amplitude * value));
}

export function hiss(length, deviation, seed = 1) {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => deviation * random.normal());
}

/** Hiss and rumble, with the shapes in turn, one click every `spacingMs`. */
export function groove({
  clicks,
  shapes = [SHAPES.doublet],
  sampleRate = 48000,
  spacingMs = 10,
  noise = 5e-4,
}) {
  const random = seededRandom(7);
  const spacing = Math.round((spacingMs * sampleRate) / 1000);
  const samples = hiss((clicks + 1) * spacing, noise).map(
    (value, n) => value + 0.02 * Math.sin((2 * Math.PI * 9 * n) / sampleRate),
  );
  for (let i = 0; i < clicks; i++) {
    const at = Math.round((i + 0.7 + 0.4 * random.uniform()) * spacing);
    addClick(samples, at, shapeSamples(shapes[i % shapes.length], sampleRate), 0.05 + 0.1 * random.uniform());
  }
  return samples;
}

/** A held chord over hiss. */
export function chord(seconds, { sampleRate = 48000, level = 0.1, noise = 5e-4, seed = 2 } = {}) {
  const tone = (hertz, n) => Math.sin((2 * Math.PI * hertz * n) / sampleRate + hertz);
  return hiss(Math.round(seconds * sampleRate), noise, seed).map(
    (value, n) => value + level * (tone(262, n) + 0.7 * tone(659, n) + 0.4 * tone(1568, n)),
  );
}

export function joined(...parts) {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
