/** A made-up transfer to try Runout on: a silent lead-in, a tune, a run-out, and clicks throughout. */
import { type Random, seededRandom } from "./dsp/random.ts";

export const DEMO_GROOVE_SECONDS = 4;
const NOTE_SECONDS = 0.4;
const CLICKS_A_SECOND = 22;

/** Semitones from middle C: broken chords on C, A minor, F and G. */
const CHORDS = [
  [0, 4, 7, 12],
  [-3, 0, 4, 9],
  [-7, -3, 0, 5],
  [-5, -1, 2, 7],
];
const ARPEGGIO = [0, 1, 2, 3, 2, 3, 1, 2];

/** A stylus rings when it strikes dirt. Each kind of damage is a damped sine of its own pitch. */
const CLICK_KINDS = [
  { hertz: 3200, decayMs: 0.09 },
  { hertz: 5200, decayMs: 0.11 },
  { hertz: 8000, decayMs: 0.06 },
];

export interface DemoTransfer {
  sampleRate: number;
  channels: Float64Array[];
  /** The same without its clicks. */
  clean: Float64Array[];
}

function addNote(
  channels: Float64Array[],
  rate: number,
  start: number,
  semitones: number,
  pan: number,
): void {
  const length = Math.min(Math.round(4 * NOTE_SECONDS * rate), channels[0].length - start);
  const note = new Float64Array(length);
  for (let partial = 1; partial <= 7; partial++) {
    // y[t] = 2ρ·cos(ω)·y[t-1] - ρ²·y[t-2] is a sine that decays by ρ each sample.
    const omega = (2 * Math.PI * 261.63 * 2 ** (semitones / 12) * partial) / rate;
    const rho = Math.exp(-(2 + partial) / rate);
    const feedback = 2 * rho * Math.cos(omega);
    let [before, last] = [0, (0.14 / partial ** 1.5) * Math.sin(omega)];
    for (let t = 0; t < length; t++) {
      note[t] += last;
      const next = feedback * last - rho * rho * before;
      before = last;
      last = next;
    }
  }
  for (let t = 0; t < length; t++) {
    const ramp = Math.min(1, t / (0.012 * rate), (length - t) / (0.1 * rate));
    const value = note[t] * ramp * ramp * (3 - 2 * ramp);
    channels[0][start + t] += value * (1 - pan);
    channels[1][start + t] += value * (1 + pan);
  }
}

function addTune(channels: Float64Array[], rate: number, seconds: number): void {
  for (let beat = 0; (beat + 3) * NOTE_SECONDS < seconds; beat++) {
    const chord = CHORDS[Math.floor(beat / ARPEGGIO.length) % CHORDS.length];
    const step = ARPEGGIO[beat % ARPEGGIO.length];
    const start = Math.round((DEMO_GROOVE_SECONDS + beat * NOTE_SECONDS) * rate);
    addNote(channels, rate, start, chord[step], (step - 1.5) / 5);
    if (beat % 4 === 0) addNote(channels, rate, start, chord[0] - 12, 0);
  }
}

function addHiss(samples: Float64Array, random: Random): void {
  for (let t = 0, level = 0; t < samples.length; t++) {
    level = 0.6 * level + 0.0008 * (random.uniform() - 0.5);
    samples[t] += level;
  }
}

export function addClicks(channels: Float64Array[], rate: number, random: Random): void {
  const interval = (): number => Math.ceil((0.003 - Math.log(1 - random.uniform()) / CLICKS_A_SECOND) * rate);
  for (let start = interval(); start < channels[0].length; start += interval()) {
    const { hertz, decayMs } = CLICK_KINDS[Math.floor(random.uniform() * CLICK_KINDS.length)];
    const decay = (decayMs * rate) / 1000;
    const size = Math.min(0.5, 0.08 * Math.exp(0.9 * random.normal()));
    // Dirt on one groove wall sounds in one channel; on both, it sounds out of phase.
    const gains = [
      [1, 0],
      [0, 1],
      [1, -0.8],
    ][Math.floor(random.uniform() * 3)];
    for (let t = 0; t < 8 * decay && start + t < channels[0].length; t++) {
      const value = size * Math.exp(-t / decay) * Math.sin((2 * Math.PI * hertz * t) / rate);
      channels.forEach((samples, channel) => (samples[start + t] += gains[channel] * value));
    }
  }
}

export function makeDemoTransfer({ sampleRate = 48_000, musicSeconds = 22 } = {}): DemoTransfer {
  const random = seededRandom(78);
  const frames = Math.round((musicSeconds + 2 * DEMO_GROOVE_SECONDS) * sampleRate);
  const clean = [new Float64Array(frames), new Float64Array(frames)];
  addTune(clean, sampleRate, musicSeconds);
  for (const samples of clean) addHiss(samples, random);
  const channels = clean.map((samples) => samples.slice());
  addClicks(channels, sampleRate, random);
  return { sampleRate, channels, clean };
}
