import { expect, test } from "vitest";
import { densities, FLOOR_DB, frameSize } from "../../../../../shared/engine/finish/noise/densities.ts";
import { hissReduced } from "../../../../../shared/engine/finish/noise/hiss.ts";
import { learnNoise } from "../../../../../shared/engine/finish/noise/learn-noise.ts";
import { surfaceNoise, whiteNoise } from "../../../../support/drawn-side.ts";
import { expectSameHoweverRead } from "../../../../support/finish.ts";
import { chord, generate, squaredError } from "../../../../support/signals.ts";
import { gainOf, peakOf, readAll, sourceOf } from "../../../../support/tones.ts";

const RATE = 24_000;
const HISS = 0.002;

const white = (deviation, rate = RATE) => {
  const db = 10 * Math.log10((2 * deviation ** 2) / rate);
  return { hertz: [0, rate / 2], db: [[db, db]] };
};
const reduced = (rate, channels, reductionDb, noise = white(HISS, rate)) =>
  readAll(hissReduced(sourceOf(rate, ...channels), { reductionDb, noise }));
const energyDb = (x, start = 0, end = x.length) =>
  10 * Math.log10(squaredError(x, new Float64Array(end), start, end));
const sum = (a, b) => a.map((value, t) => value + b[t]);
const tone = (length, size, cyclesASample) =>
  generate(length, (t) => size * Math.sin(2 * Math.PI * cyclesASample * t));
const levelAt = (x, cyclesASample) => 20 * Math.log10(Math.hypot(...gainOf(x, 0, cyclesASample)));

/** Away from the ends, at the frequencies that count, which are in cycles a sample. */
function powerDb(x, size, counts) {
  const rows = densities(x.subarray(0.25 * x.length, 0.75 * x.length), size, 1);
  const powers = rows.map((row) =>
    row.reduce((total, power, k) => total + (counts(k / size) ? power : 0), 0),
  );
  return 10 * Math.log10(powers.reduce((a, b) => a + b));
}

test.each([1, 10, 20, 40])("steady noise falls by %i dB, and no chance peak of it stands out", async (db) => {
  const noise = surfaceNoise(5 * RATE, RATE, HISS);
  const learned = await learnNoise(sourceOf(RATE, noise), [{ start: 0, end: 2 * RATE }], "grooves");
  const [output] = await reduced(RATE, [noise], db, learned);
  expect(Math.abs(energyDb(noise) - energyDb(output) - db)).toBeLessThan(0.5);
  const [before, after] = [noise, output].map((x) => densities(x, 1024, RATE));
  const peakIn = (rows, low) => Math.max(...rows.map((row) => Math.max(...row.subarray(low, 2 * low))));
  for (const low of [8, 32, 256])
    expect(10 * Math.log10(peakIn(after, low) / peakIn(before, low)) + db).toBeLessThan(3);
});

test.each([1600, 8000, 44_100, 70_000.5, 88_200, 96_000, 192_000, 2_000_000])(
  "at %d Hz noise falls, and a tone near the top of hearing is kept",
  async (rate) => {
    const length = Math.round(Math.min(rate + 8000, 400_000));
    const pitch = Math.min(0.45, 20_000 / rate);
    const [noise, music] = [whiteNoise(length, HISS), tone(length, 0.05, pitch)];
    const [output] = await reduced(rate, [sum(noise, music)], 12);
    expect(Math.abs(levelAt(output, pitch) - levelAt(music, pitch))).toBeLessThan(0.05);
    // The noise beside a loud tone is masked, and may stay.
    const [before, after] = [noise, output].map((x) =>
      powerDb(x, frameSize(0.02, rate), (cycles) => Math.abs(cycles / pitch - 1) > 0.5),
    );
    expect(Math.abs(before - after - 12)).toBeLessThan(1);
  },
);

test("a tone as faint as the whole noise is kept, even at 40 dB", async () => {
  const music = tone(3 * RATE, HISS, 1000 / RATE);
  const [output] = await reduced(RATE, [sum(whiteNoise(3 * RATE, HISS), music)], 40);
  expect(Math.abs(levelAt(output, 1000 / RATE) - levelAt(music, 1000 / RATE))).toBeLessThan(1);
});

test("nothing comes ahead of an attack, and the attack stays whole", async () => {
  const noise = whiteNoise(2 * RATE, HISS);
  const burst = whiteNoise(2 * RATE, 0.3, 2).map((value, t) =>
    t < RATE ? 0 : value * Math.exp((RATE - t) / 700),
  );
  const [output] = await reduced(RATE, [sum(noise, burst)], 10);
  const ms = (count) => RATE + (count * RATE) / 1000;
  const fall = (from, to) => energyDb(noise, ms(from), ms(to)) - energyDb(output, ms(from), ms(to));
  expect(fall(-100, -30)).toBeGreaterThan(9);
  expect(fall(-30, -10)).toBeGreaterThan(7);
  expect(fall(-10, 0)).toBeGreaterThan(0);
  expect(squaredError(output, burst, RATE, ms(20))).toBeLessThan(
    1.3 * squaredError(noise, new Float64Array(2 * RATE), RATE, ms(20)),
  );
});

test("both channels get the same gains, so a faint sound stays where it is", async () => {
  const left = sum(whiteNoise(RATE, HISS), tone(RATE, HISS / 2, 0.1));
  const [outLeft, outRight] = await reduced(RATE, [left, left.map((value) => value / 2)], 20);
  expect(peakOf(outLeft.map((value, t) => value / 2 - outRight[t]))).toBeLessThan(1e-9);
});

test("each of five channels has its own noise, and a silent one stays silent", async () => {
  const deviations = [0.01, 0, 0.001, 0.02, 0.0001];
  const channels = deviations.map((deviation, c) => whiteNoise(RATE, deviation, c + 1));
  const db = deviations.map((deviation) => (deviation ? white(deviation).db[0] : [FLOOR_DB, FLOOR_DB]));
  const outputs = await reduced(RATE, channels, 15, { hertz: [0, RATE / 2], db });
  expect(peakOf(outputs[1])).toBe(0);
  for (const c of [0, 2, 3, 4]) expect(energyDb(channels[c]) - energyDb(outputs[c])).toBeCloseTo(15, 0);
});

test.each([48_000, 96_000])(
  "at %i Hz, strong bass over noise at -120 dB still lets that noise fall",
  async (rate) => {
    const [noise, bass] = [whiteNoise(rate, 1e-6), tone(rate, 0.5, 50 / rate)];
    const [output] = await reduced(rate, [sum(noise, bass)], 10, white(1e-6, rate));
    const [before, after] = [noise, output].map((x) => powerDb(x, 8192, (cycles) => cycles * rate > 8000));
    expect(before - after).toBeGreaterThan(8);
  },
);

test("with no noise learned, no sample changes", async () => {
  const music = chord(0.1, { sampleRate: 96_000 });
  const [output] = await reduced(96_000, [music], 40, { hertz: [0, 1], db: [[FLOOR_DB, FLOOR_DB]] });
  expect(squaredError(output, music)).toBe(0);
});

test.each([-239, 400])(
  "noise at %i dB, at odd frequencies, under huge samples gives finite ones",
  async (db) => {
    const [output] = await reduced(8000, [whiteNoise(80, 2 ** 32)], 10, {
      hertz: [900, 900, 5],
      db: [[db, -400, db]],
    });
    expect([output.length, output.every(Number.isFinite)]).toEqual([80, true]);
  },
);

test.each([
  [8000, 5],
  [96_000, 1.5],
])("at %i Hz the samples are the same however they are read", async (sampleRate, seconds) => {
  const source = sourceOf(sampleRate, chord(seconds, { sampleRate, hiss: HISS }));
  await expectSameHoweverRead(() => hissReduced(source, { reductionDb: 10, noise: white(HISS, sampleRate) }));
});

test("blocks leave no seam: a later start, by whole frames, gives the same sound", async () => {
  const [rate, shift] = [96_000, 3 * 16_384];
  const input = chord(3, { sampleRate: rate, hiss: HISS });
  const [[whole], [later]] = await Promise.all(
    [input, input.slice(shift)].map((x) => reduced(rate, [x], 20)),
  );
  expect(peakOf(later.map((value, t) => value - whole[t + shift]).subarray(shift))).toBeLessThan(1e-6);
});
