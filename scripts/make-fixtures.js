/**
 * Makes a small library, template set and alarm files in today's formats, with what they must give.
 * Run it once for each new version of a format, and never again for a version that has been released.
 * Usage: node scripts/make-fixtures.js test/fixtures/version-N
 */
import Database from "better-sqlite3";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { openBackend } from "../main/api/app.ts";
import { createClient } from "../shared/contract/api/client.ts";
import { makeDemoTransfer } from "../shared/engine/demo.ts";
import { writeClip } from "../test/support/audio-files.ts";
import { describeLibrary, restoreAndWait } from "../test/support/fixtures.ts";
import { launcher } from "../test/support/launcher.ts";

const target = resolve(process.argv[2]);
mkdirSync(target);
// Paths and the user's name are stored in a library, so it is made under neutral ones.
const folder = mkdtempSync(join(tmpdir(), "runout-fixtures-"));
process.env.RUNOUT_CONFIG_DIR = join(folder, "settings");
/** @type {(...args: string[]) => Buffer} */
const runout = (...args) =>
  execFileSync(process.execPath, [launcher, ...args], { cwd: target, stdio: "inherit" });

const sampleRate = 22_050;
const { channels } = makeDemoTransfer({ sampleRate, musicSeconds: 2 });
const side = channels.map((samples) => samples.slice(2.5 * sampleRate, 5 * sampleRate));
for (const place of [target, folder]) await writeClip(join(place, "side.flac"), side, { sampleRate });
runout("templates", "learn", "side.flac", "--range", "0-1.4", "--most-clicks", "20", "-o", "templates.json");
for (const method of ["auto", "template", "kalman"]) {
  const templates = method === "kalman" ? [] : ["--templates", "templates.json"];
  runout(
    "restore",
    "side.flac",
    "--method",
    method,
    ...templates,
    "-o",
    `${method}.flac`,
    "--alarms",
    `${method}.alarms.json`,
  );
}

const backend = await openBackend({ library: join(folder, "library") });
const api = createClient((url, init) => backend.fetch(new Request(`http://localhost${url}`, init)));
await api.setPerson({ name: "Fixture" });
const source = await api.createSource({ name: "Demo pressing", carrier: "Vinyl", speed: "33⅓" });
const collection = await api.createCollection({ name: "Fixtures" });
const file = { name: "templates.json", base64: readFileSync(join(target, "templates.json"), "base64") };
const set = await api.importTemplateSet({ file, sourceId: source.id });
const preset = await api.createPreset({ name: "Usual", method: "auto", templateSetId: set.id });
await api.updateSource({ id: source.id, presetId: preset.id });
const paths = [join(folder, "side.flac")];
const [{ id }] = (await api.addRecordings({ paths, sourceId: source.id, collectionId: collection.id })).added;
await api.updateRecordings({ ids: [id], changes: { title: "Été", identifier: "FX-1" } });
await restoreAndWait(api, { ids: [id], treatment: { method: "kalman" } });
await restoreAndWait(api, { ids: [id] });
await api.editRecording({ id, edits: [{ action: "add", start: 1000, end: 1020 }] });
await api.editRecording({ id, edits: [{ action: "protect", start: 20_000, end: 30_000 }] });
const [first] = await api.setTracks({
  id,
  tracks: [
    { start: 0, title: "Lead-in" },
    { start: 33_000, title: "Tune" },
  ],
});
await api.reviewTrack({ id: first.id, verdict: "approved", reviewer: "Fixture", note: "Kept as it is." });
writeFileSync(join(target, "library.json"), `${JSON.stringify(await describeLibrary(api), null, 1)}\n`);
await backend.close();

mkdirSync(join(target, "library"));
const database = new Database(join(folder, "library/library.sqlite"));
database.prepare("VACUUM INTO ?").run(join(target, "library/library.sqlite"));
database.close();
rmSync(folder, { recursive: true });
