import { expect, test } from "vitest";
import { withGate } from "../../../../shared/engine/methods/gate.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { methods } from "../../../../shared/engine/methods/index.ts";
import { addClick, chord, SHAPES, shapeSamples } from "../../../support/grooves.ts";

const sampleRate = 48000;
const music = chord(5);
for (const at of [2.3, 2.6])
  addClick(music, Math.round(at * sampleRate), shapeSamples(SHAPES.doublet, sampleRate), 0.2);

/** Raises an alarm of 10 ms every 100 ms of the master, the first of each second across its start. */
const trigger = withGate({
  parameters: {},
  contextMs: () => 20,
  detect: ({ start, channels }) =>
    Array.from({ length: 49 }, (_, i) => 4800 * (i + 1) - 240 - start)
      .filter((at) => at >= 0 && at + 480 <= channels[0].length)
      .map((at) => ({ channel: 0, start: at, end: at + 480 })),
});

/** The starts of the alarms that touch a span, found as the pipeline would find them. */
function alarmsIn(start, end, settings) {
  const context = 48 * trigger.contextMs(settings, sampleRate);
  const first = Math.max(0, start - context);
  const block = {
    sampleRate,
    start: first,
    quantum: 2 ** -23,
    channels: [music.subarray(first, end + context)],
  };
  const starts = trigger.detect(block, settings).map((alarm) => alarm.start + first);
  return starts.filter((at) => at + 480 > start && at < end);
}

const on = { gate: true, gateThreshold: 0.5 };

test("only the alarms that touch a damaged second pass", () => {
  expect(alarmsIn(0, music.length, on)).toEqual(Array.from({ length: 11 }, (_, i) => 96000 - 240 + 4800 * i));
});

test("with the gate off, or its threshold at 0, every alarm passes", () => {
  expect(alarmsIn(0, music.length, { ...on, gate: false })).toHaveLength(49);
  expect(alarmsIn(0, music.length, { ...on, gateThreshold: 0 })).toHaveLength(49);
  expect(trigger.contextMs({ gate: false }, sampleRate)).toBe(20);
});

test("where the master is cut makes no difference", () => {
  const pieces = Array.from({ length: 24 }, (_, i) => alarmsIn(10000 * i, 10000 * (i + 1), on));
  expect([...new Set(pieces.flat())]).toEqual(alarmsIn(0, music.length, on));
});

test("every method has the gate, switched off", () => {
  for (const { parameters } of methods) expect(parameters.gate.default).toBe(false);
});

test("an oversensitive method leaves the clean seconds bit-exact once it is gated", async () => {
  const changedSeconds = async (gate) => {
    const clip = { sampleRate, channels: [music] };
    const { channels } = await restoreInMemory(clip, {
      method: "kalman",
      settings: { gate, sensitivity: methods[0].parameters.sensitivity.max },
    });
    const isChanged = (second) =>
      channels[0]
        .subarray(second * sampleRate + 200, (second + 1) * sampleRate - 200)
        .some((x, n) => x !== music[second * sampleRate + 200 + n]);
    return [0, 1, 2, 3, 4].filter(isChanged);
  };
  expect(await changedSeconds("off")).toEqual([0, 1, 2, 3, 4]);
  expect(await changedSeconds("on")).toEqual([2]);
});
