import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { importCatalogue, previewCatalogue } from "../../../main/delivery/catalogue/import-catalogue.ts";
import { readTable } from "../../../main/delivery/catalogue/read-table.ts";
import { saveStatusCsv } from "../../../main/delivery/catalogue/status-csv.ts";
import { addRecordings } from "../../../main/library/intake/add-recordings.ts";
import { getRecording, updateRecordings } from "../../../main/library/catalogue/recordings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { digest, writeClip } from "../../support/audio-files.ts";
import { runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { scratchLibrary } from "./support.ts";

const PLAIN = 'File name,Title,Artist\na.wav,"Café, ""Noir""",Müller; Söhne\n';
const csv = (content) => ({ name: "list.csv", bytes: Buffer.from(content) });

async function catalogue() {
  const scratch = await scratchLibrary();
  for (const [i, name] of ["a.wav", "0012.wav", "x/side.wav", "y/side.wav"].entries()) {
    const path = join(scratch.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    await addRecordings(scratch.library, [await writeClip(path, [new Float64Array(100 + i)])]);
  }
  return scratch;
}

test.each(
  Object.entries({
    "a byte-order mark": `\uFEFF${PLAIN}`,
    "UTF-16 with tabs": Buffer.from(
      '\uFEFFFile name\tTitle\tArtist\r\na.wav\t"Café, ""Noir"""\tMüller; Söhne\r\n',
      "utf16le",
    ),
    "Windows-1252": Buffer.from(PLAIN, "latin1"),
    "decomposed accents and old Mac line ends": PLAIN.normalize("NFD").replaceAll("\n", "\r"),
    "semicolons under a title":
      'Shellac, 12" discs, box 4;;\n;;\nFile name;Title;Artist;\n\na.wav;Café, "Noir";"Müller; Söhne";\n;;\n',
    "a sep= line": 'sep=|\nFile name|Title|Artist\na.wav|Café, "Noir"|Müller; Söhne',
    "no-break spaces and NUL padding": PLAIN.replace("Müller; ", "Müller;\u00A0").replace("wav", "wav\0\0"),
    "spaces around cells": ' File name , Title , Artist\n a.wav , "Café, ""Noir""" , Müller; Söhne \n',
  }),
)("a table with %s is read the same", async (_, content) => {
  const { headings, rows } = await readTable("list.csv", Buffer.from(content), {});
  expect([headings, ...rows].map(({ cells }) => cells)).toEqual(parse(PLAIN));
});

test.each([
  ['File,Title\na.wav,x\nb.wav,"open\nc.wav,y\n', "line 3 opens a quotation mark"],
  ["PK\u0003\u0004rest", "Save it as CSV"],
  ["\n,,\n", "no row of headings"],
  [`File,Title\n${"x,".repeat(1001)}x`, "line 2 has 1002 columns, and the limit is 1000"],
  [`File,Title,${"c,".repeat(998)}c\na.wav,b`, "line 1 has 1001 columns, and the limit is 1000"],
  [`File;Title;${"c;".repeat(3000)}c\na.wav;b`, "line 1 has 3003 columns"],
])("a table that cannot be read is refused with its cause (%#)", async (content, cause) => {
  await expect(readTable("list.csv", Buffer.from(content), {})).rejects.toThrow(cause);
});

test("a mutated table is read or refused, and never crashes the reader", async () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\t')));
  const property = fc.asyncProperty(fc.array(fc.tuple(fc.nat(PLAIN.length), byte)), async (mutations) => {
    const bytes = Buffer.from(PLAIN);
    for (const [at, value] of mutations) bytes[at] = value;
    try {
      return (await readTable("list.csv", bytes, {})).headings.cells.length > 0;
    } catch (error) {
      return error instanceof RunoutError;
    }
  });
  await fc.assert(property, { seed: 6, numRuns: 300 });
});

test("a long table is read in pieces that may end anywhere, and other work goes on between them", async () => {
  const table = PLAIN + 'é.wav,"円舞曲 ""一""\n二",x\n'.repeat(8000);
  let turns = 0;
  const count = () => (turn = setImmediate(() => (turns++, count())));
  let turn = setImmediate(count);
  const { headings, rows } = await readTable("list.csv", Buffer.from(table), {});
  clearImmediate(turn);
  expect([headings, ...rows].map(({ cells }) => cells)).toEqual(parse(table));
  expect(rows.at(-1).line).toBe(16_001);
  expect(turns).toBeGreaterThan(8);
});

test("rows find their recordings, and each row that cannot be used says why", async () => {
  const { library, folder } = await catalogue();
  const file = csv(
    [
      "Datei,Shelfmark,Title,Notes",
      `C:\\${basename(folder)}\\A.WAV,S 1,,"two\nlines"`,
      ',="0012",By identifier',
      "side.wav,,Which one?",
      "x/side,,Hello, world,again",
      "y/side.wav,1.23E+11",
      "gone.wav,,Nowhere",
      'y/side.wav,,"Open\nx/side.wav,,"Next"',
    ].join("\n"),
  );
  const preview = await previewCatalogue(library, file, {});
  expect(preview.rows.map(({ line, recordingId, problem }) => [line, recordingId ?? problem])).toEqual([
    [2, 1],
    [4, 2],
    [5, "2 recordings have this file name. Give its folder too."],
    [6, expect.stringContaining("more cells than there are headings")],
    [7, expect.stringContaining("the spreadsheet has lost the value")],
    [8, "No recording has this file name."],
    [9, expect.stringContaining("runs on into the next rows")],
  ]);
  expect(getRecording(library, 1).identifier).toBe("");
  expect(await importCatalogue(library, file, {})).toEqual(preview);
  expect(getRecording(library, 1)).toMatchObject({ identifier: "S 1", title: "a", notes: "two\nlines" });
  expect(getRecording(library, 2)).toMatchObject({ identifier: "0012", title: "By identifier" });

  const damaged = Buffer.concat([
    Buffer.from("File,Title,Date\n0012,Été,14012\na,Ünïcode "),
    Buffer.of(0xe9),
  ]);
  expect((await previewCatalogue(library, csv(damaged), {})).rows.map(({ problem }) => problem)).toEqual([
    expect.stringContaining("count of days"),
    expect.stringContaining("damaged character"),
  ]);
  const rivals = await importCatalogue(library, csv("Identifier,Title\ns 1,One\nS 1,Another"), {});
  expect(rivals.counts).toEqual({ changed: 0, unchanged: 0, leftOut: 2 });
  await importCatalogue(library, csv("File,Notes\na,"), { clearEmpty: true });
  expect(getRecording(library, 1).notes).toBe("");
});

test("what a file leaves open is asked, and nothing is imported until it is answered", async () => {
  const { library, folder } = await catalogue();
  const twice = csv("File,Titel,Titre\na.wav,Nacht,Nuit");
  await expect(importCatalogue(library, twice, {})).rejects.toThrow(
    'Columns 2 ("Titel") and 3 ("Titre") each give the title',
  );
  await importCatalogue(library, twice, { columns: [{ column: 3, field: "title" }] });
  expect(getRecording(library, 1).title).toBe("Nuit");

  const path = join(folder, "list.csv");
  writeFileSync(path, Buffer.from("Soubor;Autor\na.wav;Dvo\xf8\xe1k\n", "latin1"));
  const run = (...args) => runout(["library", "import-csv", path, "--library", library.folder, ...args]);
  expect(await run()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/"Dvoøák".*--encoding[^]*--column/),
  });
  const answers = ["--encoding", "windows-1250", "--column", "soubor=file name", "--column", "2=artist"];
  expect(await run(...answers)).toMatchObject({ code: 0, stderr: "" });
  expect(getRecording(library, 1).artist).toBe("Dvořák");
});

test("no cell of the status can run as a formula, and importing it again changes nothing", async () => {
  const { library, folder } = await catalogue();
  const formulas = {
    title: "=1+1",
    artist: "@SUM(A1)",
    album: "x;=2",
    label: "'+3",
    side: "-A",
    notes: 'a\n"=4"\tb\t=5',
  };
  updateRecordings(library, [1], formulas);
  const path = join(folder, "status.csv");
  await saveStatusCsv(library, [1, 2], path, false);
  const text = readFileSync(path, "utf8");
  expect(text.split(/[,;\t\r\n]/).filter((cell) => /^[ "]*[=+\-@]/.test(cell))).toEqual([]);
  expect(parse(text, { bom: true, columns: true })[0]).toMatchObject({
    "File name": "a.wav",
    Title: "'=1+1",
    Status: "new",
  });
  expect((await previewCatalogue(library, csv(text), { clearEmpty: true })).counts).toEqual({
    changed: 0,
    unchanged: 2,
    leftOut: 0,
  });
  await expect(saveStatusCsv(library, [1], path, false)).rejects.toThrow("already exists");
  await expect(saveStatusCsv(library, [1], join(folder, "a.wav"), true)).rejects.toThrow("never overwritten");
});

test("an edited status comes back to the right recordings, though they share a file name", async () => {
  const { library, folder } = await catalogue();
  const path = join(folder, "status.csv");
  await saveStatusCsv(library, [3, 4], path, false);
  const edited = readFileSync(path, "utf8").replace(",side,", ",First,").replace(",side,", ",Second,");
  expect((await importCatalogue(library, csv(edited), {})).counts.leftOut).toBe(0);
  const { stdout } = await runout(["library", "status", "3", "4", "--json", "--library", library.folder]);
  expect(JSON.parse(stdout)).toMatchObject([
    { id: 3, fileName: "side.wav", title: "First", reviewers: [], exportedAt: null },
    { id: 4, title: "Second", sha256: digest(join(folder, "y/side.wav")) },
  ]);
});

test("a master that has just moved with its library is not overwritten by a forced status", async () => {
  const { library, folder } = await catalogue();
  await library.close();
  const moved = join(scratchFolder(), "moved");
  renameSync(folder, moved);
  const call = ["library", "status", "-o", "a.wav", "--force", "--library", "library"];
  expect(await runout(call, { cwd: moved })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("never overwritten"),
  });
});
