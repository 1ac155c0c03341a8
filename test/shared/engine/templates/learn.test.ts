import { describe, expect, test } from "vitest";
import { templateSetSchema } from "../../../../shared/contract/template-set.ts";
import { memorySource } from "../../../../shared/engine/in-memory.ts";
import { learnTemplateSet } from "../../../../shared/engine/templates/learn.ts";
import { similarityMatrix } from "../../../../shared/engine/templates/similarity.ts";
import { addClick, chord, groove, hiss, SHAPES, shapeSamples } from "../../../support/grooves.ts";

const recording = (channels, sampleRate = 48000) => ({
  name: "side A.wav",
  audio: memorySource({ sampleRate, channels }),
});

function likeness(samples, shape, sampleRate) {
  const ideal = shapeSamples(shape, sampleRate);
  const pulses = [samples, ideal].map((each) => ({ samples: each, start: 0, end: each.length }));
  return similarityMatrix(pulses, 48000).scores[0];
}

test.each([44100, 192000])(
  "two shapes in a groove at %i Hz become two templates, the commoner first",
  async (sampleRate) => {
    const shapes = [SHAPES.ring, SHAPES.doublet, SHAPES.doublet];
    const { set, warnings } = await learnTemplateSet([
      recording([groove({ clicks: 210, shapes, sampleRate })], sampleRate),
    ]);
    expect(warnings).toEqual([]);
    expect(templateSetSchema.parse(set)).toMatchObject({ name: "side A", sampleRate });
    expect(set.templates.map(({ members }) => members.length)).toEqual([140, 70]);
    expect(likeness(set.templates[0].samples, SHAPES.doublet, sampleRate)).toBeGreaterThan(0.98);
    expect(likeness(set.templates[1].samples, SHAPES.ring, sampleRate)).toBeGreaterThan(0.98);
  },
);

test("an example click keeps its amplitude, its place and its partner, and loses the offset", async () => {
  const left = hiss(48000, 1e-4).map((value) => value + 0.3);
  const right = hiss(48000, 1e-4, 5);
  addClick(left, 24000, [0.1, 0.4, -0.4, -0.1]);
  addClick(right, 24000, [-0.05, -0.2, 0.2, 0.05]);
  const { set } = await learnTemplateSet([recording([left, right])]);
  expect(set.clicks.map(({ channel }) => channel).sort()).toEqual([0, 1]);
  const { samples, partner, start, end, seconds } = set.clicks.find(({ channel }) => channel === 0);
  expect([Math.round(seconds * 48000) + start, end - start, samples.length]).toEqual([24000, 4, 192]);
  expect(samples[start + 1]).toBeCloseTo(0.4, 2);
  expect(partner[start + 1]).toBeCloseTo(-0.2, 2);
  expect(samples[0]).toBeCloseTo(0, 2);
});

test("recordings at different rates pool their clicks at the first one's rate", async () => {
  const recordings = [48000, 96000].map((sampleRate) =>
    recording([groove({ clicks: 30, sampleRate })], sampleRate),
  );
  const { set } = await learnTemplateSet(recordings);
  expect(set.sampleRate).toBe(48000);
  expect(set.templates.map(({ members }) => members.length)).toEqual([60]);
});

test("only the given range is used, and only the strongest clicks are kept", async () => {
  const ranged = { ...recording([groove({ clicks: 100 })]), ranges: [{ from: 0.205, to: 0.505 }] };
  const all = (await learnTemplateSet([ranged])).set.clicks;
  expect(all).toHaveLength(30);
  const strengths = (clicks) => clicks.map(({ strength }) => strength).sort((a, b) => b - a);
  const { set } = await learnTemplateSet([ranged], { mostClicks: 12 });
  expect(strengths(set.clicks)).toEqual(strengths(all).slice(0, 12));
});

test("three clicks give a template and say that they are too few", async () => {
  const { set, warnings } = await learnTemplateSet([recording([groove({ clicks: 3, spacingMs: 300 })])]);
  expect(set.templates.map(({ members }) => members)).toEqual([[0, 1, 2]]);
  expect(warnings.join()).toMatch(/Only 3 clicks.*lowered to 2/);
});

test("clicks laid on digital silence are learned, each once", async () => {
  const samples = new Float64Array(96000);
  for (let at = 1000; at < 95000; at += 2000) addClick(samples, at, shapeSamples(SHAPES.doublet, 48000), 0.3);
  const { set } = await learnTemplateSet([recording([samples])]);
  expect([set.clicks.length, set.templates.length]).toEqual([47, 1]);
});

test("music gives an empty set that is still valid, and says why", async () => {
  const { set, warnings } = await learnTemplateSet([recording([chord(1)])]);
  expect(templateSetSchema.parse(set).templates).toEqual([]);
  expect(warnings.join()).toMatch(/side A\.wav: no silent groove.*No clicks/);
});

describe("the schema refuses a set", async () => {
  const { set } = await learnTemplateSet([recording([groove({ clicks: 12 })])]);
  test.each([
    ["two clicks have the id", (broken) => (broken.clicks[1].id = 0)],
    ["no recording 1", (broken) => (broken.clicks[0].recording = 1)],
    ["within the samples", (broken) => (broken.clicks[0].end = 9000)],
    ["as long as the samples", (broken) => (broken.clicks[0].partner = [1])],
    ["two templates have the id", (broken) => broken.templates.push(broken.templates[0])],
    ["must not be silent", (broken) => broken.templates[0].samples.fill(0)],
    ["at most 20 ms", (broken) => (broken.templates[0].samples = Array(961).fill(1))],
    ["no click 77", (broken) => broken.templates[0].members.push(77)],
    ["end after it starts", (broken) => (broken.source.recordings[0].ranges[0].to = 0)],
  ])("with: %s", (message, damage) => {
    const broken = structuredClone(set);
    damage(broken);
    expect(templateSetSchema.safeParse(broken).error.issues[0].message).toContain(message);
  });
});
