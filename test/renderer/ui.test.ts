import { expect, test } from "vitest";
import { asFileName, joinPath, splitPath } from "../../renderer/host/paths.ts";
import { factsOf } from "../../renderer/ui/tables/facts-of.ts";
import { formatBytes, formatLength, formatRoughly } from "../../renderer/ui/format.ts";
import { fittingColumns, rowAfterKey } from "../../renderer/ui/tables/grid-layout.ts";
import { briefly } from "../../renderer/ui/messages.ts";
import { fitPassage } from "../../renderer/library/restoring/fit-passage.ts";
import { formatSpanLength } from "../../renderer/waveform/axes.ts";
import { formatPart } from "../../renderer/workshop/wording.ts";
import { MAIN_SETTINGS } from "../../shared/contract/parameters.ts";
import { SHIPPED_PRESETS } from "../../shared/contract/shipped-presets.ts";

test.each([
  ["/mnt/box 1/side A.wav: the disk is full: free 2 GB.", "side A.wav: the disk is full: free 2 GB."],
  ["C:\\78s\\b.flac: it is missing.", "b.flac: it is missing."],
  ["side a.wav: it is missing.", "side a.wav: it is missing."],
  ["there is nothing to undo.", "There is nothing to undo."],
])("%s is shown as %s", (message, shown) => expect(briefly(message)).toBe(shown));

test("rounding carries into the next unit", () => {
  expect([59.6, 187, 3599.7].map(formatLength)).toEqual(["1:00", "3:07", "1:00:00"]);
  expect([0.1, 59.6, 3599].map(formatRoughly)).toEqual(["1 s", "1 min", "1 h 0 min"]);
  expect([0, 999_600, 5.25e9].map(formatBytes)).toEqual(["0 bytes", "1 MB", "5.25 GB"]);
});

test("parts of a whole add up to no more than it, and a short span does not last 0.0 s", () => {
  expect([177 / 200, 23 / 200, 2 / 3, 0.29, 1].map(formatPart)).toEqual([
    "88.5 %",
    "11.5 %",
    "66.6 %",
    "29 %",
    "100 %",
  ]);
  expect([48, 384_000].map((frames) => formatSpanLength(frames, 48_000))).toEqual(["1.00 ms", "8.0 s"]);
});

test.each([
  [[5999, 6000], 6000, [5500, 6000]],
  [[5999, 6000], 60_000, [5999, 6499]],
  [[1000, 1001], 60_000, [501, 1001]],
  [[1000, 50_000], 60_000, [20_000, 50_000]],
  [[2000, 50_000], 60_000, [2000, 32_000]],
  [[2000, 3000], 60_000, [2000, 3000]],
  [[10, 20], 300, [0, 300]],
])("the passage %j of %i ms is previewed as %j", ([start, end], frames, fitted) => {
  const passage = fitPassage(
    { start, end },
    { start: 1000, end: 6000 },
    { frames, sampleRate: 1000, channels: 1 },
  );
  expect([passage.start, passage.end]).toEqual(fitted);
});

test("a shipped preset changes no setting that the form hides", () => {
  const changed = SHIPPED_PRESETS.flatMap(({ settings }) => Object.keys(settings));
  expect(MAIN_SETTINGS).toEqual(expect.arrayContaining(changed));
});

test("paths split and join on both kinds of system", () => {
  for (const [folder, name, path] of [
    ["/", "a", "/a"],
    ["/a", "b\\c", "/a/b\\c"],
    ["C:\\", "a", "C:\\a"],
    ["\\\\nas\\x", "a", "\\\\nas\\x\\a"],
  ]) {
    expect(splitPath(path)).toEqual({ folder, name });
    expect(joinPath(folder, name)).toBe(path);
  }
  expect(asFileName("../78s: A/B?")).toBe("_.-78s- A-B-");
});

test("a narrow table loses its most spare columns first, and never the others", () => {
  const columns = [{ width: 100 }, { width: 50, spare: 2 }, { width: 60, spare: 1 }];
  const widths = (room) => fittingColumns(columns, room).map(({ width }) => width);
  expect([210, 209, 10].map(widths)).toEqual([[100, 50, 60], [100, 60], [100]]);
});

test("keys keep the cursor inside the table", () => {
  const after = (key) => rowAfterKey(key, 95, 100, 20);
  expect(["ArrowUp", "PageDown", "Home", "a"].map(after)).toEqual([94, 99, 0, undefined]);
  expect(rowAfterKey("End", -1, 100, 20)).toBe(99);
});

test("nested metadata becomes labelled text", () => {
  const metadata = {
    tags: { title: "Vega", artist: "" },
    bext: { originationDate: "1931" },
    markers: [{}, {}],
  };
  expect(factsOf(metadata)).toEqual([
    ["Title", "Vega"],
    ["Origination date", "1931"],
    ["Markers", "2"],
  ]);
});
