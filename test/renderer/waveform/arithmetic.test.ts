import fc from "fast-check";
import { expect, test } from "vitest";
import { tileOfSamples } from "../../../main/pictures/peak-tile.ts";
import { adjustment, splitting } from "../../../renderer/editor/alarms/alarm-edits.ts";
import { passes } from "../../../renderer/waveform/alarm-filter.ts";
import { AlarmTable } from "../../../renderer/waveform/alarm-table.ts";
import { formatPosition, frequencyTicks, parsePosition, timeTicks } from "../../../renderer/waveform/axes.ts";
import { peakColumns, peakLevelFor } from "../../../renderer/waveform/columns.ts";
import { alarmMarks } from "../../../renderer/waveform/drawing/draw-alarms.ts";
import { ribbonMarks } from "../../../renderer/waveform/drawing/draw-damage.ts";
import { LOOKS, nameOf, parseLook } from "../../../renderer/waveform/spectrum-look.ts";
import { xOf, zoomed } from "../../../renderer/waveform/view.ts";
import { axisOf } from "../../../shared/contract/frequency-axis.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";

const seeded = { seed: 3, numRuns: 50 };
const alarm = (id, start, end, more) => ({
  id,
  channel: 0,
  start,
  end,
  score: 5,
  origin: "method",
  state: "active",
  ...more,
});

test("zooming keeps the anchor in place, and the view inside the recording", () => {
  const view = { start: 1000, end: 3000 };
  expect(xOf(1500, zoomed(view, 7, 1500, 10_000), 800)).toBeCloseTo(200);
  expect(zoomed(view, 1e-9, 1500, 10_000)).toEqual({ start: 0, end: 10_000 });
  expect(zoomed({ start: 0, end: 5 }, 4, 2, 5)).toEqual({ start: 0, end: 5 });
});

test("a written position reads back, and what is no time does not", () => {
  fc.assert(
    fc.property(
      fc.nat(20_000_000),
      (ms) => parsePosition(formatPosition(48 * ms, 48_000), 48_000) === 48 * ms,
    ),
    seeded,
  );
  expect(formatPosition(59.9999 * 48_000, 48_000)).toBe("1:00.000");
  expect([" 1:02,5 ", "62.5", "", "1:", "-3"].map((text) => parsePosition(text, 10))).toEqual([
    625,
    625,
    undefined,
    undefined,
    undefined,
  ]);
});

test.each([16, 1000, 96_000, 172_800_000])("the ruler over %i frames has a few distinct labels", (end) => {
  const labels = timeTicks({ start: 0, end }, 96_000, 1000).flatMap(({ label }) => label ?? []);
  expect(new Set(labels).size).toBe(labels.length);
  expect(labels.length).toBeGreaterThanOrEqual(4);
  expect(labels.length).toBeLessThanOrEqual(11);
});

test("a click of one sample shows at its place at every zoom, in the original only", async () => {
  const samples = new Float64Array(100_000);
  samples[40_001] = 0.5;
  const source = memorySource({ sampleRate: 8000, channels: [samples] });
  const patches = () => [{ channel: 0, start: 40_001, samples: Float64Array.of(0) }];
  const views = fc.record({
    start: fc.integer({ min: 0, max: 39_000 }),
    end: fc.integer({ min: 41_000, max: 100_000 }),
  });
  const property = fc.asyncProperty(views, async (view) => {
    const level = peakLevelFor((view.end - view.start) / 300);
    const count = Math.ceil(view.end / 2048 / 4 ** level);
    const tiles = await Promise.all(
      Array.from({ length: count }, (_, index) =>
        tileOfSamples(source, { patchesIn: patches }, level, index),
      ),
    );
    const columns = peakColumns({ get: (_, index) => tiles[index], peek: () => undefined }, 0, view, 300);
    expect(columns.filter((value) => value !== 0)).toEqual(Float32Array.of(0.5));
    expect(Math.abs((columns.indexOf(0.5) - 1) / 4 - xOf(40_001, view, 300))).toBeLessThan(2);
  });
  await fc.assert(property, seeded);
});

test("an edited table holds what a plain list would", () => {
  const alarms = fc
    .uniqueArray(fc.tuple(fc.nat(30), fc.nat(500), fc.nat(80)), { selector: ([id]) => id })
    .map((rows) => rows.map(([id, start, length]) => alarm(id, start, start + 1 + length)));
  const property = fc.property(alarms, alarms, fc.array(fc.nat(30)), (before, changed, removed) => {
    const table = new AlarmTable().edited(before, []).edited(changed, removed);
    const kept = before.filter(({ id }) => !removed.includes(id) && !changed.some((each) => each.id === id));
    const byId = (a, b) => a.id - b.id;
    const expected = [...kept, ...changed].filter(({ start, end }) => start < 300 && end > 200);
    expect(table.touching({ start: 200, end: 300 }).sort(byId)).toEqual(expected.sort(byId));
  });
  fc.assert(property, seeded);
});

test("alarms sort by length, severity and confidence, and the worst in a column is the one drawn", () => {
  const alarms = [
    alarm(1, 0, 3, { score: 50 }),
    alarm(2, 4, 9, { confidence: 0.2 }),
    alarm(3, 50, 54, { score: 12, confidence: 0.9 }),
  ];
  const table = new AlarmTable().edited(alarms, []);
  expect(["length", "severity", "confidence"].map((order) => table.sortedIds(order, true))).toEqual([
    [2, 3, 1],
    [1, 3, 2],
    [3, 2, 1],
  ]);
  const marks = (...protections) => [
    ...alarmMarks(table, 1, { start: 0, end: 100 }, 4, table.unrepaired(protections)),
  ];
  expect(marks({ channel: 0, start: 54, end: 60 }, { channel: 1, start: 0, end: 100 })).toEqual([8, 0, 6, 0]);
  // An alarm that reaches into a protection is drawn as a disabled one is.
  expect(marks({ channel: 0, start: 53, end: 60 })).toEqual([8, 0, 2, 0]);
});

test("crackle hides no click and no other damage, and is counted and listed apart", () => {
  const alarms = [alarm(1, 0, 100, { kind: "crackle" }), alarm(2, 30, 32), alarm(3, 60, 70, { kind: "gap" })];
  const table = new AlarmTable().edited(alarms, []);
  const drawn = (marksOf) => [...marksOf(table, 1, { start: 0, end: 100 }, 4, table.unrepaired([]))];
  expect(drawn(alarmMarks)).toEqual([0, 4, 0, 0]);
  expect(drawn(ribbonMarks)).toEqual([3, 3, 11, 3]);
  expect(table.counts).toMatchObject({ click: 1, crackle: 1, gap: 1, burst: 0 });
  expect(table.sortedIds("length", true, ({ kind }) => !kind)).toEqual([2]);
  expect(table.sortedIds("length", true)).toEqual([1, 3, 2]);
});

test("adjusted alarms keep a length and stay inside the recording", () => {
  const alarms = [alarm(1, 5, 10), alarm(2, 90, 91)];
  expect(adjustment(alarms, "whole", 50, 100)).toEqual([{ action: "move", ids: [1, 2], by: 9 }]);
  expect(adjustment(alarms, "start", 50, 100)).toEqual([{ action: "resize", ids: [1], start: 9 }]);
  expect(splitting(alarms, 6)).toEqual([{ action: "split", ids: [1], at: 6 }]);
  expect(splitting(alarms, 50)).toEqual([{ action: "split", ids: [1], at: 7 }]);
});

test("a filter takes lengths and confidences as the list writes them", () => {
  const alarms = [
    alarm(1, 0, 44, { confidence: 0.9 }),
    alarm(2, 100, 145, { confidence: 0.596, channel: 1 }),
    alarm(3, 200, 4200, { kind: "gap", state: "disabled" }),
  ];
  const table = new AlarmTable().edited(alarms, []);
  const listed = (filter) => table.sortedIds("time", false, (each) => passes(each, filter, 44_100));
  expect(listed({ leastMs: 1, mostMs: 1 })).toEqual([1]);
  expect(listed({ leastPercent: 60, mostPercent: 90 })).toEqual([1, 2]);
  expect(listed({ leastPercent: 0 })).toEqual([1, 2]);
  expect(listed({ channel: 0, state: "active" })).toEqual([1]);
  expect(listed({ kind: "click", leastMs: 1.01 })).toEqual([2]);
});

test("each frequency scale is labelled in round figures", () => {
  const labels = (look) => frequencyTicks(axisOf(48_000, look), 130).map(({ label }) => label);
  expect(labels(LOOKS.standard)).toEqual(["1 kHz", "5 kHz", "10 kHz", "20 kHz"]);
  expect(labels(LOOKS.hum)).toEqual([50, 100, 150, 200, 250, 300, 350].map((hertz) => `${hertz} Hz`));
  expect(labels(LOOKS.rumble)).toEqual([5, 10, 20, 50, 100].map((hertz) => `${hertz} Hz`));
});

test("a remembered look comes back by name, and a damaged one as the standard", () => {
  expect(nameOf(parseLook(JSON.stringify(LOOKS.hum)))).toBe("hum");
  expect(nameOf({ ...LOOKS.hum, floorDb: -99 })).toBeUndefined();
  for (const text of [
    "",
    "null",
    '{"floorDb":-10,"ceilingDb":-10}',
    '{"scale":"mel","floorDb":-90,"ceilingDb":0}',
  ])
    expect(parseLook(text)).toBe(LOOKS.standard);
});
