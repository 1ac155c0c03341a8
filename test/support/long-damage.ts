/** Drawn cracks and thumps, and the drums and bass that they must not be taken for. Each is added to samples in place. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";

const TURN = 2 * Math.PI;

/** Functions of the seconds since the blow, with peaks near 1. */
export const TAILS = {
  /** Esquef, Biscainho and Välimäki's model of a long pulse: a pitch that falls as it decays. */
  falling: (s) => Math.exp(-s / 0.06) * Math.sin(TURN * s * (25 + 60 * Math.exp(-s / 0.05)) - Math.PI / 4),
  /** A light arm on a compliant stylus, with the headshell ringing above it. */
  twoModes: (s) =>
    Math.exp(-s / 0.11) * Math.sin(TURN * 12 * s) + 0.5 * Math.exp(-s / 0.02) * Math.sin(TURN * 140 * s),
  /** A heavy, damped arm. */
  damped: (s) => Math.exp(-s / 0.025) * Math.cos(TURN * 38 * s),
  step: (s) => Math.exp(-s / 0.04),
};

export function add(samples, rate, seconds, length, wave) {
  const start = Math.ceil(seconds * rate);
  const end = Math.min(samples.length, start + Math.round(length * rate));
  for (let t = Math.max(0, start); t < end; t++) samples[t] += wave(t / rate - seconds);
}

/** A spike, and a rattle below 10 kHz that dies in `seconds`. It is the same at any sample rate. */
export function drawnHead(seed, seconds = 0.0015) {
  const random = seededRandom(seed);
  const partials = Array.from({ length: 40 }, () => [
    500 + 9500 * random.uniform() ** 2,
    TURN * random.uniform(),
  ]);
  return (s) =>
    -Math.exp(-(((s - 0.0003) / 0.00008) ** 2)) +
    0.07 *
      Math.exp(-s / seconds) *
      Math.min(1, s / 0.0002) *
      partials.reduce((sum, [hertz, phase]) => sum + Math.sin(TURN * hertz * s + phase), 0);
}

/** One blow and its tail. Blows differ by a tenth in size, and by 3 % in pitch. */
export function addBlow(
  samples,
  rate,
  seconds,
  { tail = TAILS.falling, size = 0.15, head = drawnHead, headSize = 0.4, seed = 1 } = {},
) {
  const random = seededRandom(seed);
  const [gain, pitch] = [1 + 0.2 * (random.uniform() - 0.5), 1 + 0.06 * (random.uniform() - 0.5)];
  const blow = head(seed);
  add(samples, rate, seconds, 0.02, (s) => gain * headSize * blow(s));
  add(samples, rate, seconds + 0.0003, 0.8, (s) => gain * size * tail(s * pitch));
}

/** Returns the second of each turn. `wow` is the most that one is early or late. */
export function addCrack(
  samples,
  rate,
  { rpm = 78.26, from = 0.3, to = Infinity, wow = 0.001, seed = 1, ...blow } = {},
) {
  const random = seededRandom(seed);
  const turns = [];
  for (let due = from; due < Math.min(to, samples.length / rate - 0.05); due += 60 / rpm) {
    turns.push(due + wow * (2 * random.uniform() - 1));
    addBlow(samples, rate, turns.at(-1), { ...blow, seed: 1000 * seed + turns.length });
  }
  return turns;
}

/** A drum machine's: a falling sine with the beater's click. */
export function kick(seed, { hertz = 50, decay = 0.12, click = 0.3 } = {}) {
  const random = seededRandom(seed);
  return (s) =>
    Math.exp(-s / decay) * Math.sin(TURN * (hertz * s + 90 * 0.025 * (1 - Math.exp(-s / 0.025)))) +
    click * Math.exp(-s / 0.002) * random.normal();
}

export function hiHat(seed) {
  const random = seededRandom(seed);
  return (s) => 0.25 * Math.exp(-s / 0.03) * random.normal();
}

export function pluckedBass(hertz) {
  return (s) =>
    [1, 2, 3, 4, 5, 6].reduce(
      (sum, k) => sum + (Math.exp((-s * k) / 0.25) * Math.sin(TURN * k * hertz * s)) / k ** 1.5,
      0,
    );
}

/** `sounds` take turns, `beats` times a minute. */
export function addLoop(samples, rate, beats, sounds, size = 0.3) {
  for (let beat = 0; (60 * beat) / beats < samples.length / rate; beat++) {
    const sound = sounds[beat % sounds.length];
    add(samples, rate, 0.2 + (60 * beat) / beats, 0.7, (s) => size * sound(s) * Math.min(1, (0.7 - s) / 0.1));
  }
}

/** The same samples at every stroke, as from a sampler. */
export function sampled(sound, rate) {
  const samples = Float64Array.from({ length: rate }, (_, t) => sound(t / rate));
  return (s) => samples[Math.floor(s * rate + 1e-6)];
}

/** Ten seconds of hiss, rumble and ticks, in which the arm is struck four times. */
export function drawnLeadIn(rate, tail) {
  const random = seededRandom(7);
  let rumble = 0;
  const samples = Float64Array.from({ length: 10 * rate }, () => {
    rumble += (100 / rate) * (0.02 * random.normal() - rumble);
    return rumble + 0.0005 * random.normal();
  });
  for (let tick = 0; tick < 40; tick++)
    add(samples, rate, 10 * random.uniform(), 0.001, (s) => 0.05 * Math.exp(-s / 0.0001));
  [0.9, 3.1, 6.4, 8.7].forEach((seconds, i) =>
    addBlow(samples, rate, seconds, { tail, size: [0.1, 0.2, -0.07, 0.14][i], seed: 50 + i }),
  );
  return samples;
}
