import { expect, test } from "vitest";
import { sha256 } from "../../../main/files/checksum.ts";
import { NEWEST_REVISIONS } from "../../../shared/engine/finish/revisions.ts";
import { finishedFingerprint } from "../../../shared/rendition/finish.ts";

const tracks = [0, 1, 2].map((i) => ({ id: i + 1, start: 10_000 * i, end: 10_000 * (i + 1) }));
const printsOf = (settings, more = {}) =>
  tracks.map((track) => {
    const finish = { settings, bypassed: [], trims: [], revisions: NEWEST_REVISIONS, generation: 1, ...more };
    return finishedFingerprint(sha256, "plain", finish, track, { frames: 30_000, sampleRate: 1000 });
  });
const changed = (a, b) => a.map((print, i) => print !== b[i]);
const PLAIN = ["plain", "plain", "plain"];

test("a finish that does nothing to a track leaves its fingerprint", () => {
  expect(printsOf({ speed: "1", curve: "riaa" }, { bypassed: ["curve"] })).toEqual(PLAIN);
  expect(changed(PLAIN, printsOf({ trim: "2-" }))).toEqual([true, false, false]);
  expect(changed(PLAIN, printsOf({}, { trims: [{ trackId: 2, fadeOut: 1 }] }))).toEqual([false, true, false]);
});

test("every value that is heard, and no mere spelling, changes it", () => {
  const base = {
    channels: "left",
    "undo-curve": "nab",
    speed: "2",
    curve: "aes",
    rumble: "20",
    hum: "50",
    hiss: "5",
  };
  const all = { ...base, noise: "0-1", trim: "auto", fade: "1", loudness: "-20" };
  const changes = Object.entries({
    ...{
      channels: "right",
      "undo-curve": "aes",
      speed: "3",
      curve: "nab",
      rumble: "21",
      hum: "60",
      hiss: "6",
    },
    ...{
      noise: "0-2",
      trim: "0",
      fade: "2",
      "fade-in": "0",
      "fade-out": "0",
      loudness: "-21",
      gain: "track",
    },
  });
  const prints = [all, ...changes.map(([name, value]) => ({ ...all, [name]: value }))].map(
    (each) => printsOf(each)[1],
  );
  expect(new Set(prints).size).toBe(prints.length);
  expect(printsOf({ ...all, speed: "156/78" })).toEqual(printsOf(all));
});

test("learning afresh changes it only where something is learned", () => {
  expect(printsOf({ curve: "aes" }, { generation: 2 })).toEqual(printsOf({ curve: "aes" }));
  expect(changed(printsOf({ hiss: "5" }, { generation: 2 }), printsOf({ hiss: "5" }))).toEqual([
    true,
    true,
    true,
  ]);
});
