import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePosition } from "../../renderer/waveform/axes.ts";
import { parseRange } from "../../shared/engine/templates/grooves/ranges.ts";
import { parseLabels } from "../../shared/formats/labels.ts";
import { parseTrackList } from "../../shared/formats/track-list.ts";
import { parseTime } from "../../shared/time.ts";

const side = { fileName: "a.wav", sampleRate: 1000, frames: 10 ** 8 };
const padded = (number, digits = 2) => String(Math.floor(number)).padStart(digits, "0");

test("a time means the same in a label, a track list, a flag and a field, however it is spelled", () => {
  const property = fc.property(fc.nat(10 ** 7), fc.constantFrom(".", ","), (ms, mark) => {
    const [seconds, fraction] = [Math.floor(ms / 1000), mark + padded(ms % 1000, 3)];
    const spellings = [
      `${seconds}`,
      `${Math.floor(seconds / 60)}:${padded(seconds % 60)}`,
      `${padded(seconds / 3600)}:${padded((seconds / 60) % 60)}:${padded(seconds % 60)}`,
    ];
    for (const time of spellings.map((whole) => whole + fraction)) {
      const readings = [
        1000 * parseLabels("f", `${time}\t${time}`)[0].from,
        parseTrackList("f", Buffer.from(`${time}\tTitle`), side).tracks.at(-1).start,
        1000 * parseRange(`${time}-`).from,
        parsePosition(time, 1000),
      ];
      expect(readings.map(Math.round)).toEqual([ms, ms, ms, ms]);
    }
  });
  fc.assert(property, { seed: 12, numRuns: 200 });
});

test.each(["", "1:", ":30", "1:60", "04:01:74", "1:2:3:4", "1.5:30", "-3", "1e999", "1 2", "0x10"])(
  "%j is no time",
  (text) => expect(parseTime(text)).toBeUndefined(),
);
