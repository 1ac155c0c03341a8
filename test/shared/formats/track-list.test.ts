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
    INDEX 01 00:02:00
  TRACK 02 AUDIO
    TITLE "Süß"
    PERFORMER "Zoë"
    INDEX 00 03:58:00
    INDEX 01 04:01:74
`;
const TRACKS = [
  { start: 96_000, title: 'Café "Noir"', artist: "Le Trio" },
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
  const { tracks, warnings } = parse("200,5\t300,0\tTwo\n\\\t100\t200\n1,0\t1,0\tOne\n600\t600\tEnd\n");
  expect(tracks.map(({ start, title }) => [start / 48_000, title])).toEqual([
    [1, "One"],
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
