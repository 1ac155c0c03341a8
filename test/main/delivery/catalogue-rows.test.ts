import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { importCatalogue, previewCatalogue } from "../../../main/delivery/catalogue/import-catalogue.ts";
import { addRecordings } from "../../../main/library/intake/add-recordings.ts";
import { getRecording, updateRecordings } from "../../../main/library/catalogue/recordings.ts";
import { writeClip } from "../../support/audio-files.ts";
import { runout } from "../../support/command.ts";
import { scratchLibrary } from "./support.ts";

const NAMES = ["Box 1/Disc 1/side A.wav", "Box 1/Disc 1/side B.wav", "Tapes/c.wav"];
const csv = (content) => ({ name: "list.csv", bytes: Buffer.from(content) });

/** The first recording has the identifier "S 1". `outcomes` gives each row's recording, or why it has none. */
async function boxes() {
  const { library, folder } = await scratchLibrary();
  const paths = NAMES.map((name) => join(folder, name));
  for (const [i, path] of paths.entries()) {
    mkdirSync(dirname(path), { recursive: true });
    await addRecordings(library, [await writeClip(path, [new Float64Array(100 + i)])]);
  }
  updateRecordings(library, [1], { identifier: "S 1" });
  async function rowsOf(content, choices = {}) {
    const { rows, unchangedRows } = await previewCatalogue(library, csv(content), choices);
    return [...rows, ...unchangedRows].sort((a, b) => a.line - b.line);
  }
  const outcomes = async (...call) =>
    (await rowsOf(...call)).map(({ recordingId, problem }) => problem ?? recordingId);
  return { library, folder, paths, rowsOf, outcomes, sha256: (id) => getRecording(library, id).sha256 };
}

const saying = (text) => expect.stringContaining(text);

test("a row whose folder is not its recording's is refused", async () => {
  const { folder, paths, outcomes, rowsOf } = await boxes();
  const outcomeOf = async (path) => (await outcomes(`File,Title\n${path},x`))[0];
  for (const path of [
    "side A",
    "disc 1/side A",
    ".\\Box 1\\Disc 1\\side A.wav",
    "../Disc 1/side A.wav",
    paths[0],
    "D:\\Box 1\\Disc 1\\side A.wav",
  ])
    expect(await outcomeOf(path), path).toBe(1);
  for (const other of [
    "Disc 7",
    "Box 7/Disc 1",
    "Vinyl/Disc 1",
    "Box 1",
    "D:\\Box 7\\Disc 1",
    "D:\\Tapes\\Disc 1",
    "C:\\Rips",
    join(folder, "Vinyl/Disc 1"),
  ])
    expect(await outcomeOf(`${other}/side A.wav`)).toBe(
      `It finds ${paths[0]}, but gives the folder "${other}".`,
    );
  expect(await rowsOf("File,Title\n\\\\nas\\audio\\Box 1\\Disc 1\\side A.wav,x")).toMatchObject([
    { recordingId: 1, warnings: [saying(`taken to mean ${paths[0]}`)] },
  ]);
  expect(await outcomes("Folder,File name,Title\nDisc 7,side A.wav,x\nBox 1/Disc 1,side B.wav,x")).toEqual([
    saying('"Disc 7"'),
    2,
  ]);
  expect(await outcomes(`Path,File name,Title\nDisc 7/side A.wav,side A.wav,x\n${paths[2]},c,x`)).toEqual([
    saying('"Disc 7"'),
    3,
  ]);
});

test("a row whose checksum or library id is not its recording's is refused, unless that column is set aside", async () => {
  const { library, outcomes, sha256 } = await boxes();
  const sums = `File,Identifier,SHA-256,Title\nside B.wav,,${sha256(3)},x\n,S 1,${"0".repeat(64)},x\nc,,${sha256(3).toUpperCase()},x`;
  expect(await outcomes(sums)).toEqual([saying("another SHA-256"), saying("another SHA-256"), 3]);
  expect(await outcomes(`File,Checksum,Title\nc,${sha256(1)},x\nside B,${"1".repeat(32)},x`)).toEqual([
    saying("another SHA-256"),
    2,
  ]);
  const ids = "File,Library id,Title\nside B.wav,3,x\nc.wav,3,x";
  expect(await outcomes(ids)).toEqual([saying("the library id 3, not 2"), 3]);
  expect(await outcomes(ids, { columns: [{ column: "Library id", field: null }] })).toEqual([2, 3]);
  await importCatalogue(library, csv(sums), {});
  expect([1, 2, 3].map((id) => getRecording(library, id).title)).toEqual(["side A", "side B", "x"]);
});

test("a file name and an identifier that disagree refuse the row", async () => {
  const { paths, outcomes, sha256 } = await boxes();
  const [renamed, borrowed] = ["File,Identifier\nside A.wav,S 7", "File,Identifier\nside B.wav,S 1"];
  expect(await outcomes(renamed)).toEqual([saying('whose identifier is "S 1", not "S 7"')]);
  expect(await outcomes(borrowed)).toEqual([saying(`gives the identifier of ${paths[0]}`)]);
  expect(await outcomes(borrowed, { matchBy: "identifier" })).toEqual([
    saying('gives the file name "side B.wav"'),
  ]);
  expect(await outcomes(renamed, { changeIdentifiers: true })).toEqual([1]);
  expect(await outcomes(`File,Identifier,SHA-256\nside A.wav,S 7,${sha256(1)}`)).toEqual([1]);
  expect(await outcomes(`${borrowed}\nside A.wav,s 1`)).toEqual([2, 1]);
});

test("rows that an open quotation mark takes in are named, and a note of several lines is not", async () => {
  const { outcomes } = await boxes();
  const runsOn = saying("lines 2 to 4 are all left out");
  for (const [heading, ending] of [
    ["Notes", '10" disc'],
    ["Notes", 'size 10"'],
    ["Condition", 'size 10"'],
  ]) {
    const table = `File,Title,${heading}\nside A.wav,A,"worn\nside B.wav,B,ok\nnew.wav,C,${ending}\nc.wav,D,ok`;
    expect(await outcomes(table)).toEqual([runsOn, 3]);
  }
  expect(await outcomes('Title;File\n"Open;side A\nB;side B\nSize 12";c')).toEqual([runsOn]);
  expect(
    await outcomes('File,Title,Notes\nc.wav,C,"""Worn"", says Ada\nsee, too, the sleeve\nside B.wav"'),
  ).toEqual([3]);
});

test("a row with a cell too few or too many draws a warning, and clears nothing that it does not reach", async () => {
  const { library, rowsOf } = await boxes();
  updateRecordings(library, [1], { date: "1930" });
  const table = "File,Title,Artist,Date\nside A.wav,Dance orchestra,1928\nside B.wav,Night, day,,\nc.wav,C,,";
  const rows = await rowsOf(table, { clearEmpty: true });
  expect(rows.map(({ warnings }) => warnings)).toEqual([
    [saying("3 cells, fewer than the 4")],
    [saying("5 cells, more")],
    [],
  ]);
  expect(rows[0].changes.map(({ field }) => field)).toEqual(["title", "artist"]);
  for (const tidy of ["File,Title,\nc,C\nside B,B", "File,Title\nc,C,\nside B,B,"])
    expect((await rowsOf(tidy)).flatMap(({ warnings }) => warnings)).toEqual([]);
});

test("a count of days is no date, and a year is", async () => {
  const { outcomes, rowsOf } = await boxes();
  const table = (date) => `File;Date\nc;${date}`;
  for (const days of ["9133", "3653", "731", "9133.5", "9133,00", "9,133", "14012", "-365"])
    expect(await outcomes(table(days)), days).toEqual([saying("count of days")]);
  for (const date of [
    "1925",
    "1889",
    "2024",
    "1925.03",
    "3.1925",
    "28",
    "19250102",
    "1925-01-02",
    "c. 1925",
    "1920s",
  ])
    expect(await rowsOf(table(date))).toMatchObject([{ changes: [{ to: date }], warnings: [] }]);
  expect(await rowsOf(table("1461"))).toMatchObject([
    { changes: [{ to: "1461" }], warnings: [saying("taken as a year")] },
  ]);
});

test("the command's preview names each row's recording, and its warnings their lines", async () => {
  const { library, folder, paths } = await boxes();
  writeFileSync(join(folder, "list.csv"), "File,Title,Date\nside A,New\nc,c,\nBox 7/side B,x,");
  const call = ["library", "import-csv", "list.csv", "--preview", "--library", library.folder];
  const { code, stdout, stderr } = await runout(call, { cwd: folder });
  expect(stdout.split("\n").slice(0, 3)).toEqual([
    `line 2 (side A) finds recording 1: ${paths[0]}`,
    '1\ttitle\t"side A"\t"New"',
    `line 3 (c) finds recording 3: ${paths[2]}`,
  ]);
  expect(stderr).toMatch(/warning: line 2 \(side A\): It has 2 cells.*\n.*line 4 .* is left out.*"Box 7"/);
  expect(code).toBe(1);
});

test("cells of half a million characters do not stall the preview", async () => {
  const { outcomes } = await boxes();
  const table = `File,Notes\n${"x".repeat(500_000)}/c.wav,x\nc.wav,"x\nx${" ".repeat(500_000)}x"`;
  expect(await outcomes(table)).toEqual([saying("gives the folder"), saying("too long")]);
});
