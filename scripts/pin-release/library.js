/** Two people's work on five recordings. */
import { dirname, join } from "node:path";
import { alarmsOf } from "../../test/release/observe.ts";
import { restoreAndWait } from "../../test/support/fixtures.ts";
import { METHODS } from "./alarm-files.js";
import { MASTER_NAMES } from "./masters.js";

/** @typedef {import("./release.js").Api} Api */
/** @typedef {Parameters<Api["editRecording"]>[0]["edits"][number]} Edit */

const [A, B] = ["Fixture A", "Fixture B"];

/**
 * @param {Api} api
 * @param {number} id
 */
function workOn(api, id) {
  const current = async () => Number((await api.getRecording({ id })).restorationId);
  return {
    current,
    /** @type {(method: string, more?: object) => Promise<number>} */
    async restore(method, more = {}) {
      await api.setPerson({ name: A });
      await restoreAndWait(api, { ids: [id], treatment: { method, ...more } });
      return current();
    },
    /** @type {(name: string, edit: Edit) => Promise<void>} */
    async edit(name, edit) {
      await api.setPerson({ name });
      await api.editRecording({ id, edits: [edit] });
    },
    /** @type {(frame: number) => Promise<number[]>} */
    async alarmAfter(frame) {
      return [(await alarmsOf(api, await current())).filter(({ start }) => start >= frame)[0].id];
    },
    /** @type {(...starts: number[]) => Promise<unknown>} */
    splitAt: (...starts) =>
      api.setTracks({ id, tracks: [0, ...starts].map((start, i) => ({ start, title: `Track ${i + 1}` })) }),
    /** @type {(reviewer: string, verdict: "approved" | "rejected", ...numbers: number[]) => Promise<void>} */
    async review(reviewer, verdict, ...numbers) {
      await api.setPerson({ name: reviewer });
      const tracks = await api.listTracks({ id });
      for (const number of numbers) {
        const note = verdict === "rejected" ? "A click is left." : "";
        await api.reviewTrack({ id: tracks[number - 1].id, verdict, reviewer, note });
      }
    },
  };
}

/**
 * Versions 1 to 9 are of the nine methods. Version 9, of auto, is edited, reviewed and current; 10 is its rerun.
 * @type {(api: Api, id: number, templateSetId: number, addSetVersion: () => Promise<unknown>) => Promise<void>}
 */
async function workOnSide(api, id, templateSetId, addSetVersion) {
  const { restore, edit, alarmAfter, splitAt, review } = workOn(api, id);
  /** @type {Record<string, number>} */
  const versions = {};
  for (const method of METHODS) {
    if (method === "auto") await addSetVersion();
    versions[method] = await restore(method, ["template", "auto"].includes(method) ? { templateSetId } : {});
  }
  // Track 2 holds two whole pages, and track 3 lies within one.
  await splitAt(40_000, 230_000, 250_000);
  await edit(A, { action: "add", start: 65_525, end: 65_550 });
  await edit(A, { action: "move", ids: await alarmAfter(10_000), by: 2 });
  await edit(B, { action: "disable", ids: await alarmAfter(45_000) });
  await edit(B, { action: "delete", ids: await alarmAfter(90_000) });
  await edit(A, { action: "protect", start: 100_000, end: 125_000 });
  await edit(B, { action: "unprotect", start: 108_000, end: 116_000 });
  await edit(A, { action: "rescan", start: 160_000, end: 200_000, treatment: { method: "warped" } });
  await edit(A, { action: "disable", ids: await alarmAfter(175_000) });
  const compensating = { method: "template", settings: { repair: "compensation" }, templateSetId };
  await edit(B, { action: "rescan", start: 255_000, end: 285_000, treatment: compensating });
  await edit(B, { action: "rescan", start: 275_000, end: 295_000 });
  await edit(A, { action: "add", start: 229_990, end: 230_015, channels: [0] });
  await review(B, "approved", 1);
  await review(B, "rejected", 2, 3);
  await edit(A, { action: "add", start: 150_000, end: 150_030, channels: [1] });
  await review(B, "approved", 2);

  await restore("auto", { settings: { depth: 80, thumps: true }, templateSetId });
  await edit(A, { action: "add", start: 20_000, end: 20_020 });
  await edit(B, { action: "delete", ids: await alarmAfter(240_000) });
  await api.undoEdit({ id });

  await api.makeCurrent({ id: versions.auto });
  await edit(B, { action: "add", start: 25_000, end: 25_020 });
  await edit(B, { action: "move", ids: await alarmAfter(135_000), by: -2 });
  await api.undoEdit({ id });
  await api.undoEdit({ id });

  const restorationIds = [versions.auto, versions.kalman, versions.lsar];
  const test = await api.startBlindTest({ id, start: 120_000, end: 210_000, restorationIds });
  await api.scoreBlindTest({ id: test.id, listener: B, note: "Made-up scores.", scores: [80, 55, 30] });
}

/** @type {(api: Api, id: number) => Promise<void>} */
async function workOnHigh(api, id) {
  const { restore, edit, splitAt, review } = workOn(api, id);
  await restore("auto");
  await splitAt(70_000);
  await edit(A, { action: "add", start: 120_000, end: 122_000 });
  await review(B, "approved", 1, 2);
}

/** @type {(api: Api, id: number) => Promise<void>} */
async function workOnFloat(api, id) {
  const { restore, edit, splitAt, review } = workOn(api, id);
  await restore("auto");
  await splitAt(30_000);
  await edit(A, { action: "rescan", start: 20_000, end: 45_000, treatment: { method: "warped" } });
  await edit(A, { action: "add", start: 10_000, end: 10_020 });
  await edit(B, { action: "add", start: 55_000, end: 55_020 });
  await api.undoEdit({ id });
  await review(A, "approved", 1, 2);
}

/** @type {(api: Api, id: number, run: (...args: string[]) => void) => Promise<void>} */
async function workOnAdopted(api, id, run) {
  const { edit, alarmAfter, splitAt, review } = workOn(api, id);
  await api.setPerson({ name: A });
  const outputs = ["--alarms", "adopted.alarms.json", "-o", "restored/adopted.flac"];
  run("restore", "masters/adopted.flac", "--templates", "templates/second.json", ...outputs);
  run("library", "adopt", "adopted.alarms.json", "--library", "library");
  await splitAt(35_000);
  await review(A, "approved", 1, 2);
  await edit(B, { action: "disable", ids: await alarmAfter(45_000) });
}

/** @type {(api: Api, id: number) => Promise<void>} */
async function workByHand(api, id) {
  const { edit, splitAt } = workOn(api, id);
  await splitAt(15_000);
  for (const start of [4000, 11_000, 18_000, 25_000])
    await edit(B, { action: "add", start, end: start + 15 });
}

/** @type {(api: Api, run: (...args: string[]) => void) => Promise<void>} */
export async function fillLibrary(api, run) {
  const folder = dirname((await api.setPerson({ name: A })).library.folder);
  const source = await api.createSource({ name: "Demo pressing", carrier: "Vinyl", speed: "33⅓" });
  const collection = await api.createCollection({ name: "Fixtures" });
  /** @type {(name: string, id?: number) => Promise<{ id: number }>} */
  const importSet = (name, id) =>
    api.importTemplateSet({ file: { path: join(folder, "templates", name) }, id, sourceId: source.id });
  const set = await importSet("first.json");
  await api.createPreset({ name: "Usual", method: "auto", templateSetId: set.id });
  const ids = [];
  for (const name of MASTER_NAMES) {
    const paths = [join(folder, "masters", name)];
    const { added } = await api.addRecordings({ paths, sourceId: source.id, collectionId: collection.id });
    ids.push(added[0].id);
  }
  const [side, high, float, adopted, byHand] = ids;
  await api.updateRecordings({ ids: [side], changes: { title: "Été", identifier: "FX-1" } });
  await workOnSide(api, side, set.id, () => importSet("second.json", set.id));
  await workOnHigh(api, high);
  await workOnFloat(api, float);
  await workOnAdopted(api, adopted, run);
  await workByHand(api, byHand);
}
