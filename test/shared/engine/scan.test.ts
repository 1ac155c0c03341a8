import { describe, expect, test } from "vitest";
import { CLASSIFIERS } from "../../../shared/engine/classify/choices.ts";
import { classifyFrame, classifyInBlock } from "../../../shared/engine/classify/classify.ts";
import { scanSource } from "../../../shared/engine/scan.ts";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { clipOf } from "../../bench/support/clips.ts";
import { addClick, chord, hiss, joined, SHAPES, shapeSamples } from "../../support/grooves.ts";
import { hasReference, referencePath } from "../../support/reference.ts";

const workers = { threads: 1, classify: async (task) => classifyInBlock(task) };
const scan = (channels, sampleRate = 48000, options = {}) =>
  scanSource(memorySource({ sampleRate, channels }), workers, options);
const verdicts = async (...args) =>
  (await scan(...args)).probabilities.map((probability) => Number(probability >= 0.5));

function withClicks(samples, seconds, sampleRate = 48000) {
  const click = shapeSamples(SHAPES.doublet, sampleRate);
  for (const at of seconds) addClick(samples, Math.round(at * sampleRate), click, 0.2);
  return samples;
}

test.each([8000, 22050, 32000, 44100, 44100.5, 48000, 96000, 192000])(
  "finds the damaged second at %d Hz",
  async (rate) => {
    const music = withClicks(chord(2.5, { sampleRate: rate }), [1.2, 1.7], rate);
    expect(await verdicts([music], rate)).toEqual([0, 1, 0]);
  },
);

describe.each(CLASSIFIERS)("%s", (classifier) => {
  test.each([22050, 48000, 96000])("finds it by linear prediction too, at %d Hz", async (rate) => {
    const music = withClicks(chord(2.5, { sampleRate: rate }), [1.2, 1.7], rate);
    expect(await verdicts([music], rate, { classifier, prewhitening: "linear-prediction" })).toEqual([
      0, 1, 0,
    ]);
  });

  const length = 100_000;
  test.each([
    ["digital silence", new Float64Array(length)],
    ["a constant", new Float64Array(length).fill(0.5)],
    ["a loud, pure tone", new Float64Array(length).map((_, n) => 0.9 * Math.cos(0.1309 * n))],
    ["hum", new Float64Array(length).map((_, n) => 0.9 * Math.cos((2 * Math.PI * n) / 960))],
    ["hiss over an offset", hiss(length, 0.01).map((sample) => sample + 0.3)],
    [
      "a fade into silence",
      joined(
        chord(1.4).map((x, n) => x * (1 - n / 67200)),
        new Float64Array(32800),
      ),
    ],
    ["samples that are not numbers", new Float64Array(length).fill(NaN)],
  ])("takes %s for clean", async (_, samples) => {
    expect(await verdicts([samples], 48000, { classifier })).toEqual([0, 0, 0]);
  });
});

test("a click in one channel marks the second, and the share counts playing time", async () => {
  const { probabilities, damagedShare, seconds } = await scan([chord(2.5), withClicks(chord(2.5), [2.2])]);
  expect(probabilities.map(Math.round)).toEqual([0, 0, 1]);
  expect([damagedShare, seconds]).toEqual([0.2, 2.5]);
});

test("a click in the first or last few samples is seen", async () => {
  const music = chord(3);
  music[2] += 0.3;
  music[music.length - 3] += 0.3;
  expect(await verdicts([music])).toEqual([1, 0, 1]);
});

test("short and empty files are scanned", async () => {
  expect(await scan([new Float64Array(0)])).toEqual({ seconds: 0, probabilities: [], damagedShare: 0 });
  expect(await verdicts([chord(0.05)])).toEqual([0]);
  expect(await verdicts([withClicks(chord(0.05), [0.02])])).toEqual([1]);
  expect(await verdicts([chord(48001 / 48000)])).toEqual([0, 0]);
  for (const prewhitening of ["phase-only", "linear-prediction", "none"]) {
    for (const [length, rate] of [
      [1, 48000],
      [2, 192000],
      [5, 44100],
      [3, 1],
      [40, 100],
    ]) {
      const { probabilities } = await scan([hiss(length, 0.1)], rate, { prewhitening });
      expect(probabilities.filter((each) => each >= 0 && each <= 1)).toHaveLength(Math.ceil(length / rate));
    }
  }
});

test("the pieces that a scan reads do not change its result", async () => {
  const channels = [
    withClicks(chord(10.02, { sampleRate: 16000, noise: 0.03 }), [4.999, 5.001, 10.01], 16000),
  ];
  const whole = { sampleRate: 16000, start: 0, quantum: 2 ** -23, channels };
  const { probabilities } = await scan(channels, 16000);
  expect(probabilities).toEqual(Array.from({ length: 11 }, (_, frame) => classifyFrame(whole, frame)));
});

test("a scan reports its progress, and can be cancelled", async () => {
  const controller = new AbortController();
  const shares = [];
  const onProgress = (share) => (shares.push(share), controller.abort());
  const scanning = scan([hiss(50 * 8000, 0.1)], 8000, { signal: controller.signal, onProgress });
  await expect(scanning).rejects.toThrow("aborted");
  expect(shares[0]).toBe(0.1);
});

describe.skipIf(!hasReference)("real clicks", () => {
  const load = async (path) => (await clipOf(referencePath("corpus", path))).channels[0];

  test("a worn record is told from the same music without its clicks, at 48 and 96 kHz", async () => {
    for (const [file, share] of [
      ["visqol-moonlight.wav", 1],
      ["visqol-moonlight.reference.wav", 0],
    ]) {
      const samples = await load(`groove/${file}`);
      expect((await scan([samples])).damagedShare).toBe(share);
      // The resampler rings where the excerpt was cut, and that is a click.
      const doubled = resample(samples, 48000, 96000).subarray(200, -200);
      expect((await scan([doubled], 96000)).damagedShare).toBe(share);
    }
  });
});
