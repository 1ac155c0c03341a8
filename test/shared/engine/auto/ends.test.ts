/** A recording's first and last 40 ms are treated like the rest. */
import { expect, test } from "vitest";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { chord, differences, improvementDb, INT16, quantised, withClicks } from "../../../support/signals.ts";

const LENGTH = 24_000;
const music = quantised(chord(0.5));

async function restored(samples) {
  const clip = { sampleRate: 48_000, channels: [samples], sampleFormat: INT16 };
  return (await restoreInMemory(clip, { method: "auto" })).channels[0];
}

/** `sound` is a function of the samples since `start`, and of fresh noise. */
function withSound(bed, start, sound) {
  const { normal } = seededRandom(2);
  return quantised(bed.map((value, t) => value + (t < start ? 0 : sound(t - start, normal()))));
}

const DRUMS = {
  snare: (t, noise) => 0.2 * noise * Math.exp(-t / 1500),
  kick: (t, noise) => (0.5 * Math.sin(0.012 * t) + 0.05 * noise * Math.exp(-t / 300)) * Math.exp(-t / 4000),
};
const DAMAGE = {
  click: { length: 12, shape: (x) => 0.3 * (1 - x) ** 2 * Math.cos(11 * x) },
  scuff: { length: 480, shape: (x, noise) => 0.2 * noise * Math.exp(-3 * x) },
};

test.each(Object.keys(DRUMS))("a %s drum stays whole wherever it falls", async (name) => {
  const changed = [];
  for (const bed of [music, chord(0.5).map((value) => value / 1000)]) {
    for (const start of [0, 20, 240, 1200, LENGTH - 1200, LENGTH - 240]) {
      const input = withSound(bed, start, DRUMS[name]);
      if (differences(await restored(input), input).length > 0) changed.push(start);
    }
  }
  expect(changed).toEqual([]);
});

test("clicks near the ends go where slow bass swells and sinks", async () => {
  const bass = quantised(music.map((value, t) => value / 20 + 0.3 * Math.sin(t / 400) * Math.sin(t / 2500)));
  const starts = [300, 900, 1500].flatMap((gap) => [gap, LENGTH - gap]);
  const input = quantised(withClicks(bass, [...starts, 8000, 12_000, 16_000]));
  const output = await restored(input);
  expect(starts.filter((t) => !(improvementDb(bass, input, output, t - 100, t + 100) > 10))).toEqual([]);
});

test.each(Object.keys(DAMAGE))("a %s falls by 10 dB from 12 ms of either end", async (name) => {
  const { length, shape } = DAMAGE[name];
  const missed = [];
  for (const start of [600, 1000, 1500].flatMap((gap) => [gap, LENGTH - length - gap])) {
    const input = withSound(music, start, (t, noise) => (t < length ? shape(t / length, noise) : 0));
    if (!(improvementDb(music, input, await restored(input)) > 10)) missed.push(start);
  }
  expect(missed).toEqual([]);
});
