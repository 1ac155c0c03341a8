import { describe, expect, test } from "vitest";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { template } from "../../../../shared/engine/methods/template.ts";
import { learnTemplateSet } from "../../../../shared/engine/templates/learn.ts";
import { errorReductionDb, measureDifference } from "../../../../shared/evaluation/difference.ts";
import { addClick, chord, groove, hiss, joined, SHAPES, shapeSamples } from "../../../support/grooves.ts";

const clip = (samples, sampleRate = 48000) => ({ sampleRate, channels: [samples] });
const leadIn = groove({ clicks: 150, shapes: [SHAPES.doublet, SHAPES.ring] });
const { set } = await learnTemplateSet([{ name: "lead-in.wav", audio: memorySource(clip(leadIn)) }]);

function damaged(music, sampleRate = 48000) {
  const samples = music.slice();
  for (let i = 1; i <= 10; i++) {
    addClick(samples, Math.round((i * samples.length) / 11), shapeSamples(SHAPES.ring, sampleRate), 0.02 * i);
  }
  return samples;
}

test.each([44100, 48000, 96000])(
  "a set learned at 48 kHz matches and removes clicks at %i Hz",
  async (sampleRate) => {
    const music = chord(0.3, { sampleRate });
    const input = damaged(music, sampleRate);
    const { alarms, channels } = await restoreInMemory(clip(input, sampleRate), {
      method: "template",
      templates: set,
    });
    const ring = set.templates.reduce((a, b) => (a.samples.length > b.samples.length ? a : b));
    expect(alarms.filter((alarm) => alarm.template === ring.id)).toHaveLength(10);
    const reduction = errorReductionDb(
      measureDifference([music], [input]),
      measureDifference([music], channels),
    );
    expect(reduction).toBeGreaterThan(25);
  },
);

test("with no set, template learns from the recording's lead-in, and open-loop does not", async () => {
  const side = clip(joined(leadIn, damaged(chord(1))));
  const { alarms, warnings, recipe } = await restoreInMemory(side, { method: "template" });
  expect(warnings).toEqual([]);
  expect(template.study.schema.parse(recipe.study).templates).toHaveLength(2);
  expect(alarms.filter(({ start, origin }) => start > leadIn.length && origin === "template")).toHaveLength(
    10,
  );
  expect((await restoreInMemory(side, { method: "open-loop" })).recipe.study).toEqual({ templates: [] });
});

test("with no groove, or every template disabled, template warns and acts as kalman", async () => {
  const input = clip(damaged(chord(0.3)));
  const { alarms } = await restoreInMemory(input, { method: "kalman" });
  expect(alarms).toHaveLength(10);
  const disabled = { ...set, templates: set.templates.map((each) => ({ ...each, enabled: false })) };
  for (const [templates, warning] of [
    [undefined, /no silent groove/],
    [disabled, /no enabled template/],
  ]) {
    const restored = await restoreInMemory(input, { method: "template", templates });
    expect(restored).toMatchObject({ alarms, warnings: [expect.stringMatching(warning)] });
  }
});

describe("both ends of a parameter work, and differ", () => {
  const input = damaged(joined(chord(0.1), hiss(2400, 5e-4)));
  for (let i = 1; i < 12; i++) addClick(input, 590 * i, [1, -1], 0.001 * i);
  addClick(input, 300, Array(40).fill(0.2));
  const endsOf = (parameter) =>
    parameter.choices ?? (parameter.kind === "switch" ? [false, true] : [parameter.min, parameter.max]);
  test.each(Object.keys(template.parameters))("%s", async (name) => {
    const results = [];
    for (const value of endsOf(template.parameters[name])) {
      const settings = { frontExtensionMs: 0, [name]: value };
      const { channels, alarms } = await restoreInMemory(clip(input), {
        method: "template",
        templates: set,
        settings,
      });
      expect(channels[0].every((sample) => Math.abs(sample) < 1)).toBe(true);
      results.push(JSON.stringify([alarms, [...channels[0]]]));
    }
    expect(new Set(results).size).toBe(2);
  });
});
