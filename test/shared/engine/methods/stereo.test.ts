import { expect, test } from "vitest";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import {
  arProcess,
  chord,
  differences,
  improvementDb,
  INT24,
  personAlarm,
  quantised,
  withClicks,
} from "../../../support/signals.ts";

const restore = (channels, settings = {}, alarms?) =>
  restoreInMemory(
    { sampleRate: 48_000, channels, sampleFormat: INT24 },
    { method: "stereo", settings, alarms },
  );

/** Noise that its own past barely predicts, but that reaches the right channel three samples before the left. */
const source = arProcess([0.5], 20_003);
const [left, right] = [source.slice(0, -3), source.slice(3)].map((samples, seed) => {
  const hiss = arProcess([], samples.length, { seed: seed + 2, deviation: 1e-4 });
  return quantised(
    samples.map((value, t) => value + hiss[t]),
    24,
  );
});

test.each([10, 256])("at repair order %i, a sound channel fills the other's gap", async (repairOrder) => {
  const damaged = withClicks(left, [9000]);
  const gain = async (vector) => {
    const { channels } = await restore([damaged, right], { vector, repairOrder }, [
      personAlarm(0, 9000, 9012),
    ]);
    expect(differences(channels[1], right)).toEqual([]);
    return improvementDb(left, damaged, channels[0]);
  };
  expect(await gain(true)).toBeGreaterThan((await gain(false)) + 15);
});

test("a click under the music is found with the other channel's help, and not without", async () => {
  const pair = [withClicks(left, [9000], { size: 0.005 }), right];
  const found = async (vector) =>
    (await restore(pair, { vector, bidirectional: false })).alarms.filter(
      ({ start }) => Math.abs(start - 9000) < 5,
    );
  expect(await found(true)).toMatchObject([{ channel: 0 }]);
  expect(await found(false)).toEqual([]);
});

test("five channels are restored as two pairs and one alone", async () => {
  const channels = [0, 1, 2, 3, 4].map((seed) =>
    quantised(withClicks(chord(0.25, { seed }), [3000 + 900 * seed]), 24),
  );
  const together = (await restore(channels)).channels;
  const groups = [channels.slice(0, 2), channels.slice(2, 4), channels.slice(4)];
  const apart = (await Promise.all(groups.map((group) => restore(group)))).flatMap(
    (result) => result.channels,
  );
  expect(together.map((samples, k) => differences(samples, apart[k]).length)).toEqual([0, 0, 0, 0, 0]);
  expect(together.every((samples, k) => differences(samples, channels[k]).length > 0)).toBe(true);
});

test("a person's long alarm, and one at the file's edge, are repaired", async () => {
  const clean = [1, 2].map((seed) => quantised(chord(0.4, { seed }), 24));
  const damaged = clean[0].slice().fill(0.5, 0, 20).fill(0.5, 9000, 10_000);
  const { channels } = await restore([damaged, clean[1]], {}, [
    personAlarm(0, 0, 20),
    personAlarm(0, 9000, 10_000),
  ]);
  expect(improvementDb(clean[0], damaged, channels[0], 0, 20)).toBeGreaterThan(25);
  expect(improvementDb(clean[0], damaged, channels[0], 9000, 10_000)).toBeGreaterThan(25);
});
