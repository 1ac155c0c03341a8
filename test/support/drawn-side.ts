/** A side as it comes off a turntable, drawn part by part, so that the place of each is known. */
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { generate } from "./signals.ts";

const SCALE = [220, 262, 294, 330, 392, 440, 523];
const NOTE_SECONDS = 0.4;

export interface Part {
  /** "up" is the equipment's own noise. The needle bumps as it leaves that, and as it returns. */
  kind: "blank" | "up" | "groove" | "run-out" | "tune" | "decay" | "wash" | "beats";
  seconds: number;
  /** Of the music, against its usual level. A decay or a wash falls by `fall` dB a second. */
  db?: number;
  fall?: number;
}

export function whiteNoise(length: number, deviation: number, seed = 1) {
  const { normal } = seededRandom(seed);
  return generate(length, () => deviation * normal());
}

/** Hiss that falls towards the treble, over rumble. */
export function surfaceNoise(length: number, sampleRate: number, deviation: number, seed = 1) {
  const [middle, low] = [700, 40].map((hertz) => Math.exp((-2 * Math.PI * hertz) / sampleRate));
  let [body, rumble] = [0, 0];
  return whiteNoise(length, deviation, seed).map((white) => {
    body = middle * body + (1 - middle) * white;
    rumble = low * rumble + (1 - low) * body;
    return white + 3 * body + 20 * rumble;
  });
}

function noteAt(seconds: number, age: number) {
  const phase = 2 * Math.PI * SCALE[(3 * Math.floor(seconds / NOTE_SECONDS)) % SCALE.length] * age;
  return (
    0.1 * Math.min(1, 100 * age) * (Math.sin(phase) + 0.5 * Math.sin(2 * phase) + 0.3 * Math.sin(3 * phase))
  );
}

const thumpAt = (age: number) => (age < 0 ? 0 : Math.exp(-age / 0.03) * Math.sin(2 * Math.PI * 70 * age));

/** `starts` are the parts' in seconds, and then the side's end. */
export function drawnSide(
  parts: Part[],
  { sampleRate = 12_000, noise = 0.001, hum = 0, turn = 1.8, seed = 1 } = {},
) {
  const random = seededRandom(seed + 100);
  const starts = parts.reduce((all, { seconds }, i) => [...all, all[i] + seconds], [0]);
  const samples = surfaceNoise(Math.round(starts[parts.length] * sampleRate), sampleRate, noise, seed);
  parts.forEach(({ kind, seconds, db = 0, fall = 0 }, i) => {
    const isUp = (part?: Part) => part?.kind === "up" || part?.kind === "blank";
    const first = Math.round(starts[i] * sampleRate);
    for (let t = first; t < Math.round(starts[i + 1] * sampleRate); t++) {
      const age = (t - first) / sampleRate;
      const gain = 10 ** ((db - fall * age) / 20);
      if (kind === "up") samples[t] = 0.05 * noise * random.normal();
      else if (random.uniform() < 4 / sampleRate) samples[t] += 30 * noise * random.normal();
      if (kind === "tune")
        samples[t] += gain * noteAt(age, age % NOTE_SECONDS) * Math.exp(-3 * (age % NOTE_SECONDS));
      if (kind === "decay") samples[t] += gain * noteAt(0, age);
      if (kind === "wash") samples[t] += gain * 0.05 * random.normal();
      if (kind === "beats") samples[t] += gain * 0.3 * random.normal() * Math.exp(-(age % 0.6) / 0.02);
      if (kind === "run-out") samples[t] += 0.2 * thumpAt((age % turn) - turn / 2);
      if (!isUp(parts[i]) && isUp(parts[i - 1])) samples[t] += 0.5 * thumpAt(age / 2);
      if (!isUp(parts[i]) && isUp(parts[i + 1])) samples[t] += 0.1 * thumpAt(age - seconds + 0.1);
      if (hum)
        for (const k of [1, 3, 5, 9])
          samples[t] += (hum / k) * Math.sin((2 * Math.PI * 50 * k * t) / sampleRate);
      if (kind === "blank") samples[t] = 0;
    }
  });
  return { samples, sampleRate, starts };
}
