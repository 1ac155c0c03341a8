import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { listHistory } from "../../../main/library/history.ts";
import { updateRecordings } from "../../../main/library/catalogue/recordings.ts";
import { editRecording } from "../../../main/library/edits/edits.ts";
import { digest } from "../../support/audio-files.ts";
import { launcher, runout } from "../../support/command.ts";
import { filesIn, scratchLibrary, tool } from "./support.ts";
import { stepEdits } from "../../../main/library/edits/undo.ts";
import { renditionOf } from "../../../main/library/audio.ts";
import { reasonToKeep } from "../../../main/library/restorations/restorations.ts";

const exportsLogged = (library) =>
  listHistory(library, { offset: 0, limit: 100 }).items.filter(
    ({ action }) => action === "recording.exported",
  ).length;

/** Runs `meddle` once, after the export has begun to read the master's audio. */
function whileReading(library, meddle) {
  const use = library.masters.use;
  library.masters.use = (file, work) => {
    library.masters.use = use;
    return library.masters.use(file, (reader) => {
      let meddled;
      const read = (...span) => (meddled ??= Promise.resolve(meddle())).then(() => reader.read(...span));
      return work({ ...reader, read });
    });
  };
}

test("nothing in the folder is replaced, whatever its case or normalisation, even by exports that race", async () => {
  const { library, addSide, exportTo, out } = await scratchLibrary();
  const { id } = await addSide("side.wav");
  updateRecordings(library, [id], { identifier: "Café", artist: "Trio" });
  mkdirSync(join(out, "TRIO", "CAFE\u0301"), { recursive: true });
  writeFileSync(join(out, "TRIO", "café (2)"), "mine");
  const options = { pattern: "{artist}/{identifier}/same" };
  const [first] = (await exportTo([id], options)).exported;
  expect(first.folder).toBe(join(out, "TRIO", "Café (3)"));
  expect(first.audio.map(({ name }) => name)).toEqual(["same.wav", "same (2).wav", "same (3).wav"]);
  const before = filesIn(out).map((path) => [path, digest(join(out, path))]);
  const racers = await Promise.all([1, 2, 3].map(() => exportTo([id], options)));
  expect(racers.map(({ exported }) => basename(exported[0].folder)).sort()).toEqual([
    "Café (4)",
    "Café (5)",
    "Café (6)",
  ]);
  expect(before.map(([path]) => [path, digest(join(out, path))])).toEqual(before);

  const { folder: bag } = await exportTo([id], { bag: "here" });
  expect(bag).toMatch(/out[/\\]Runout export \d{4}-\d\d-\d\d$/);
  await expect(exportTo([id], { folder: join(bag, "data", "more") })).rejects.toThrow(
    "this is a finished bag",
  );
  const beside = await exportTo([id], { pattern: `${basename(bag)}/{recording}/{track}` });
  expect(beside.exported[0].folder).toBe(join(`${bag} (2)`, "Café"));
});

test("a changed or missing master, damaged repairs and float as FLAC each fail alone", async () => {
  const { library, addSide, exportTo, out } = await scratchLibrary();
  const [changed, missing, damaged] = [
    await addSide("changed.wav"),
    await addSide("missing.wav"),
    await addSide("damaged.wav"),
  ];
  const float = await addSide("float.wav", { sampleFormat: { kind: "float", bits: 32, validBits: 32 } });
  const good = await addSide("good.wav");
  const flipped = (bytes, at) => Buffer.from(bytes.with(at, bytes.at(at) ^ 1));
  writeFileSync(changed.path, flipped(readFileSync(changed.path), 5000));
  rmSync(missing.path);
  const { id, data } = library.store.get(
    "SELECT id, data FROM blobs JOIN layers ON patchesId = id WHERE recordingId = ? AND page = 1",
    damaged.id,
  );
  library.store.run("UPDATE blobs SET data = ? WHERE id = ?", flipped(data, -1), id);
  mkdirSync(out);

  const report = await exportTo([changed.id, missing.id, damaged.id, float.id, 99, good.id], {
    format: "flac",
    bag: "here",
  });
  expect(report.failed.map(({ message }) => message)).toEqual(
    [
      "changed.wav: the master has changed",
      "missing.wav: the master is missing",
      "damaged.wav: the stored repairs of version 1 from 0:01.4 to 0:02.0 are damaged",
      "float.wav: its samples are floating point",
      "there is no recording 99",
    ].map((text) => expect.stringContaining(text)),
  );
  expect(readdirSync(join(out, "data"))).toEqual(["good"]);
  expect(readFileSync(join(out, "bag-info.txt"), "utf8")).toContain(
    "5 other recordings could not be exported",
  );
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);
  expect(exportsLogged(library)).toBe(1);
});

test("an edit during the export, even one that is undone, refuses it, and stopping discards a bag", async () => {
  const { library, addSide, exportTo, out, folder } = await scratchLibrary();
  const { id } = await addSide("side.wav");
  whileReading(library, async () => {
    await editRecording(library, id, [{ action: "add", start: 500, end: 520 }]);
    await stepEdits(library, id, "undo");
  });
  expect((await exportTo([id])).failed).toEqual([
    { id, message: expect.stringContaining("edited or reviewed while it was being exported") },
  ]);
  expect(readdirSync(out)).toEqual([]);

  const stopper = new AbortController();
  whileReading(library, () => stopper.abort());
  const stopped = await exportTo([id], { bag: "here", folder: join(folder, "bag"), signal: stopper.signal });
  expect(stopped).toMatchObject({ stopped: true, exported: [], failed: [] });
  expect(readdirSync(folder).sort()).toEqual(["library", "masters", "out"]);
  expect(exportsLogged(library)).toBe(0);
});

test("a version cannot be deleted from under a bag that is being written, and can if the bag is stopped", async () => {
  const { library, addSide, exportTo } = await scratchLibrary();
  const { id } = await addSide("side.wav", { approve: false });
  const { restoration } = renditionOf(library, id);
  // Asked as if another version were current.
  function reason() {
    library.store.update("recordings", id, { restorationId: null });
    const found = reasonToKeep(library, restoration);
    library.store.update("recordings", id, { restorationId: restoration.id });
    return found;
  }
  const [stopper, reasons] = [new AbortController(), []];
  whileReading(library, () => {
    reasons.push(reason());
    stopper.abort();
  });
  await exportTo([id], { bag: "here", unapproved: true, signal: stopper.signal });
  expect([...reasons, reason()]).toEqual(["it is being exported", null]);
});

test("a killed export or a full disk leaves nothing that looks finished, and the next export tidies up", async () => {
  const { library, addSide, out } = await scratchLibrary();
  await addSide("long.wav", { seconds: 16 });
  await addSide("short.wav");
  const call = ["library", "export", "--all", "--sides", "-o", out, "--library", library.folder];
  mkdirSync(out);
  const watcher = watch(out);
  const child = spawn(process.execPath, [launcher, ...call, "--bag"]);
  await once(watcher, "change");
  child.kill("SIGKILL");
  watcher.close();
  await once(child, "exit");
  expect(readdirSync(out)).toEqual([expect.stringMatching(/^\.runout-.*\.partial$/)]);

  // Past this size, a write fails as it does on a disk with no more room.
  const limited = spawnSync(
    "bash",
    ["-c", 'ulimit -f 4000; exec "$@"', "-", process.execPath, launcher, ...call],
    { encoding: "utf8" },
  );
  expect(limited.status).toBe(1);
  expect(limited.stderr).toBe(
    `${join(out, "long.wav")}: the file is too large for this disk. Choose another disk.\n`,
  );
  expect(readdirSync(out)).toEqual(["short"]);
  tool("sha512sum", ["-c", "checksums.sha512"], { cwd: join(out, "short") });
  expect(exportsLogged(library)).toBe(1);
});

test("the command tells done, failed and wrongly called apart", async () => {
  const { library, addSide, out } = await scratchLibrary();
  await addSide("open.wav", { approve: false });
  await addSide("done.wav");
  const run = (...args) => runout(["library", "export", ...args, "-o", out, "--library", library.folder]);
  expect(await run("--all", "--pattern", "{colour}")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("unknown field, {colour}"),
  });
  expect(await run("1")).toMatchObject({ code: 1, stderr: expect.stringContaining("--unapproved") });
  expect(existsSync(out)).toBe(false);
  const { code, stdout, stderr } = await run("--all", "--bag", "--format", "flac", "--json");
  expect([code, stderr]).toEqual([0, "left out: warning: open.wav: it is not approved.\n"]);
  expect(JSON.parse(stdout)).toMatchObject({
    folder: out,
    exported: [{ id: 2, folder: join(out, "data", "done") }],
  });
});
