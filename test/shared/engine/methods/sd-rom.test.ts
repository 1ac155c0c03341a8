import { describe, expect, test } from "vitest";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { withRandomImpulses } from "../../../../shared/evaluation/random-impulses.ts";
import { chord, differences, improvementDb, personAlarm, withClicks } from "../../../support/signals.ts";

const restore = (samples, settings = {}, alarms?, sampleRate = 48_000) =>
  restoreInMemory({ sampleRate, channels: [samples] }, { method: "sd-rom", settings, alarms });

/** Equations 2 to 5, in the paper's one pass, which judges no sample without a whole window. */
function directSdRom(x, steps, recursive) {
  const y = x.slice();
  const side = steps.length;
  for (let n = side; n < x.length - side; n++) {
    const w = [...(recursive ? y : x).slice(n - side, n), ...x.slice(n + 1, n + side + 1)];
    const r = w.sort((a, b) => a - b);
    const mu = (r[side - 1] + r[side]) / 2;
    const d = steps.map((_, i) => (x[n] <= mu ? r[i] - x[n] : x[n] - r.at(-1 - i)));
    if (d.some((difference, i) => 128 * difference > steps[i])) y[n] = mu;
  }
  return y;
}

describe.each([
  [5, [4, 12]],
  [7, [6, 8, 14]],
  [9, [8, 10, 14, 16]],
])("window %d", (window, steps) => {
  test.each([false, true])(
    "equals the paper's filter across segments, with recursion %s",
    async (recursive) => {
      const sampleRate = 3000;
      const { damaged: input } = withRandomImpulses(chord(0.5), 0.1, window);
      const expected = directSdRom(input, steps, recursive);
      expect(differences(input, expected).length).toBeGreaterThan(1000);
      const { channels } = await restore(input, { window, recursive }, undefined, sampleRate);
      const isInside = (t) => t >= steps.length && t < input.length - steps.length;
      expect(differences(channels[0], expected).filter(isInside)).toEqual([]);
    },
  );
});

test("the thresholds count 8-bit steps: 4 beyond every neighbour, 12 beyond the second", async () => {
  const filtered = async (steps) => {
    const { channels } = await restore(Float64Array.from(steps, (step) => step / 128));
    return 128 * channels[0][2];
  };
  expect(await filtered([0, 1, 7, 2, 3])).toBe(7);
  expect(await filtered([0, 1, 8, 2, 3])).toBe(1.5);
  expect(await filtered([0, 1, 14, 50, 2])).toBe(14);
  expect(await filtered([0, 1, 15, 50, 2])).toBe(1.5);
});

test("at either end, a spike is an impulse and a steep slope is not", async () => {
  const slope = Float64Array.from({ length: 12 }, (_, t) => 0.05 * t - 0.3);
  expect((await restore(slope)).alarms).toEqual([]);
  const spiked = slope.with(0, 0.9).with(11, -0.9);
  expect(differences(spiked, (await restore(spiked)).channels[0])).toEqual([0, 11]);
});

test("stored alarms give the same repair, and a disabled one keeps its sample", async () => {
  const input = chord(0.1).with(1000, 0.9).with(1001, 0.8).with(3000, -0.9);
  const { channels, alarms } = await restore(input, { recursive: true });
  expect(differences(input, channels[0])).toEqual([1000, 1001, 3000]);
  const again = await restore(
    input,
    { recursive: true },
    alarms.with(1, { ...alarms[1], state: "disabled" }),
  );
  expect(differences(channels[0], again.channels[0])).toEqual([3000]);
});

test.each([0.1, 1, 10])("a person's alarm of %d ms removes the click in it", async (ms) => {
  const clean = chord(0.4);
  const input = withClicks(clean, [9000], { ms, hertz: 500 });
  const { channels } = await restore(input, {}, [personAlarm(0, 9000, 9000 + Math.round(48 * ms))]);
  expect(improvementDb(clean, input, channels[0])).toBeGreaterThan(25);
});

test("a person's alarm on the first or last sample takes the mean of the nearest neighbours", async () => {
  const input = Float64Array.of(0.9, 0.125, 0.25, 0.375, 0.5, 0.625, -0.9);
  const { channels } = await restore(input, {}, [personAlarm(0, 0, 1), personAlarm(0, 6, 7)]);
  expect([channels[0][0], channels[0][6]]).toEqual([0.3125, 0.4375]);
});
