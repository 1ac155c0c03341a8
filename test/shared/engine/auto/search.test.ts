/** The search for pulses, before any of them is judged. */
import fc from "fast-check";
import { expect, test } from "vitest";
import shipped from "../../../../resources/learned/auto.json" with { type: "json" };
import { FEATURE_NAMES } from "../../../../shared/engine/auto/judge/feature-names.ts";
import { loadLane, PADDING } from "../../../../shared/engine/auto/lanes/lane.ts";
import { loadPriors } from "../../../../shared/engine/auto/models/priors.ts";
import * as FEATURES from "../../../../shared/engine/kernels/auto-features.ts";
import { SPAN } from "../../../../shared/engine/kernels/auto-sizes.ts";
import { CLICKS } from "../../../../shared/engine/auto/models/stages.ts";
import { survey } from "../../../../shared/engine/auto/search/survey.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { viewOf, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { chord, generate, quantised } from "../../../support/signals.ts";

const HISS = 1e-4;
const music = quantised(chord(0.25, { hiss: HISS }));

function withBursts(bursts, size = 0.3) {
  const { uniform } = seededRandom(1);
  const samples = music.slice();
  for (const [start, length] of bursts)
    for (let t = start; t < start + length; t++)
      samples[t] += size * (0.2 + uniform()) * (uniform() < 0.5 ? -1 : 1);
  return samples;
}

function candidatesIn(samples, quantum = 2 ** -15) {
  return withKernels((kernels) =>
    survey(
      kernels,
      loadLane(samples, 0, quantum),
      loadPriors(kernels, [shipped.shapes]),
      CLICKS,
    ).candidates.map(({ address, features, pulses: [main], score, wave, start }) => ({
      pulse: [main.family, main.start - PADDING, main.length],
      wave: wave.slice(),
      first: start - PADDING,
      score,
      features: [...viewOf(Float32Array, features, kernels.featureCount(address))],
    })),
  );
}

const clearPulsesIn = (samples) =>
  candidatesIn(samples).flatMap(({ pulse, score }) => (score > 100 ? [pulse] : []));

test("finds a sharp-edged click to the sample, and nothing else, wherever it lies in a frame or just past one", () => {
  for (let start = 5000; start < 5400; start += 13)
    expect(clearPulsesIn(withBursts([[start, 14]]))).toEqual([[SPAN, start, 14]]);
});

test("fits a faint click well when a loud one follows just out of the frame's reach", () => {
  const errorBefore = (start) => {
    const rest = withBursts([[start, 14]]);
    rest[start - 100] += 20 * HISS;
    for (const { wave, first } of candidatesIn(rest)) wave.forEach((value, t) => (rest[first + t] -= value));
    return Math.max(...rest.slice(0, start - 5).map((value, t) => Math.abs(value - music[t])));
  };
  for (let start = 5200; start < 5320; start += 10) expect(errorBefore(start)).toBeLessThan(10 * HISS);
});

test("takes a loud click that is longer than one try for one span", () => {
  const [[family, start, length], ...others] = clearPulsesIn(withBursts([[5500, 100]]));
  expect([family, others]).toEqual([SPAN, []]);
  expect(start).toBeLessThanOrEqual(5500);
  expect(start + length).toBeGreaterThanOrEqual(5600);
});

const featuresAt = (samples, start) =>
  candidatesIn(samples).find(({ first, score }) => Math.abs(first - start) < 50 && score > 100).features;

test("every feature has a place of its own, the one that the shipped judges were learned with", () => {
  expect(FEATURE_NAMES.map((name) => FEATURES[name])).toEqual([...FEATURE_NAMES.keys()]);
  expect(FEATURE_NAMES).toEqual(shipped.features);
  expect(FEATURE_NAMES).toHaveLength(shipped.judges.alone[0].length - 1);
});

test("the kernel gives every named feature a value", () => {
  const features = featuresAt(withBursts([[5000, 14]]), 5000);
  // The click is one pulse, and the log of 1 is 0.
  expect(FEATURE_NAMES.filter((_, i) => features[i] === 0)).toEqual(["PULSE_COUNT"]);
  expect(features[FEATURES.IS_SPAN]).toBe(1);
  expect(features[FEATURES.LENGTH_OR_FAMILY]).toBeCloseTo(Math.log(14), 5);
});

test("the features' names tell before from after", () => {
  const echoed = withBursts([[5000, 14]]);
  for (let t = 5000; t < 5014; t++) echoed[t + 400] += echoed[t] - music[t];
  const first = featuresAt(echoed, 5000);
  expect([first[FEATURES.ECHO_BEFORE], first[FEATURES.ECHO_AFTER]].map(Math.round)).toEqual([0, 1]);
  expect(first[FEATURES.PEAK_AFTER_32]).toBeCloseTo(0, 0);
  expect(first[FEATURES.PEAK_BEFORE_32]).toBeLessThan(-4);

  const fading = withBursts([[5000, 14]]).map((value, t) => (t < 5020 ? value : value / 4));
  expect(featuresAt(fading, 5000)[FEATURES.MUSIC_CHANGE_128]).toBeCloseTo(Math.log(1 / 4), 0);
});

test("gives the same features at any gain", () => {
  const samples = withBursts([[3000, 5]], 0.02);
  const [loud, quiet] = [1, 1 / 64].map(
    (gain) =>
      candidatesIn(
        samples.map((value) => gain * value),
        gain * 2 ** -15,
      ).find(({ score }) => score > 100).features,
  );
  expect(quiet).toEqual(loud.map((value) => expect.closeTo(value, 2)));
});

test("gives every candidate the features that the network takes, all finite, for any length and any mix of silence and extremes", () => {
  const stretch = fc.tuple(
    fc.integer({ min: 1, max: 900 }),
    fc.constantFrom(0, 0, 2 ** -15, 0.01, 1),
    fc.boolean(),
  );
  let seen = 0;
  const property = fc.property(fc.array(stretch, { minLength: 1, maxLength: 8 }), (stretches) => {
    const { normal } = seededRandom(4);
    const samples = stretches.flatMap(([length, size, steady]) => [
      ...generate(length, () => size * (steady ? 1 : normal())),
    ]);
    for (const { features } of candidatesIn(Float64Array.from(samples))) {
      expect(features.filter(Number.isFinite)).toHaveLength(FEATURE_NAMES.length);
      seen++;
    }
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
  expect(seen).toBeGreaterThan(100);
});
