/** `lsar`, `double-threshold` and `warped` against their equations. */
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { findMethod } from "../../../../shared/engine/methods/index.ts";
import { resolveSettings } from "../../../../shared/engine/basics/settings.ts";
import { directErrors } from "../../../support/direct-prediction.ts";
import { chord, improvementDb, withClicks } from "../../../support/signals.ts";

const sampleRate = 48_000;
const CLICKS = [1500, 2395, 3000, 3030, 4700];
const clean = chord(0.15, { hiss: 0.002 });
const clicked = withClicks(clean, CLICKS, { size: 0.1, ms: 0.1, hertz: 20_000 });
const SMALL = { order: 12, blockMs: 10, joinMs: 0, threshold: 5 };
const inSamples = { order: 12, cellLength: 480 };

function detect(name, settings, samples = clicked, start = 0) {
  const method = findMethod(name);
  const block = { sampleRate, start, quantum: 2 ** -31, channels: [samples] };
  return method.detect(block, resolveSettings(method, settings), null);
}

const positionsWhere = (holds) => [...clicked.keys()].slice(480, -480).filter(holds);
const covers = (alarms, t) => alarms.some(({ start, end }) => start <= t && t < end);

function expectAlarmed(alarms, holds) {
  expect(CLICKS.filter((t) => !covers(alarms, t))).toEqual([]);
  expect(positionsWhere((t) => covers(alarms, t))).toEqual(positionsWhere(holds));
}

test("lsar alarms the errors above the threshold, and its extension either side", () => {
  const { forward } = directErrors(clicked, inSamples);
  const alarms = detect("lsar", { ...SMALL, refit: false });
  expectAlarmed(alarms, (t) => forward.subarray(t - 2, t + 3).some((error) => error > 5));
  for (const { start, end, score } of alarms)
    expect(score).toBeCloseTo(Math.max(...forward.subarray(start, end)), 3);
});

test("lsar joins large errors across as many small ones as it is told", () => {
  const { forward } = directErrors(clicked, inSamples);
  const large = positionsWhere((t) => forward[t] > 5);
  const alarms = detect("lsar", { ...SMALL, refit: false, joinMs: 0.5, extensionMs: 0 });
  expectAlarmed(alarms, (t) => large.some((a) => large.some((b) => a <= t && t <= b && b - a <= 25)));
});

test("double-threshold alarms the errors that reach a high one without falling below the low threshold", () => {
  const { forward } = directErrors(clicked, inSamples);
  const reaches = (t, step) => forward[t] > 5 || (forward[t] > 2.5 && reaches(t + step, step));
  const alarms = detect("double-threshold", { ...SMALL, passes: 1 });
  expectAlarmed(alarms, (t) => reaches(t, 1) || reaches(t, -1));
  expect(positionsWhere((t) => covers(alarms, t) && forward[t] < 5)).not.toEqual([]);
});

test.each([false, true])("warped alarms the large warped errors, with time reversal %s", (timeReversed) => {
  const { forward, backward } = directErrors(clicked, { ...inSamples, warping: -0.4 });
  const alarms = detect("warped", { ...SMALL, refit: false, warping: -0.4, extensionMs: 0, timeReversed });
  expectAlarmed(alarms, (t) => forward[t] > 5 && (!timeReversed || backward[t] > 5));
});

test("in both directions, double-threshold drops the tail that the filter gives a click", () => {
  const spiked = clean.with(3000, 0.9);
  const alarmOf = (bidirectional) =>
    detect("double-threshold", { bidirectional }, spiked).find((alarm) => covers([alarm], 3000));
  expect(alarmOf(false).end).toBeGreaterThan(3010);
  expect(alarmOf(true)).toMatchObject({ start: 2998, end: 3003 });
});

test("a second pass finds a faint click that a loud one hid", () => {
  const input = withClicks(withClicks(chord(0.15), [3000], { size: 0.9 }), [3150], { size: 0.004 });
  const isFound = (passes) => covers(detect("double-threshold", { passes }, input), 3150);
  expect([isFound(1), isFound(2)]).toEqual([false, true]);
});

describe.each([
  ["lsar", {}],
  ["warped", {}],
  ["double-threshold", {}],
  ["double-threshold", { bidirectional: true, passes: 3 }],
])("%s %j", (name, settings) => {
  const restore = (samples, rate = sampleRate) =>
    restoreInMemory({ sampleRate: rate, channels: [samples] }, { method: name, settings });

  test("given its context, a cut block has the whole master's alarms", () => {
    const method = findMethod(name);
    const context = Math.ceil(48 * method.contextMs(resolveSettings(method, settings), sampleRate));
    const [from, cut] = [context + 777, 777];
    const clicks = Array.from({ length: 8 }, (_, i) => from + 431 * i);
    const master = withClicks(chord((2 * from + 4000) / sampleRate), clicks, { size: 0.05 });
    const wanted = (alarms, shift) =>
      alarms
        .map(({ start, end, score }) => [start + shift, end + shift, score.toFixed(4)])
        .filter(([start, end]) => end > from && start < from + 4000);
    const whole = wanted(detect(name, settings, master), 0);
    expect(whole.length).toBeGreaterThanOrEqual(clicks.length);
    expect(wanted(detect(name, settings, master.slice(cut, -cut), cut), cut)).toEqual(whole);
  });

  test.each([0, 3, -4, -1])("finds a click at sample %d", (offset) => {
    const position = (offset + clean.length) % clean.length;
    expect(covers(detect(name, settings, clean.with(position, 0.9)), position)).toBe(true);
  });

  test.each([44_100, 96_000, 192_000])("lowers a short click by 15 dB at %d Hz", async (rate) => {
    const reference = chord(0.15, { sampleRate: rate });
    const input = withClicks(reference, [Math.round(0.07 * rate)], { sampleRate: rate, ms: 0.1 });
    expect(improvementDb(reference, input, (await restore(input, rate)).channels[0])).toBeGreaterThan(15);
  });

  test("raises no alarm in heavy hiss", () => {
    expect(detect(name, settings, chord(0.5, { hiss: 0.2 }))).toEqual([]);
  });

  test("dense crackle does not chain into one long alarm", () => {
    const random = seededRandom(3);
    const positions = Array.from({ length: 30 }, (_, i) => 2400 + 14 * i + Math.floor(4 * random.uniform()));
    const crackle = withClicks(clean, [...positions, 5000], { ms: 0.05 });
    const alarms = detect(name, { ...settings, longestAlarmMs: 1 }, crackle);
    expect(covers(alarms, 5000)).toBe(true);
    expect(alarms.filter(({ start, end }) => end - start > 48 + 4)).toEqual([]);
  });
});
