/** Backups, migrations, newer libraries, and moving a library with its masters. */
import Database from "better-sqlite3";
import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openDatabase } from "../../main/library/database/open-database.ts";
import { MIGRATIONS } from "../../main/library/database/schema.ts";
import { digest } from "../support/audio-files.ts";
import { folderAndCommand } from "../support/command.ts";
import { writeSide } from "./support.ts";

async function approvedLibrary() {
  const { at, run } = folderAndCommand();
  const inLibrary =
    (folder) =>
    (...args) =>
      run("library", ...args, "--library", folder);
  const library = inLibrary("archive/library");
  await writeSide(at("archive/masters/a.wav"), 1);
  await library("add", "archive/masters");
  await library("restore", "--all", "--method", "kalman");
  await library("approve", "--all", "--reviewer", "Test");
  return { at, library, inLibrary, database: at("archive/library/library.sqlite") };
}

const statuses = async (library) =>
  JSON.parse((await library("list", "--json")).stdout).map(({ status, master }) => [status, master]);

test("a migration is preceded by a backup, from which an older Runout gets its library back", async () => {
  const { at, library, database } = await approvedLibrary();
  await expect(openDatabase(database, [...MIGRATIONS, "CREATE TABLE later (x); NOT SQL"])).rejects.toThrow();
  expect(await statuses(library)).toEqual([["approved", "present"]]);

  (await openDatabase(database, [...MIGRATIONS, "CREATE TABLE later (x)"])).close();
  const backup = at(`archive/library/backups/${readdirSync(at("archive/library/backups")).at(-1)}`);
  const copy = new Database(backup, { readonly: true });
  expect(copy.pragma("user_version", { simple: true })).toBe(MIGRATIONS.length);
  copy.close();
  rmSync(database);
  expect((await library("restore-backup", backup)).code).toBe(0);
  expect(await statuses(library)).toEqual([["approved", "present"]]);
});

test("a newer library is refused, and not a byte of it changes", async () => {
  const { at, library, database } = await approvedLibrary();
  (await openDatabase(database, [...MIGRATIONS, "CREATE TABLE later (x)"])).close();
  const state = () => [digest(database), readdirSync(at("archive/library"), { recursive: true })];
  const before = state();
  for (const args of [["list"], ["add", "archive/masters"], ["verify"]]) {
    expect(await library(...args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("saved by a newer Runout"),
    });
  }
  expect(state()).toEqual(before);
});

test("a damaged library says so, and comes back from a backup made on request", async () => {
  const { library, database } = await approvedLibrary();
  const backup = (await library("backup", "elsewhere")).stdout.trim();
  writeFileSync(database, Buffer.alloc(8192, "rot"));
  expect(await library("list")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Restore it from a backup"),
  });
  expect((await library("restore-backup", backup)).code).toBe(0);
  expect(await statuses(library)).toEqual([["approved", "present"]]);
});

test("a library that is moved with its masters finds them, and keeps its approvals", async () => {
  const { at, inLibrary } = await approvedLibrary();
  cpSync(at("archive"), at("new disk/é"), { recursive: true });
  rmSync(at("archive"), { recursive: true });
  const moved = inLibrary("new disk/é/library");
  expect(await statuses(moved)).toEqual([["approved", "present"]]);
  expect(await moved("verify")).toMatchObject({ code: 0, stdout: expect.stringContaining("intact") });
});
