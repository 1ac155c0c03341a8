/**
 * Records what release 66534d5 stores and gives, for the tests in test/release. Only that release's code is run.
 * Usage: node scripts/pin-release.js BUILT-CHECKOUT [NEW-FOLDER]
 */
import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { describeWork, historyOf, samplesOfVersions } from "../test/release/observe.ts";
import { packDatabases, unpackDatabases } from "../test/release/packing.ts";
import { newEdits, undoAndRedo, workWithoutMasters } from "../test/release/replays.ts";
import { makeAlarmFiles } from "./pin-release/alarm-files.js";
import { fillLibrary } from "./pin-release/library.js";
import { makeMasters } from "./pin-release/masters.js";
import { COMMIT, loadRelease } from "./pin-release/release.js";

const [checkout, target = resolve(import.meta.dirname, `../test/fixtures/release-${COMMIT}`)] =
  process.argv.slice(2);
if (!checkout) throw new Error(`Name a built checkout of ${COMMIT}.`);
const release = await loadRelease(resolve(checkout));
// Fails if the fixture exists: it is never made again.
mkdirSync(target);
mkdirSync(join(target, "expected"));

/** @type {(name: string, value: unknown) => void} */
const pin = (name, value) =>
  writeFileSync(join(target, "expected", `${name}.json`), `${JSON.stringify(value, null, 1)}\n`);
/** @type {(from: string, to: string, ...names: string[]) => void} */
const copy = (from, to, ...names) =>
  names.forEach((name) => cpSync(join(from, name), join(to, name), { recursive: true }));

/**
 * A library stores its masters' paths, so it is made in a neutral folder that is gone afterwards.
 * @param {(folder: string) => Promise<void>} work
 */
async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), "runout-fixtures-"));
  await work(folder).finally(() => rmSync(folder, { recursive: true }));
}

await inScratch(async (folder) => {
  await makeMasters(release, folder);
  pin("apply", await makeAlarmFiles(release, folder));
  await release.serve(folder, async (api) => {
    await fillLibrary(api, (...args) => release.run(folder, ...args));
    const [work, samples] = [await describeWork(api), await samplesOfVersions(api)];
    pin("library", { work, samples, history: await historyOf(api) });
    renameSync((await api.backUpLibrary()).path, join(folder, "backup.sqlite"));
  });
  // `serve` ends without closing the library. A command does close it, which empties the write-ahead log.
  release.run(folder, "library", "list", "--library", "library");
  packDatabases(folder, target);
  copy(folder, target, "masters", "templates", "alarms");
});

for (const [name, replay] of Object.entries({ "undo-and-redo": undoAndRedo, "new-edits": newEdits })) {
  await inScratch(async (folder) => {
    unpackDatabases(target, folder);
    copy(target, folder, "masters");
    await release.serve(folder, async (api) => pin(name, await replay(api)));
  });
}

await inScratch(async (folder) => {
  unpackDatabases(target, folder);
  await release.serve(folder, async (api) => {
    pin("offline", await workWithoutMasters(api));
    copy(target, folder, "masters");
    pin("samples-after-offline", await samplesOfVersions(api));
  });
});
