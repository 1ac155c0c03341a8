/** Synthetic masters, cut from the demonstration transfer, whose tune starts at 4 seconds. */
import { mkdirSync } from "node:fs";
import { join } from "node:path";

const INT16 = { kind: "int", bits: 16, validBits: 16 };
const INT24 = { kind: "int", bits: 24, validBits: 24 };
const FLOAT = { kind: "float", bits: 32, validBits: 32 };

/** Damped sines. */
const CLICK = { hertz: 4000, decayMs: 0.15, size: 0.3 };
const POP = { hertz: 700, decayMs: 1, size: 0.25 };
const THUMP = { hertz: 90, decayMs: 8, size: 0.25 };

/** Clicks lie across the ends of pages, every 65,536 frames, and across the side's segments, at 220,500. */
const MASTERS = [
  {
    ...{ name: "side.flac", sampleRate: 44_100, channels: 2, sampleFormat: INT16, from: 2, seconds: 7.2 },
    damage: [
      ...[131_068, 196_604, 220_496].map((start) => ({ ...CLICK, start })),
      ...[52_000, 142_000, 290_000].map((start) => ({ ...POP, start })),
      ...[76_000, 210_000, 300_000].map((start) => ({ ...THUMP, start })),
    ],
  },
  {
    ...{ name: "high.flac", sampleRate: 96_000, channels: 1, sampleFormat: INT24, from: 3.5, seconds: 1.5 },
    damage: [
      { ...CLICK, start: 65_530 },
      { ...POP, start: 100_000 },
    ],
  },
  {
    ...{ name: "float.wav", sampleRate: 48_000, channels: 1, sampleFormat: FLOAT, from: 4, seconds: 1.5 },
    damage: [{ ...CLICK, start: 65_532, size: 2 }],
  },
  {
    name: "adopted.flac",
    sampleRate: 44_100,
    channels: 2,
    sampleFormat: INT16,
    from: 5,
    seconds: 1.6,
    damage: [],
  },
  {
    name: "by-hand.flac",
    sampleRate: 22_050,
    channels: 1,
    sampleFormat: INT16,
    from: 6,
    seconds: 1.5,
    damage: [],
  },
];

export const MASTER_NAMES = MASTERS.map(({ name }) => name);

/** @type {(samples: Float64Array, rate: number, damage: typeof CLICK & { start: number }) => void} */
function addDamage(samples, rate, { start, hertz, decayMs, size }) {
  const decay = (decayMs * rate) / 1000;
  for (let t = 0; t < 8 * decay; t++)
    samples[start + t] += size * Math.exp(-t / decay) * Math.sin((2 * Math.PI * hertz * t) / rate);
}

/** @type {(release: import("./release.js").Release, folder: string) => Promise<void>} */
export async function makeMasters(release, folder) {
  mkdirSync(join(folder, "masters"));
  for (const { name, sampleRate, channels, sampleFormat, from, seconds, damage } of MASTERS) {
    /** @type {Float64Array[]} */
    const whole = release.makeDemoTransfer({ sampleRate, musicSeconds: 7 }).channels.slice(0, channels);
    const cut = whole.map((samples) =>
      samples.slice(Math.round(from * sampleRate), Math.round((from + seconds) * sampleRate)),
    );
    for (const samples of cut) for (const each of damage) addDamage(samples, sampleRate, each);
    await release.writeClip(join(folder, "masters", name), cut, { sampleRate, sampleFormat });
  }
}
