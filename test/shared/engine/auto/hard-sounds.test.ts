/** Sounds that pass for clicks, and clicks that pass for sounds. */
import { expect, test } from "vitest";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import {
  chord,
  differences,
  generate,
  improvementDb,
  INT16,
  quantised,
  withClicks,
} from "../../../support/signals.ts";

const RATE = 48_000;
const music = quantised(chord(1));
const { normal, uniform } = seededRandom(5);

async function restore(samples, settings = {}) {
  const clip = { sampleRate: RATE, channels: [quantised(samples)], sampleFormat: INT16 };
  const { channels, alarms } = await restoreInMemory(clip, { method: "auto", settings });
  return { output: channels[0], alarms };
}

/** The music with `length` samples of `shape`, a function of 0 to 1, added at its middle. */
const withEvent = (length, shape) =>
  quantised(
    music.map((value, t) =>
      t >= 24_000 && t < 24_000 + length ? value + shape((t - 24_000) / length) : value,
    ),
  );

function resonance(excitation, hertz, radius) {
  const y = excitation.slice();
  for (let t = 2; t < y.length; t++)
    y[t] += 2 * radius * Math.cos((2 * Math.PI * hertz) / RATE) * y[t - 1] - radius ** 2 * y[t - 2];
  return y;
}

function pluckedString() {
  const y = new Float64Array(RATE);
  for (let t = 4000; t < RATE; t++)
    y[t] = 0.496 * (y[t - 218] + y[t - 219]) + ((t - 4000) % 15_000 < 218 ? 0.4 * (uniform() - 0.5) : 0);
  return y;
}

/** Three short bursts of noise and a long one, 10 ms apart. */
const clap = (t) => 0.1 * normal() * (t < 1440 ? Math.exp(-(t % 480) / 120) : Math.exp((1440 - t) / 1500));

test.each([
  [
    "brass at 110 Hz",
    () =>
      resonance(
        generate(RATE, (t) => (t % 436 === 0 ? 0.05 : 0)),
        1200,
        0.98,
      ),
  ],
  [
    "brass at 350 Hz",
    () =>
      resonance(
        generate(RATE, (t) => (t % 137 === 0 ? 0.05 : 0)),
        900,
        0.97,
      ),
  ],
  ["snare hits", () => generate(RATE, (t) => 0.2 * normal() * Math.exp(-((t + 9000) % 12_000) / 1500))],
  ["plucks", pluckedString],
  ["a drum machine's claps over a chord", () => music.map((value, t) => value + clap((t + 9000) % 14_000))],
])("leaves %s alone", async (_, play) => {
  const input = quantised(play().map((value) => value + 1e-4 * normal()));
  expect(differences((await restore(input)).output, input)).toEqual([]);
});

test("takes loud clicks out of a low brass note, and keeps the note's own pulses", async () => {
  const pulses = generate(RATE, (t) => (t % 658 === 0 ? 0.05 : 0));
  const brass = quantised(resonance(pulses, 1100, 0.99).map((value) => value + 1e-4 * normal()));
  const input = quantised(withClicks(brass, [5200, 13_500, 22_000, 30_900, 41_100]));
  expect(improvementDb(brass, input, (await restore(input)).output)).toBeGreaterThan(12);
});

test("the same click at a steady rate is no note", async () => {
  const input = withClicks(
    music,
    Array.from({ length: 90 }, (_, n) => 1000 + 500 * n),
  );
  expect(improvementDb(music, input, (await restore(input)).output)).toBeGreaterThan(25);
});

test("leaves bright music alone whose peaks clip for a sample or two", async () => {
  const bright = music.map((value, t) => 2 * value + 0.1 * Math.sin(0.3 * t) + 0.1 * Math.sin(0.21 * t));
  const clipped = quantised(bright.map((value) => Math.max(-0.7, Math.min(0.7, value))));
  expect(differences((await restore(clipped)).output, clipped)).toEqual([]);
});

test("keeps the peaks of a sine clipped by 3 dB, and removes a full-scale click from it", async () => {
  const clipped = quantised(
    generate(RATE, (t) => Math.max(-0.99, Math.min(0.99, 1.4 * Math.sin((2 * Math.PI * 440 * t) / RATE)))),
  );
  const input = clipped.slice();
  input[24_002] = -1;
  const { output } = await restore(input);
  expect(differences(output, input).filter((t) => Math.abs(t - 24_002) > 600)).toEqual([]);
  expect(improvementDb(clipped, input, output)).toBeGreaterThan(20);
});

test.each([
  ["a 12 ms pop that rings", 576, (x) => 0.4 * Math.cos(6 * Math.PI * x) * Math.exp(-4 * x) * (1 - x)],
  ["a 12 ms pop of noise", 576, (x) => 0.2 * normal() * Math.exp(-3 * x)],
  ["a 20 ms pop of noise", 960, () => 0.1 * normal()],
])("removes %s", async (_, length, shape) => {
  const input = withEvent(length, shape);
  expect(improvementDb(music, input, (await restore(input)).output)).toBeGreaterThan(12);
});

test("removes a 2 ms soft bump, or marks it for a person", async () => {
  const { alarms } = await restore(withEvent(96, (x) => 0.1 * Math.sin(Math.PI * x) ** 2));
  expect(alarms.map(({ start, end }) => start < 24_048 && 24_048 < end)).toEqual([true]);
});

test("removes 500 faint ticks a second", async () => {
  const input = music.slice();
  for (let n = 0; n < 500; n++) input[Math.floor(uniform() * RATE)] += n % 2 ? 0.006 : -0.006;
  expect(improvementDb(music, input, (await restore(input)).output)).toBeGreaterThan(10);
});

test("raises no alarms in heavy hiss, and still finds a click in it", async () => {
  const { alarms } = await restore(withClicks(chord(2, { hiss: 0.03 }), [30_000], { size: 0.5 }));
  expect(alarms.map(({ start, end }) => start <= 30_000 && 30_000 < end)).toEqual([true]);
});

test("removes a thump only when asked to", async () => {
  const input = withEvent(
    1920,
    (x) => 0.2 * Math.sin(3 * Math.PI * x) * Math.sin(Math.PI * x) ** 2 * Math.exp(-2 * x),
  );
  expect(improvementDb(music, input, (await restore(input)).output)).toBeLessThan(3);
  expect(improvementDb(music, input, (await restore(input, { thumps: true })).output)).toBeGreaterThan(10);
});
