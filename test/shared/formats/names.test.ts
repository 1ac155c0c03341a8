import fc from "fast-check";
import { expect, test } from "vitest";
import { safeName, TakenNames } from "../../../shared/formats/file-names.ts";
import {
  DEFAULT_PATTERN,
  fileStem,
  folderNames,
  NAME_FIELDS,
  parseNamePattern,
} from "../../../shared/formats/name-pattern.ts";

const EMPTY = Object.fromEntries(NAME_FIELDS.map((field) => [field, ""]));

function named(pattern, values) {
  const [parsed, all] = [parseNamePattern(pattern), { ...EMPTY, ...values }];
  return [...folderNames(parsed, all), fileStem(parsed, all)];
}

test.each([
  ["con", "con_"],
  ["LPT1.old", "LPT1_.old"],
  ["COM¹", "COM¹_"],
  ["Console", "Console"],
  ["../up", "up"],
  ["-rf. ", "rf"],
  ['AC/DC: "Live" 100% <1>', "AC-DC- 'Live' 100- -1"],
  ["Cafe\u0301\u202E\tnoir\0", "Café noir"],
  ["東京 Дунай", "東京 Дунай"],
])("%j is named %j", (text, name) => expect(safeName(text)).toBe(name));

test("names that some disk takes for one are numbered", () => {
  const taken = new TakenNames(["STRASSE", "e\u0301", "a (2)"]);
  expect(["straße", "É", "a", "A", "a"].map((name) => taken.claim(name))).toEqual([
    "straße (2)",
    "É (2)",
    "a",
    "A (3)",
    "a (4)",
  ]);
});

test("an empty field takes its separator or brackets with it, and a long title gives way to the track", () => {
  expect(named("{artist} - {title} ({date}).flac", { recording: "R", title: "Air" })).toEqual(["R", "Air"]);
  expect(named("{label}\\{side}_{track}_{title}", { side: "A", title: "Air" })).toEqual([
    "Untitled",
    "A_Air",
  ]);
  expect(named("{title} {track}", { title: "x".repeat(500), track: "07" })[1]).toBe(`${"x".repeat(67)} 07`);
});

test.each([
  ["{colour}", "unknown field"],
  ["{title", "brace"],
  ["/etc/{title}", "without a name"],
  ["../{title}", "without a name"],
  ["{track}/{title}", "share one folder"],
  ["a/b/c/d/e", "more than 3 folders"],
])("the pattern %s is refused", (pattern, cause) => expect(() => parseNamePattern(pattern)).toThrow(cause));

test("any catalogue gives names that every system accepts", () => {
  const piece = fc.oneof(
    fc.string({ unit: "binary", maxLength: 90, size: "max" }),
    fc.constantFrom(..."./\\%:- ", "nul", "\ud800", "語".repeat(90)),
  );
  const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
  const pattern = fc.constantFrom(DEFAULT_PATTERN, "{artist}/{title}/{recording}/{title}.{artist}");
  const property = fc.property(
    pattern,
    fc.record({ recording: text, title: text, artist: text }),
    (chosen, values) => {
      const names = named(chosen, values);
      expect(names.join("").length).toBeLessThanOrEqual(140);
      for (const name of names) {
        expect(name).not.toMatch(/^$|^[ .-]|[ .]$|[/\\:*?"<>|%\p{C}]|^nul *(\.|$)/iu);
        expect(name).toBe(name.normalize("NFC"));
        expect(Buffer.byteLength(`${name} UNAPPROVED (999).alarms.json`)).toBeLessThanOrEqual(255);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 200 });
});
