import fc from "fast-check";
import { expect, test } from "vitest";
import { RunoutError } from "../../../shared/errors.ts";
import { parseTrackList } from "../../../shared/formats/track-list.ts";

const SIDE = { fileName: "Side A.flac", sampleRate: 48_000, frames: 600 * 48_000 };
const parse = (content, encoding) => parseTrackList("a.cue", Buffer.from(content), SIDE, encoding);

const SHEET = `REM GENRE Jazz
PERFORMER "Le Trio"
TITLE "An album"
FILE "C:\\Rips\\Side A.wav" WAVE
  TRACK 01 AUDIO
    TITLE "Café "Noir""
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    TITLE "Süß"
    PERFORMER "Zoë"
    INDEX 00 03:58:00
    INDEX 01 04:01:74
`;
const TRACKS = [
  { start: 0, title: 'Café "Noir"', artist: "Le Trio" },
  { start: 241 * 48_000 + 74 * 640, title: "Süß", artist: "Zoë" },
];

test.each([
  ["as it is", SHEET],
  ["with a mark and CRLF", `\uFEFF${SHEET.replaceAll("\n", "\r\n")}`],
  ["with CR alone", SHEET.replaceAll("\n", "\r")],
  ["in UTF-16", Buffer.from(`\uFEFF${SHEET}`, "utf16le")],
  ["in big-endian UTF-16 with no mark", Buffer.from(SHEET, "utf16le").swap16()],
  ["with tabs and small letters", SHEET.replace(/^ *([A-Z]+) /gm, (_, word) => `\t${word.toLowerCase()}\t`)],
  ["with numbers unpadded", SHEET.replace(/\b0(\d)/g, "$1")],
  ["with no quotes", SHEET.replace(/"(.*)"/g, "$1")],
  ["with no space after a command", SHEET.replace(/(TRACK|INDEX|TITLE) /g, "$1")],
  ["with a clock time", SHEET.replace("04:01:74", "0:04:01.986667")],
  ["with commands that do not matter", `CATALOG 0012\n; note\n${SHEET}FLAGS DCP\nISRC X`],
  ["with a data track", `${SHEET}TRACK 03 MODE1/2352\nINDEX 01 09:00:00`],
  ["of both sides", `${SHEET}FILE "Side B.wav" WAVE\nTRACK 03 AUDIO\nINDEX 01 00:00:00`],
])("a cue sheet is read %s", (_, content) => {
  expect(parse(content)).toEqual({ tracks: TRACKS, warnings: [], encodingGuessed: false });
});

test("a code page is guessed with a warning, or taken as named", () => {
  const legacy = Buffer.from(SHEET, "latin1");
  expect(parse(legacy)).toEqual({
    tracks: TRACKS,
    warnings: [expect.stringContaining("Windows-1252")],
    encodingGuessed: true,
  });
  const titled = (hex) => Buffer.concat([Buffer.from("0\t0\t"), Buffer.from(hex, "hex")]);
  expect(parse(titled("cfe5f1edff"), "windows-1251").tracks[0].title).toBe("Песня");
  expect(parse(titled("938c8b9e"), "shift_jis").tracks[0].title).toBe("東京");
  expect(() => parse(legacy, "klingon")).toThrow('there is no encoding "klingon"');
});

test("labels become tracks in order, and what is doubtful is said", () => {
  const { tracks, warnings } = parse("200,5\t300,0\tTwo\n\\\t100\t200\n0,0\t0,0\tOne\n600\t600\tEnd\n");
  expect(tracks.map(({ start, title }) => [start / 48_000, title])).toEqual([
    [0, "One"],
    [200.5, "Two"],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"End" .* left out/)]);
  expect(parse("0\t0\tOne\tmore\0").tracks[0].title).toBe("One more");
  const strayByte = Buffer.concat([Buffer.from("0\t0\tSüß"), Buffer.of(0xeb)]);
  expect(parse(strayByte).warnings).toEqual([expect.stringContaining("could not be read")]);
  expect(parse("200\t200\tTwo").tracks.map(({ title }) => title)).toEqual(["", "Two"]);
  expect(parse(SHEET.replace("Side A", "Side B")).warnings).toEqual([expect.stringContaining("Side B.wav")]);
});

test.each([
  [SHEET.replace("01:74", "01:75"), /^a\.cue: line 12 has the time "04:01:75"/],
  [SHEET.replace("INDEX 01 04", "INDEX 02 04"), /line 8 begins a track that has no INDEX 01/],
  [SHEET.replace("04:01", "14:01"), /"Süß" .* starts after Side A\.flac ends/],
  ["FILE x WAVE\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nFILE y WAVE\nTRACK 2 AUDIO\nINDEX 1 0:0:0", /several files/],
  ["1\t1\tx\n".repeat(1000), /the limit is 999/],
  [SHEET.replace("TRACK 02", "TRAK 02"), /line 12 is a second INDEX 01 for the track of line 5/],
  [SHEET.replace("TRACK 02 AUDIO", ""), /line 12 is a second INDEX 01/],
  [SHEET.replace(/TRACK/g, "TRCK"), /line 7 has an INDEX before any TRACK/],
  ["1. One\n2. Two", /line 1 begins with the track's number/],
  ["0,1812 Overture\n60,99 Luftballons", /line 1 has a comma that may be a decimal mark/],
  ["0\t60\tOne\n\t120\tTwo", /line 2 has no start/],
  ["0:00 One\n1:75 Two", /line 2 is not a label/],
  [Array.from({ length: 999 }, (_, i) => `${1 + i / 2}\tx`).join("\n"), /makes 1000 tracks/],
  ["", /lists no tracks/],
  ["Dear Ada,", /line 1 is not a label/],
])("a list that cannot be used is refused with its cause (%#)", (content, message) => {
  expect(() => parse(content)).toThrow(message);
});

test("a damaged sheet gives ordered tracks inside the side, or a clear error", () => {
  const damage = fc.tuple(fc.nat(SHEET.length), fc.nat(30), fc.string({ unit: "binary", maxLength: 4 }));
  const isHandled = ([at, length, text]) => {
    try {
      const starts = parse(SHEET.slice(0, at) + text + SHEET.slice(at + length)).tracks.map((t) => t.start);
      return starts.every((start, i) => start > (starts[i - 1] ?? -1) && start < SIDE.frames);
    } catch (error) {
      return error instanceof RunoutError;
    }
  };
  fc.assert(fc.property(damage, isHandled), { seed: 1, numRuns: 500 });
});

const timed = (content) => parse(content).tracks.map(({ start, title }) => [start / 48_000, title]);

test.each([
  ["0\t1812 Overture\n60\t99 Luftballons", "1812 Overture", "99 Luftballons"],
  ["0 1812 Overture\n60 99 Luftballons", "1812 Overture", "99 Luftballons"],
  ["0;1812 Overture\n60;99 Luftballons", "1812 Overture", "99 Luftballons"],
  ["0,1812 Overture\n60,Two", "1812 Overture", "Two"],
  ["Time\tTitle\n0:00\t1984\n1:00\t1999", "1984", "1999"],
  ["0:00 - 3:10 to Yuma\n0:01:00.000 - Two", "3:10 to Yuma", "Two"],
  ["0\t55\t7 Seas\n60\t\t99 Luftballons", "7 Seas", "99 Luftballons"],
  ["0\t55\t1812 Overture\n60\t99\t", "1812 Overture", ""],
  ["0 60 One\n60 120 Two", "One", "Two"],
  ["0.0 55.5 One\n60.0 99.0 Two", "One", "Two"],
  ["0:00 - 0:55 One\n1:00 - 2:00 Two", "One", "Two"],
  ["0,55,One\n60,99,Two", "One", "Two"],
])("the titles of %j are read whole", (content, first, second) => {
  expect(timed(content)).toEqual([
    [0, first],
    [60, second],
  ]);
  expect(parse(content).warnings).toEqual([]);
});

test("numbers that could be ends or part of the titles are kept, with a warning", () => {
  const { tracks, warnings } = parse("0 7 Seas\n60 99 Luftballons");
  expect(tracks.map(({ title }) => title)).toEqual(["7 Seas", "99 Luftballons"]);
  expect(warnings).toEqual([expect.stringContaining("kept in the title")]);
});

test.each(["8\t8\tOne", "0:08 One", 'TRACK 01 AUDIO\nTITLE "One"\nINDEX 01 00:08:00'])(
  "a first track that starts late leaves the lead-in apart: %j",
  (content) => {
    expect(timed(content)).toEqual([
      [0, ""],
      [8, "One"],
    ]);
    expect(parse(content).warnings).toEqual([expect.stringContaining("no track before 0:08.00")]);
  },
);

test.each([
  [SHEET.replace('TITLE "Süß"', 'TITEL "Süß"'), /Line 9 .* passed over: "TITEL/],
  [SHEET.replace("TRACK 02", "TRACK 03"), /Line 8 .* from track 1 to 3/],
  [`${SHEET}TRACK 03 AUDIO\nINDEX 01 02:00:00`, /Line 14 .* before the one above/],
  [`${SHEET}TITLE "Again"`, /Line 13 .* second TITLE/],
])("a doubtful line of a cue sheet is named (%#)", (content, message) => {
  expect(parse(content).warnings).toEqual([expect.stringMatching(message)]);
});

test.each(["1,100.25\t1,400.00", "1.100,25;1.400,00", "1 100,25\t1\u00A0400,00", "1'100.25"])(
  "the thousands of %j are no part of a title",
  (times) => {
    const long = { ...SIDE, sampleRate: 100, frames: 150_000 };
    const { tracks } = parseTrackList("a.txt", Buffer.from(`${times}\tTwo`), long);
    expect(tracks.at(-1)).toMatchObject({ start: 110_025, title: "Two" });
  },
);
