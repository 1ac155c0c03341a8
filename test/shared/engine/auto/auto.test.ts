import { describe, expect, test } from "vitest";
import { alarmSchema } from "../../../../shared/contract/alarm.ts";
import { studySchema } from "../../../../shared/engine/auto/study.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import {
  chord,
  differences,
  generate,
  improvementDb,
  INT16,
  INT24,
  personAlarm,
  quantised,
  withClicks,
} from "../../../support/signals.ts";

const CLICKS = [5000, 12_000, 19_000];
const clean = quantised(chord(0.5), 24);
const clicked = quantised(withClicks(clean, CLICKS), 24);

const restore = (samples, request = {}, sampleRate = 48_000) =>
  restoreInMemory({ sampleRate, channels: [samples], sampleFormat: INT24 }, { method: "auto", ...request });

describe("alarms", async () => {
  const found = await restore(clicked);

  test("are one to a click, valid, and confident", () => {
    expect(found.alarms.map(({ start, end }) => CLICKS.filter((t) => start <= t && t < end))).toEqual(
      CLICKS.map((t) => [t]),
    );
    expect(found.alarms.map((alarm) => alarmSchema.parse(alarm).confidence > 0.9)).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("repair identically after being stored", async () => {
    const again = await restore(clicked, { alarms: JSON.parse(JSON.stringify(found.alarms)) });
    expect(differences(again.channels[0], found.channels[0])).toEqual([]);
    expect(studySchema.parse(JSON.parse(JSON.stringify(found.recipe.study)))).toEqual(found.recipe.study);
  });

  test("that are disabled keep their click, and leave distant repairs as they were", async () => {
    const alarms = found.alarms.with(0, { ...found.alarms[0], state: "disabled" });
    const [output] = (await restore(clicked, { alarms })).channels;
    expect(differences(output.subarray(0, 10_000), clicked.subarray(0, 10_000))).toEqual([]);
    expect(differences(output.subarray(10_000), found.channels[0].subarray(10_000))).toEqual([]);
  });

  test.each([
    ["no detail", undefined],
    ["another method's detail", [0.5, 3]],
    ["a pulse far away", [0, 0, 1e9, 96, 3]],
    ["a span too long", [0, -1, 0, 5000, 3]],
    ["an unknown family", [1, 7, 0, 96, 3]],
    ["a level out of range", [0, -1, 0, 12, 400]],
  ])("with %s are interpolated", async (_, detail) => {
    const alarms = [{ ...personAlarm(0, 4999, 5014), detail }, ...found.alarms.slice(1)];
    expect(improvementDb(clean, clicked, (await restore(clicked, { alarms })).channels[0])).toBeGreaterThan(
      30,
    );
  });
});

test("half the depth leaves half of each click", async () => {
  const { channels } = await restore(clicked, { settings: { depth: 50 } });
  expect(improvementDb(clean, clicked, channels[0])).toBeCloseTo(6, 0);
});

test.each([8000, 22_050, 88_200, 384_000])(
  "removes a click at %d Hz, ultrasound and all",
  async (sampleRate) => {
    const reference = quantised(chord(0.4, { sampleRate }), 24);
    const input = reference.slice();
    input[input.length >> 1] += 0.5;
    expect(
      improvementDb(reference, input, (await restore(input, {}, sampleRate)).channels[0]),
    ).toBeGreaterThan(20);
  },
);

test("keeps a thump's alarm within 1 s at 8 kHz", async () => {
  const input = withClicks(chord(3, { sampleRate: 8000 }), [12_000], {
    sampleRate: 8000,
    ms: 150,
    hertz: 20,
  });
  const { alarms } = await restore(input, { settings: { thumps: true } }, 8000);
  const lengths = alarms.filter(({ kind }) => kind === "thump").map(({ start, end }) => end - start);
  expect(lengths.map((length) => length > 800 && length <= 8000)).toEqual([true]);
});

describe("a template set", () => {
  const ring = (hertz) =>
    Array.from(generate(60, (t) => Math.sin((2 * Math.PI * hertz * t) / 48_000) * Math.exp(-t / 12)));
  const clicks = [3000, 11_000].map((hertz, id) => ({ id, samples: [0, ...ring(hertz)], strength: 200 }));
  const template = { id: "t1", enabled: true, samples: ring(11_000), members: [1] };
  const shapesFrom = async (set) =>
    (await restore(clean, { templates: { sampleRate: 48_000, ...set } })).recipe.study.shapes;

  test("with a template disabled is the set without that template and its members", async () => {
    const disabled = await shapesFrom({ clicks, templates: [{ ...template, enabled: false }] });
    expect(disabled).toEqual(await shapesFrom({ clicks: clicks.slice(0, 1), templates: [] }));
    expect(disabled).not.toEqual(await shapesFrom({ clicks, templates: [template] }));
  });

  test("learns from a template that has no example clicks", async () => {
    const added = await shapesFrom({ clicks: [], templates: [{ ...template, members: [] }] });
    expect(added).not.toEqual(await shapesFrom({ clicks: [], templates: [] }));
  });
});

test.each([1e-30, 32_768, 2 ** 31, 1e30])("float samples at a scale of %d stay finite", async (scale) => {
  const input = clicked.map((value) => value * scale);
  const { channels } = await restoreInMemory({ sampleRate: 48_000, channels: [input] }, { method: "auto" });
  expect(
    improvementDb(
      clean,
      clicked,
      channels[0].map((value) => value / scale),
    ),
  ).toBeGreaterThan(scale > 1 && scale < 1e10 ? 30 : -1);
});

test("clusters of loud clicks fall by 23 dB on average", async () => {
  const music = quantised(chord(1), 24);
  const falls = [];
  for (const starts of [
    [20_000, 20_140],
    [20_000, 20_250],
    [20_000, 20_100, 20_230, 20_300],
  ]) {
    for (const ring of [
      { ms: 1.5, hertz: 3000 },
      { ms: 0.6, hertz: 7000 },
      { ms: 0.25, hertz: 15_000 },
    ]) {
      const scratched = quantised(withClicks(music, starts, ring), 24);
      falls.push(improvementDb(music, scratched, (await restore(scratched)).channels[0]));
    }
  }
  expect(falls.reduce((sum, fall) => sum + fall) / falls.length).toBeGreaterThan(23);
});

test("a glaring double click in music with no hiss is not taken for a drum", async () => {
  const music = quantised(chord(1, { hiss: 1e-5 }));
  const scratched = quantised(withClicks(music, [20_000, 20_090], { ms: 0.6, hertz: 15_000 }));
  const clip = { sampleRate: 48_000, channels: [scratched], sampleFormat: INT16 };
  const [restored] = (await restoreInMemory(clip, { method: "auto" })).channels;
  expect(improvementDb(music, scratched, restored)).toBeGreaterThan(12);
});
