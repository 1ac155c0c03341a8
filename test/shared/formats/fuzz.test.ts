/** Seeded mutations of every text format. Each is read, or refused in words; what is read can be used. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../../main/delivery/catalogue/read-table.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { accountOf, parseAlarmFile } from "../../../shared/formats/alarm-file.ts";
import { alarmsFromLabels } from "../../../shared/formats/alarm-labels.ts";
import { parseLabels } from "../../../shared/formats/labels.ts";
import { parseTemplateSet } from "../../../shared/formats/template-set-file.ts";
import { decodeText } from "../../../shared/formats/text.ts";
import { parseTrackList } from "../../../shared/formats/track-list.ts";
import { mutated, RUNS, SEED } from "../../support/fuzzing.ts";
import { EDITED_ALARM_FILE } from "./edited-alarm-file.ts";

const side = { fileName: "a.wav", sampleRate: 48_000, channels: 2, frames: 48_000 * 600 };
const fixture = (name) => readFileSync(join(import.meta.dirname, "../../fixtures/version-1", name), "utf8");
const textOf = (bytes) => decodeText(bytes).text;
const ODD_VALUES = [
  "-1",
  "0",
  "1e999",
  "1e-999",
  "99999999999999999999",
  "0.5",
  "null",
  '""',
  "[]",
  "{}",
  "NaN",
];

function expectInside(spans, frames) {
  expect(
    spans.filter(
      ({ start, end = start + 1 }) =>
        !(Number.isInteger(start) && start >= 0 && end > start && end <= frames),
    ),
  ).toEqual([]);
}

const FORMATS = {
  labels: [
    "1.000000\t1.001000\tclick L\n\\\t100\t200\n2,5\t2,5\tCafé ch2\n",
    (bytes) => expectInside(alarmsFromLabels("f", parseLabels("f", textOf(bytes)), side).alarms, side.frames),
  ],
  "cue sheet": [
    'REM DATE 1959\nFILE "a.wav" WAVE\n TRACK 01 AUDIO\n  TITLE "Été"\n  INDEX 01 00:00:00\n TRACK 02 AUDIO\n  INDEX 00 03:10:00\n  INDEX 01 03:12:74\n',
    (bytes) => expectInside(parseTrackList("f", bytes, side).tracks, side.frames),
  ],
  "catalogue CSV": [
    'sep=;\nBox 4\n\nFile name;Title;Date\na.wav;"Été; ""live""";1959\nb.wav;"two\nlines";\n',
    (bytes) => readTable("f", bytes, {}),
  ],
  "alarm file": [
    fixture("kalman.alarms.json"),
    (bytes) => {
      const { alarms, master } = parseAlarmFile("f", textOf(bytes));
      expectInside(alarms, master.frames);
    },
  ],
  "alarm file with edits": [
    EDITED_ALARM_FILE,
    (bytes) => {
      const file = parseAlarmFile("f", textOf(bytes));
      const account = accountOf(file, "as it was edited");
      const marked = [...account.alarmsIn({ start: 0, end: Infinity }), ...account.marks.rescans.all];
      expectInside([...marked, ...account.marks.protections.all], file.master.frames);
      for (const { recipe } of marked) expect(account.recipe(recipe).revision).toBe(1);
    },
  ],
  "template set": [
    fixture("templates.json"),
    (bytes) =>
      expect(
        parseTemplateSet("f", textOf(bytes))
          .templates.flatMap(({ samples }) => samples)
          .every(Number.isFinite),
      ).toBe(true),
  ],
};

/** Changed bytes mostly break the syntax. A changed number reaches the checks behind it. */
function withOddValue(text, random) {
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];
  const { 0: number, index } = pick([...text.matchAll(/(?<=[\s:])\d[\d.]*/g)]);
  return Buffer.from(text.slice(0, index) + pick(ODD_VALUES) + text.slice(index + number.length));
}

test.each(Object.keys(FORMATS))("a mutated %s is read, or refused by name", async (format) => {
  const [text, read] = FORMATS[format];
  await read(Buffer.from(text));
  const random = seededRandom(SEED);
  let refused = 0;
  for (let run = 0; run < RUNS; run++) {
    try {
      await read(
        run % 2
          ? withOddValue(text, random)
          : mutated(Buffer.from(text, run % 8 ? "utf8" : "utf16le"), random),
      );
    } catch (error) {
      if (!(error instanceof RunoutError)) throw error;
      expect(error.message).toMatch(/^f[:,] /);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});

test.each([
  ["spaces", `1${" ".repeat(1e6)}x`],
  ["digits", `${"1".repeat(1e6)}x`],
  ["quotes", `1\t2\t${'"'.repeat(1e6 + 1)}`],
])("a line of a million %s does not stall the label parser", (kind, line) => {
  const parse = () => parseLabels("f", line);
  if (kind === "quotes") expect(parse()).toHaveLength(1);
  else expect(parse).toThrow("is not a label");
});
