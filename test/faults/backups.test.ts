/** Backups and their restoration, under other writers, and in and out of damaged libraries. */
import Database from "better-sqlite3";
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { backUpLibrary } from "../../main/library/back-up-library.ts";
import { timeForFileName } from "../../main/library/database/backups.ts";
import { checkRestored, copyDatabase, overwriteDatabase } from "../../main/library/database/copying.ts";
import { openDatabase } from "../../main/library/database/open-database.ts";
import { previewRestore } from "../../main/library/database/preview-restore.ts";
import { pruneBackups } from "../../main/library/database/prune-backups.ts";
import { MIGRATIONS } from "../../main/library/database/schema.ts";
import { Library } from "../../main/library/library.ts";
import { refusalOf, startBackend } from "../support/backend.ts";
import { folderAndCommand } from "../support/command.ts";
import { scratchFolder } from "../support/folders.ts";
import { expectSound } from "./support.ts";

const VERSION_1 = join(import.meta.dirname, "../fixtures/version-1/library/library.sqlite");

function using(path, work) {
  const database = new Database(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const exec = (path, sql) => using(path, (database) => void database.exec(sql));
const collectionsIn = (path) =>
  using(path, (database) => database.prepare("SELECT name FROM collections ORDER BY id").pluck().all());
const work = (name) => `INSERT INTO collections (name) VALUES ('${name}');
  INSERT INTO history (at, person, action, summary, details) VALUES ('', 'Ada', 'collection.created', '${name}', '{}');`;

/** A closed library that holds one collection of its own name, and a backup of it in `backupFolder`. */
async function libraryWithBackup(folder, backupFolder = undefined) {
  const library = await Library.open(folder, { person: "Ada", create: true });
  library.store.database.exec(work(basename(folder)));
  const backup = (await backUpLibrary(library, backupFolder)).path;
  await library.close();
  return { backup, file: join(folder, "library.sqlite") };
}

/** Another process, with the library open as `database`. Resolves when `script` has printed. */
async function otherProcess(file, script) {
  const source = `const database = new (require("better-sqlite3"))(${JSON.stringify(file)}, { timeout: 60000 }); ${script}`;
  const child = spawn(process.execPath, ["-e", source], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  await once(child.stdout, "data");
  return child;
}

const WRITE_FOR_EVER = `const write = database.prepare("INSERT OR REPLACE INTO settings VALUES ('tick', random())");
  write.run(); console.log(); setInterval(() => write.run(), 1);`;

/** Overwrites the first page of a table or an index. */
function ruin(file, name) {
  const sql = "SELECT (rootpage - 1) * page_size FROM sqlite_schema, pragma_page_size WHERE name = ?";
  const start = using(file, (database) => database.prepare(sql).pluck().get(name));
  writeFileSync(file, readFileSync(file).fill("rot", start, start + 512));
}

describe("a backup", () => {
  test("finishes while this process and another write without pause", async () => {
    const folder = scratchFolder();
    const library = await Library.open(folder, { person: "Ada", create: true });
    onTestFinished(() => library.close());
    library.store.setSetting("ballast", Buffer.alloc(2 ** 24));
    await otherProcess(join(folder, "library.sqlite"), WRITE_FOR_EVER);
    let backup;
    const backingUp = backUpLibrary(library).then((made) => (backup = made));
    while (!(await Promise.race([backingUp, setImmediate()]))) library.store.setSetting("own", Math.random());
    expect(readdirSync(join(folder, "backups"))).toEqual([basename(backup.path)]);
    expect(using(backup.path, (copy) => copy.pragma("integrity_check", { simple: true }))).toBe("ok");
    expect(backup.bytes).toBeGreaterThan(2 ** 24);
  });

  test.each([
    ["a value", "UPDATE collections SET name = upper(name)"],
    ["a row", "DELETE FROM collections"],
    ["a trigger", "DROP TRIGGER historyNeverChanges"],
  ])("that loses %s on its way to the disk is not reported", async (_, loss) => {
    const folder = scratchFolder();
    const { file } = await libraryWithBackup(join(folder, "a"));
    const { backup } = Database.prototype;
    const faultyDisk = vi
      .spyOn(Database.prototype, "backup")
      .mockImplementation(async function (to, options) {
        await backup.call(this, to, options);
        exec(to, loss);
      });
    onTestFinished(() => faultyDisk.mockRestore());
    const to = join(folder, "copy.sqlite");
    await expect(copyDatabase({ from: file, to, scratch: folder })).rejects.toThrow("does not read back");
    expect(existsSync(to)).toBe(false);
  });

  test("is refused of a damaged library, and a damaged one is not restored", async () => {
    const { at, run } = folderAndCommand();
    const { file, backup } = await libraryWithBackup(at("a"));
    ruin(backup, "historyByRecording");
    const before = readFileSync(file);
    const restoring = await run("library", "restore-backup", backup, "--library", "a");
    expect(restoring).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("backup is empty or damaged"),
    });
    expect(readFileSync(file).equals(before)).toBe(true);
    ruin(file, "tracksByRecording");
    const backingUp = await run("library", "backup", "--library", "a");
    expect(backingUp).toMatchObject({ code: 1, stderr: expect.stringContaining("library is damaged") });
    expect(readdirSync(at("a/backups"))).toEqual([basename(backup)]);
  });
});

describe("restoring a backup", () => {
  test("waits for another process's write lock, and keeps what that process wrote", async () => {
    const { at, run } = folderAndCommand();
    const { file, backup } = await libraryWithBackup(at("a"));
    const holding = `database.exec(\`BEGIN IMMEDIATE; ${work("late")}\`); console.log();
      process.stdin.on("data", () => database.exec("COMMIT"));`;
    const holder = await otherProcess(file, holding);
    const restoring = run("library", "restore-backup", backup, "--library", "a", "--json");
    // The folder for the copy of the present state is made just before the lock is asked for.
    const isWaiting = expect.poll(() => readdirSync(at("a/backups")).length, { timeout: 60_000 });
    await isWaiting.toBeGreaterThan(1);
    await new Promise((done) => setTimeout(done, 500));
    holder.stdin.write("\n");
    const { kept } = JSON.parse((await restoring).stdout);
    expect([collectionsIn(file), collectionsIn(kept)]).toEqual([["a"], ["a", "late"]]);
  });

  test("says so if the lock is never let go, or if the library does not hold the backup afterwards", async () => {
    const folder = scratchFolder();
    const { file, backup } = await libraryWithBackup(join(folder, "a"));
    await expect(checkRestored({ from: backup, path: file })).rejects.toThrow("does not read back");
    await otherProcess(file, `database.exec("BEGIN IMMEDIATE"); console.log(); process.stdin.resume();`);
    const keep = { from: file, to: join(folder, "kept.sqlite"), scratch: folder };
    await expect(overwriteDatabase({ from: backup, keep, waitMs: 50 })).rejects.toThrow(
      "nothing was restored",
    );
  });

  test("changes nothing if the present state cannot be kept", async () => {
    const folder = scratchFolder();
    const { file, backup } = await libraryWithBackup(join(folder, "a"));
    exec(file, work("later"));
    const keep = { from: file, to: join(folder, "absent/kept.sqlite"), scratch: folder };
    await expect(overwriteDatabase({ from: backup, keep })).rejects.toThrow("ENOENT");
    expect(collectionsIn(file)).toEqual(["a", "later"]);
  });

  test("succeeds beside a process that writes without pause", async () => {
    const { at, run } = folderAndCommand();
    const { file, backup } = await libraryWithBackup(at("a"));
    exec(file, work("later"));
    await otherProcess(file, WRITE_FOR_EVER);
    expect(await run("library", "restore-backup", backup, "--library", "a")).toMatchObject({ code: 0 });
    expect(collectionsIn(file)).toEqual(["a"]);
    expectSound(at("a"));
  });
});

describe("a library's identity", () => {
  test("keeps out another's backup on the command line, until --force", async () => {
    const { at, run } = folderAndCommand();
    const [a, b] = [await libraryWithBackup(at("a")), await libraryWithBackup(at("b"))];
    cpSync(b.backup, at("renamed.sqlite"));
    const restore = (...args) => run("library", "restore-backup", "renamed.sqlite", "--library", ...args);
    const shown = expect.stringMatching(/^A backup of "b", made 20\S+Z, with 0 recordings\.\n/);
    const refusal = expect.stringMatching(/another library.*--force/);
    expect(await restore("a")).toEqual({ code: 1, stdout: shown, stderr: refusal });
    expect(await restore("a", "--force", "--dry-run")).toMatchObject({ code: 0, stdout: shown });
    expect(collectionsIn(a.file)).toEqual(["a"]);
    expect(await restore("a", "--force")).toMatchObject({ code: 0, stdout: shown });
    expect(await restore("new")).toMatchObject({ code: 0 });
    expect([a.file, at("new/library.sqlite")].map(collectionsIn)).toEqual([["b"], ["b"]]);
  });

  test("keeps it out of the API too, unless the library holds no work", async () => {
    const { api, at, add } = await startBackend();
    const { backup: path } = await libraryWithBackup(at("other"));
    expect(await api.previewRestore({ path })).toMatchObject({ origin: "other", needsForce: false });
    await add("side.wav");
    await api.renameLibrary({ name: "Shellac" });
    const own = await api.backUpLibrary();
    expect(await api.previewRestore({ path: own.path })).toMatchObject({
      backup: { name: "Shellac", recordings: 1, createdAt: own.createdAt },
      origin: "same",
    });
    expect(await refusalOf(api.restoreBackup({ path }))).toMatch(
      /^conflict: .*"other".*"Shellac".*1 recording\./,
    );
    await api.restoreBackup({ path, force: true });
    expect(await api.listCollections()).toMatchObject([{ name: "other" }]);
    const [replaced] = await api.listBackups();
    expect((await api.previewRestore({ path: replaced.path })).backup).toMatchObject({
      reason: "replaced",
      name: "Shellac",
      recordings: 1,
    });
  });

  test("takes a version 1 backup into its own library, before and after its upgrade, and into no other", async () => {
    const { at, run } = folderAndCommand();
    const restore = async (folder) =>
      (await run("library", "restore-backup", "old.sqlite", "--library", folder)).code;
    for (const copy of ["old.sqlite", "own/library.sqlite", "upgraded/library.sqlite"])
      cpSync(VERSION_1, at(copy));
    exec(at("own/library.sqlite"), work("later"));
    (await openDatabase(at("upgraded/library.sqlite"), [...MIGRATIONS, ""])).close();
    exec(at("upgraded/library.sqlite"), `PRAGMA user_version = ${MIGRATIONS.length}; ${work("later")}`);
    await libraryWithBackup(at("other"));
    for (const [folder, code] of [
      ["own", 0],
      ["own", 0],
      ["upgraded", 0],
      ["other", 1],
    ])
      expect([folder, await restore(folder)]).toEqual([folder, code]);
    expect(collectionsIn(at("upgraded/library.sqlite"))).toEqual(["Fixtures"]);
  });

  test("knows a version 1 backup that was made before any history, by the history's word of it", async () => {
    const { at } = folderAndCommand();
    const { file } = await libraryWithBackup(at("own"));
    await libraryWithBackup(at("other"));
    exec(at("early.sqlite"), `${MIGRATIONS[0]}; PRAGMA user_version = 1; PRAGMA application_id = 0x524e4f54`);
    exec(
      file,
      work("Backed up the library to /early.sqlite.").replace("collection.created", "library.backedUp"),
    );
    const originIn = async (folder) => (await previewRestore(at(folder), at("early.sqlite"))).origin;
    expect([await originIn("own"), await originIn("other")]).toEqual(["same", "other"]);
  });
});

describe("a damaged library", () => {
  test.each([
    ["emptied", () => 0],
    ["cut to a byte", () => 1],
    ["cut to a page", () => 4096],
    ["a byte short", (size) => size - 1],
  ])("that is %s is refused untouched, and comes back from its own backup only", async (_, lengthOf) => {
    const { at, run } = folderAndCommand();
    const [{ file, backup }, other] = [await libraryWithBackup(at("a")), await libraryWithBackup(at("b"))];
    truncateSync(file, lengthOf(statSync(file).size));
    const remains = readFileSync(file);
    const library = (...args) => run("library", ...args, "--library", "a");
    for (const args of [["verify"], ["backup"], ["add", "b"]])
      expect(await library(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining("damaged") });
    expect((await library("restore-backup", other.backup)).stderr).toContain("another library");
    const { kept } = JSON.parse((await library("restore-backup", backup, "--json")).stdout);
    expect(readFileSync(kept).equals(remains)).toBe(true);
    expect(collectionsIn(file)).toEqual(["a"]);
  });

  test("keeps its log, whether its file was emptied or deleted", async () => {
    const folder = scratchFolder();
    const file = join(folder, "library.sqlite");
    writeFileSync(file, "");
    writeFileSync(`${file}-wal`, "the latest work");
    await expect(openDatabase(file)).rejects.toThrow("its file is empty");
    rmSync(file);
    await expect(openDatabase(file)).rejects.toThrow("only its log is left");
    expect(readdirSync(folder)).toEqual(["library.sqlite-wal"]);
  });

  test("that is open elsewhere is restored in place, and its pages are kept", async () => {
    const { at, run } = folderAndCommand();
    const { file, backup } = await libraryWithBackup(at("a"));
    exec(file, work("later"));
    ruin(file, "tracksByRecording");
    const open = await openDatabase(file);
    onTestFinished(() => open.close());
    const { kept } = JSON.parse(
      (await run("library", "restore-backup", backup, "--library", "a", "--json")).stdout,
    );
    expect([basename(kept), collectionsIn(kept)]).toEqual([
      expect.stringMatching(/^damaged-/),
      ["a", "later"],
    ]);
    expect(open.pragma("integrity_check", { simple: true })).toBe("ok");
  });

  test.each([
    ["emptied", (file) => truncateSync(file)],
    ["without its collections", (file) => ruin(file, "collections")],
  ])("that is the default one, %s, lets the app start and restore it", async (_, damage) => {
    const { api, at, restart } = await startBackend();
    const folder = at("config/My library");
    const { file, backup } = await libraryWithBackup(folder);
    damage(file);
    const remains = readFileSync(file);
    await restart(() => rmSync(at("config/preferences.json")), {});
    await api.createCollection({ name: "Meanwhile" });
    await restart(undefined, {});
    expect(await api.getWorkspace()).toMatchObject({
      library: { name: "Stand-in library" },
      damaged: folder,
      notice: expect.stringMatching(/My library.*damaged.*Settings/),
    });
    expect(readFileSync(file).equals(remains)).toBe(true);
    expect(await api.listBackups()).toMatchObject([{ path: backup }]);
    expect(await api.restoreBackup({ path: backup })).toMatchObject({
      library: { folder },
      notice: null,
      recent: [{ folder }, { name: "Stand-in library" }],
    });
    expect(await api.listCollections()).toMatchObject([{ name: "My library" }]);
    expect(collectionsIn(at("config/Stand-in library/library.sqlite"))).toEqual(["Meanwhile"]);
  });
});

describe("a new library", () => {
  test("is made once by processes that race to it", async () => {
    const { at, run } = folderAndCommand();
    mkdirSync(at("none"));
    const add = (name) => run("library", "add", "none", "--collection", name, "--library", "new");
    for (const { stderr } of await Promise.all(["a", "b", "c"].map(add)))
      expect(stderr).toContain("no audio");
    expect(collectionsIn(at("new/library.sqlite")).sort()).toEqual(["a", "b", "c"]);
    const both = await Promise.all([1, 2].map(() => openDatabase(at("none/library.sqlite"))));
    const identities = both.map((database) => database.prepare("SELECT * FROM settings").all());
    both.forEach((database) => database.close());
    expect(identities[0]).toEqual(identities[1]);
  });

  test("that fails half made leaves no file to be taken for a damaged one", async () => {
    const folder = scratchFolder();
    await expect(openDatabase(join(folder, "library.sqlite"), [...MIGRATIONS, "NOT SQL"])).rejects.toThrow();
    expect(readdirSync(folder)).toEqual([]);
  });

  test("is not made by opening an empty folder", async () => {
    const { api, at } = await startBackend();
    mkdirSync(at("empty"));
    expect(await refusalOf(api.openLibrary({ folder: at("empty") }))).toMatch(/^missing: .*no library here/);
    expect(readdirSync(at("empty"))).toEqual([]);
    expect((await api.createLibrary({ folder: at("empty") })).library.name).toBe("empty");
  });
});

describe("automatic backups", () => {
  test("are pruned when old, but for the newest three of each library and format", async () => {
    const { at } = folderAndCommand();
    const [own, other] = [await libraryWithBackup(at("a"), at("far")), await libraryWithBackup(at("b"))];
    const put = (source, daysOld, reason) => {
      const time = timeForFileName(new Date(Date.now() - daysOld * 86_400_000).toISOString());
      const path = at(`a/backups/library-${time}-${reason}.sqlite`);
      cpSync(source, path);
      return path;
    };
    const olderFormat = put(own.backup, 300, "format-0");
    exec(olderFormat, "PRAGMA user_version = 0");
    const kept = [
      ...[1, 2, 3, 29].map((days) => put(own.backup, days, "replaced")),
      ...[100, 101, 102, 103].map((days) => put(own.backup, days, "requested")),
      put(own.backup, 104, "replaced copy"),
      put(other.backup, 200, "replaced"),
      put(import.meta.filename, 201, "replaced"),
      olderFormat,
    ];
    for (const days of [31, 400]) put(own.backup, days, "replaced");
    await pruneBackups(at("a"));
    expect(readdirSync(at("a/backups")).sort()).toEqual(kept.map((path) => basename(path)).sort());
  });

  test("do not pile up, nor lose the first, when one backup is tried after another", async () => {
    const { api } = await startBackend();
    const { path } = await api.backUpLibrary();
    await api.createCollection({ name: "Latest work" });
    for (let tries = 0; tries < 6; tries++) await api.restoreBackup({ path });
    const held = (await api.listBackups()).map((backup) => collectionsIn(backup.path));
    expect(held).toEqual([[], [], [], ["Latest work"], []]);
  });
});
