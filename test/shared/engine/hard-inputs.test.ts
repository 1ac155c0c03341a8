/** Inputs that are known to break declickers: channels, silence, offset, edges, length and rates. */
import { describe, expect, test } from "vitest";
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { methods } from "../../../shared/engine/methods/index.ts";
import { segmentLength } from "../../../shared/engine/pipeline.ts";
import { chord, differences, improvementDb, INT24, quantised, withClicks } from "../../support/signals.ts";

/** How far the error must fall. `sd-rom` replaces a sample by its neighbours' mean, and they are damaged too. */
const LEAST_DB = { "open-loop": 12, lsar: 12, "double-threshold": 12, warped: 12, "sd-rom": 5 };
const LEAST_DB_OF_OTHERS = 15;
/** Here some baselines' alarms cover only a part of the click, as docs/baselines.md says. */
const LEAST_DB_AT_16_KHZ = { "open-loop": 5, "double-threshold": 2, warped: 2 };
const LEAST_DB_OF_LONG_CLICK = { "open-loop": 3, "double-threshold": 6 };
const names = methods.map((method) => method.name);
const CLICKS = [6000, 11_000, 17_500];

const clean = quantised(chord(0.5), 24);
const clicked = quantised(withClicks(clean, CLICKS), 24);
const negated = (samples) => samples.map((value) => 0 - value);
const silence = new Float64Array(clean.length);

describe.each(names)("%s", (method) => {
  async function restore(channels, sampleRate = 48_000) {
    const result = await restoreInMemory({ sampleRate, channels, sampleFormat: INT24 }, { method });
    expect(result.channels.map((samples) => samples.length)).toEqual(
      channels.map((samples) => samples.length),
    );
    expect(result.channels.every((samples) => samples.every(Number.isFinite))).toBe(true);
    return result;
  }

  function expectRestored(reference, damaged, restored, start?, end?, leastDb?) {
    leastDb ??= LEAST_DB[method] ?? LEAST_DB_OF_OTHERS;
    expect(improvementDb(reference, damaged, restored, start, end)).toBeGreaterThan(leastDb);
  }

  test.each([
    ["left = right", clean, clicked],
    ["left = -right", negated(clean), negated(clicked)],
  ])("restores both channels when %s", async (_, rightClean, right) => {
    const { channels } = await restore([clicked, right]);
    expectRestored(clean, clicked, channels[0]);
    expectRestored(rightClean, right, channels[1]);
  });

  test("restores one channel and leaves a dead one dead", async () => {
    const { channels } = await restore([silence, clicked]);
    expect(differences(channels[0], silence)).toEqual([]);
    expectRestored(clean, clicked, channels[1]);
  });

  test("restores each of three channels", async () => {
    const cleans = [1, 2, 3].map((seed) => quantised(chord(0.3, { seed }), 24));
    const inputs = cleans.map((samples, i) => quantised(withClicks(samples, [5000 + 2000 * i]), 24));
    const { channels } = await restore(inputs);
    channels.forEach((samples, i) => expectRestored(cleans[i], inputs[i], samples));
  });

  test("restores music that follows digital silence, and keeps the silence", async () => {
    const afterSilence = (samples) =>
      Float64Array.from([...silence, ...samples.map((x, t) => x * Math.min(1, t / 2000))]);
    const [reference, input] = [clean, clicked].map((samples) => quantised(afterSilence(samples), 24));
    const { channels } = await restore([input]);
    expect(channels[0].subarray(0, silence.length - 48).every((value) => value === 0)).toBe(true);
    expectRestored(reference, input, channels[0]);
  });

  test("restores over a DC offset, with no false click at the file's edges", async () => {
    const [reference, input] = [clean, clicked].map((samples) => samples.map((value) => value + 0.25));
    const { channels, alarms } = await restore([input]);
    expectRestored(reference, input, channels[0]);
    expect(alarms.filter(({ start, end }) => start < 100 || end > input.length - 100)).toEqual([]);
  });

  test.each([0, 0.25])("leaves a constant of %d alone", async (level) => {
    expect((await restore([new Float64Array(9000).fill(level)])).alarms).toEqual([]);
  });

  test.each([0, 1, 7])("processes a file of %d samples", async (length) => {
    await restore([clicked.slice(0, length), clicked.slice(0, length)]);
  });

  test("restores a 50 ms file", async () => {
    const [reference, input] = [clean, clicked].map((samples) => samples.slice(4800, 7200));
    expectRestored(reference, input, (await restore([input])).channels[0]);
  });

  test("leaves NaN and infinity in a float file from spreading", async () => {
    const input = clicked.slice();
    [input[3000], input[14_000]] = [NaN, Infinity];
    const { channels } = await restoreInMemory({ sampleRate: 48_000, channels: [input] }, { method });
    expect(
      channels[0].filter((value, t) => !Number.isFinite(value) && t !== 3000 && t !== 14_000),
    ).toHaveLength(0);
    expectRestored(clean, clicked, channels[0], 5000, 12_000);
  });

  describe("at edges, seams and other rates", () => {
    const covering = (alarms, position) =>
      alarms.filter(({ start, end }) => start <= position && position < end);

    test.each([0, 2, 4, -5, -3, -1])("repairs a click at sample %d once, where it says", async (offset) => {
      const position = (offset + clean.length) % clean.length;
      const input = clean.slice();
      input[position] += 0.5;
      const { channels, alarms } = await restore([input]);
      expect(covering(alarms, position)).toHaveLength(1);
      expectRestored(clean, input, channels[0], position - 200, position + 200);
    });

    test.each([-12, -5, 0, 1])("repairs a click %d samples from a segment boundary once", async (offset) => {
      const sampleRate = 16_000;
      const position = segmentLength({ sampleRate, channels: 1 }) + offset;
      const reference = quantised(chord((1.5 * position) / sampleRate, { sampleRate }), 24);
      const input = quantised(withClicks(reference, [position]), 24);
      const { channels, alarms } = await restore([input], sampleRate);
      expect(covering(alarms, position)).toHaveLength(1);
      expectRestored(
        reference,
        input,
        channels[0],
        position - 200,
        position + 200,
        LEAST_DB_AT_16_KHZ[method],
      );
    });

    test.each([44_100, 96_000, 192_000])("removes the same 1 ms click at %d Hz", async (sampleRate) => {
      // `sd-rom` ranks five samples at any rate, so it is given the spike that it is made for.
      const ms = method === "sd-rom" ? 1000 / sampleRate : 1;
      const reference = quantised(chord(0.4, { sampleRate }), 24);
      const input = quantised(withClicks(reference, [Math.round(0.2 * sampleRate)], { sampleRate, ms }), 24);
      const { channels } = await restore([input], sampleRate);
      expectRestored(reference, input, channels[0], 0, input.length, LEAST_DB_OF_LONG_CLICK[method]);
    });
  });
});
