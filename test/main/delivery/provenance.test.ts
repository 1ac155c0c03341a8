/** The coding history, PREMIS and the report each tell what shaped a file, and nothing else. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { VERSION } from "../../../shared/version.ts";
import { copyRelease, openRelease, RECORDINGS } from "../../release/support.ts";
import { digest } from "../../support/audio-files.ts";
import { clicksOf, KALMAN, RATE, startBackend } from "../../support/backend.ts";
import { runout } from "../../support/command.ts";
import { decoded } from "./support.ts";
import { renditionOf } from "../../../main/library/audio.ts";
import { Library } from "../../../main/library/library.ts";
import { storyOf } from "../../../shared/rendition/story.ts";
import { withDatabaseIn } from "../../support/stored-layers.ts";

const CLICKS = clicksOf(4);
const SET_FILE = join(import.meta.dirname, "../../fixtures/version-1/templates.json");

async function exported(api, id, folder, options = {}) {
  const report = await api.exportRecordings({ ids: [id], folder, unapproved: true, ...options });
  expect(report.failed).toEqual([]);
  const [{ folder: own, audio, warnings }] = report.exported;
  const paths = audio.map(({ name }) => join(own, name));
  const histories = [];
  for (const path of paths)
    histories.push((await readWholeAudio(path)).info.metadata.codingHistory.join("\n"));
  const [premis, page] = ["premis.xml", "report.html"].map((name) => readFileSync(join(own, name), "utf8"));
  const events = [...premis.matchAll(/<event>[^]*?<\/event>/g)].map(([xml]) => {
    const all = (name) => [...xml.matchAll(new RegExp(`<${name}>(.*?)</`, "g"))].map(([, text]) => text);
    const [[type], [outcome], [detail]] = ["eventType", "eventOutcome", "eventDetail"].map(all);
    return {
      type,
      outcome,
      detail,
      agents: all("linkingAgentIdentifierValue"),
      objects: all("linkingObjectIdentifierValue").slice(1),
    };
  });
  const fileLike = (pattern) =>
    readdirSync(own)
      .filter((name) => pattern.test(name))
      .map((name) => join(own, name));
  return {
    paths,
    histories,
    premis,
    events,
    page,
    warnings,
    fileLike,
    records: [histories.join("\n"), premis, page],
  };
}

test("a rescan, an alarm and another person's undone alarm are told truly, and apply gives the same samples", async () => {
  const { api, add, restore, at } = await startBackend();
  await api.setPerson({ name: "Ada" });
  const id = await add("side.wav", { seconds: 4 });
  const set = await api.importTemplateSet({ file: { path: SET_FILE } });
  await restore(id, { treatment: { method: "auto", settings: { sensitivity: 61 }, templateSetId: set.id } });
  const edit = (...edits) => api.editRecording({ id, edits });
  await api.reviewRecordings({ ids: [id], verdict: "rejected", reviewer: "Cleo", note: "A tick at 0:01" });
  const treatment = { method: "warped", settings: { warping: -0.5 }, templateSetId: null };
  await edit({ action: "rescan", start: RATE, end: 2 * RATE, treatment });
  await edit({ action: "add", start: CLICKS[0] + 40, end: CLICKS[0] + 60 });
  await api.setPerson({ name: "Ben" });
  await edit({ action: "add", start: 50_000, end: 50_020 });
  await api.undoEdit({ id });
  await api.setPerson({ name: "Ada" });
  await api.reviewRecordings({ ids: [id], verdict: "approved", reviewer: "Dora" });

  const { paths, records, events, fileLike } = await exported(api, id, at("out"), {
    sides: true,
    bag: "here",
  });
  await api.exportTemplateSet({ id: set.id, path: at("set.json") });
  const sha256 = digest(at("set.json"));
  expect(fileLike(/templates/).map(digest)).toEqual([sha256]);
  expect(readFileSync(at("out/manifest-sha512.txt"), "utf8")).toContain(
    `templates-${sha256.slice(0, 8)}.json`,
  );
  for (const record of records) {
    for (const words of [
      "auto",
      "warped",
      "0:01.000 to 0:02.000 (frames 16000 to 32000)",
      sha256,
      "Ada",
      "Cleo",
      "rejected",
      "Dora",
    ])
      expect(record).toContain(words);
    expect(record).toMatch(/sensitivity\D{1,30}61/);
    expect(record).toMatch(/warping\D{1,30}-0\.5/);
    expect(record).not.toContain("Ben");
  }
  expect(events.map(({ type, outcome }) => `${type}: ${outcome}`)).toEqual([
    "ingestion: success",
    "modification: success",
    "validation: fail",
    "modification: success",
    "modification: success",
    "validation: success",
    "fixity check: success",
    "creation: success",
  ]);
  expect(events[1].detail).toContain("0:00.000 to 0:01.000 (frames 0 to 16000); 0:02.000 to 0:04.000");

  const [alarms] = fileLike(/alarms\.json$/);
  expect(await runout(["apply", at("side.wav"), "--alarms", alarms, "-o", at("again.wav")])).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect(decoded(at("again.wav")).equals(decoded(paths[0]))).toBe(true);
});

test("each track names only its own methods and people, through a rerun, and counts its repairs as the queue does", async () => {
  const { api, add, restore, alarms, at } = await startBackend();
  const id = await add("side.wav", { seconds: 4 });
  await restore(id);
  async function editAs(name, edit) {
    await api.setPerson({ name });
    return api.editRecording({ id, edits: [edit] });
  }
  const on = async (click) =>
    (await alarms(id, { start: CLICKS[click], end: CLICKS[click] + 2 })).map((a) => a.id);
  await editAs("Ada", { action: "protect", start: CLICKS[0] - 99, end: CLICKS[0] + 99 });
  await editAs("Ben", { action: "disable", ids: await on(5) });
  await editAs("Cleo", {
    action: "rescan",
    start: 50_000,
    end: 54_000,
    treatment: { ...KALMAN, method: "lsar" },
  });
  const { changed } = await editAs("Dora", { action: "add", start: 9000, end: 9020 });
  await editAs("Edda", { action: "delete", ids: changed.map((alarm) => alarm.id) });
  await api.setPerson({ name: "Flo" });
  await api.setTracks({ id, tracks: [{ start: 0 }, { start: CLICKS[3] + 1 }] });
  await restore(id);

  const { histories, events, records, fileLike, page } = await exported(api, id, at("out"));
  const named = (text) =>
    ["kalman", "lsar", "Ada", "Ben", "Cleo", "Dora", "Edda"].filter((word) => text.includes(word));
  expect(histories.map(named)).toEqual([
    ["kalman", "Ada"],
    ["kalman", "lsar", "Ben", "Cleo"],
  ]);
  expect(records.map(named)).toEqual(Array(3).fill(["kalman", "lsar", "Ada", "Ben", "Cleo"]));
  expect(events.find(({ agents }) => agents.includes("person/Ada")).objects).toEqual([
    "side 01 UNAPPROVED.wav",
  ]);

  const queued = (await api.listReviewQueue({})).items.map((track) => track.alarms);
  const labelled = fileLike(/labels\.txt$/).map(
    (path) => readFileSync(path, "utf8").trim().split("\n").length,
  );
  expect(labelled).toEqual(queued);
  expect(histories.map((line) => Number(/(\d+) repairs/.exec(line)[1]))).toEqual(queued);
  expect([...page.matchAll(/<p>(\d+) repairs/g)].map(([, count]) => Number(count))).toEqual(queued);
  const whole = await exported(api, id, at("whole"), { sides: true });
  const { alarms: count } = await api.getRecording({ id });
  expect(whole.histories[0]).toContain(`; ${count} repairs;`);
  expect(count).toBe((await alarms(id, { state: "active" })).length - (await on(0)).length);
});

test("an adopted restoration names the Runout that made it, and not its adopter as its maker", async () => {
  const { api, add, at } = await startBackend();
  const id = await add("side.wav");
  const cli = (...args) =>
    runout(args, { cwd: at("."), env: { ...process.env, RUNOUT_CONFIG_DIR: at("config") } });
  await cli(
    "restore",
    "side.wav",
    "--method",
    "template",
    "--templates",
    SET_FILE,
    "--alarms",
    "side.alarms.json",
  );
  const file = JSON.parse(readFileSync(at("side.alarms.json"), "utf8"));
  writeFileSync(at("side.alarms.json"), JSON.stringify({ ...file, software: "Runout 0.9.7" }));
  await api.setPerson({ name: "Ada" });
  expect((await cli("library", "adopt", "side.alarms.json", "--library", "library")).code).toBe(0);

  const { histories, events, records, warnings, fileLike } = await exported(api, id, at("out"), {
    sides: true,
  });
  expect(histories[0]).toContain("T=Runout 0.9.7; declick template;");
  expect(histories[0]).not.toContain(VERSION);
  for (const record of records) expect(record).toContain(file.templateSetSha256);
  expect(
    events.filter(({ type }) => ["modification", "transfer"].includes(type)).map(({ agents }) => agents),
  ).toEqual([["software/Runout 0.9.7"], ["person/Ada"]]);
  expect(JSON.parse(readFileSync(fileLike(/alarms\.json$/)[0], "utf8")).software).toBe("Runout 0.9.7");
  expect(warnings.join()).toContain("is not in this library, so the export does not hold its file");

  await api.importTemplateSet({ file: { path: SET_FILE } });
  const again = await exported(api, id, at("again"), { sides: true });
  expect(again.fileLike(/templates/).map(digest)).toEqual([file.templateSetSha256]);
});

test("work of format 1 is credited to those who did it, and its template sets have their recorded checksums", async () => {
  const { api, at } = await openRelease();
  const undone = await exported(api, RECORDINGS.float, at("float"), { sides: true });
  for (const record of undone.records) {
    for (const words of ["auto", "warped", "Fixture A", "Runout 1.0.0"]) expect(record).toContain(words);
  }
  expect(undone.histories[0]).not.toContain("Fixture B");
  expect(
    undone.events.filter(({ type }) => type === "modification").flatMap(({ agents }) => agents),
  ).not.toContain("person/Fixture B");

  const carried = await exported(api, RECORDINGS.side, at("side"), { sides: true });
  expect(carried.histories[0]).toMatch(/edited by Fixture A.*/);
  expect(carried.histories[0]).toMatch(/edited by Fixture B.*earlier review: rejected by Fixture B/);
  expect(carried.histories[0]).not.toContain("not recorded");
  const [set] = carried.fileLike(/templates/);
  for (const record of carried.records) expect(record).toContain(digest(set));
});

test("whoever narrowed a protection, or drew an alarm that was merged, is named; and a recut does not disown a review", async () => {
  const { api, add, restore, at } = await startBackend();
  const id = await add("side.wav");
  await restore(id);
  async function editAs(name, edit) {
    await api.setPerson({ name });
    return (await api.editRecording({ id, edits: [edit] })).changed.map((alarm) => alarm.id);
  }
  await editAs("Ada", { action: "protect", start: 0, end: 14_000 });
  await editAs("Ben", { action: "unprotect", start: 9000, end: 14_000 });
  const ids = [
    ...(await editAs("Cleo", { action: "add", start: 22_000, end: 22_010 })),
    ...(await editAs("Dora", { action: "add", start: 22_020, end: 22_030 })),
  ];
  await editAs("Flo", { action: "merge", ids });
  await api.reviewRecordings({ ids: [id], verdict: "rejected", reviewer: "Rita", note: "Dull" });
  await api.setTracks({ id, tracks: [{ start: 0 }, { start: 12_001 }] });
  const { histories, events } = await exported(api, id, at("out"), { sides: true });
  expect(histories[0].match(/(?<=edited by )\w+/g).sort()).toEqual(["Ada", "Ben", "Cleo", "Dora", "Flo"]);
  expect(events.find(({ type }) => type === "validation").detail).toContain(
    "It was given to these very samples",
  );
});

test("an adoption over people's edits says that it is no longer the adopted file", async () => {
  const { api, add, at } = await startBackend();
  const id = await add("side.wav");
  await api.editRecording({ id, edits: [{ action: "protect", start: 0, end: RATE }] });
  const cli = (...args) => runout(args, { cwd: at(".") });
  await cli("restore", "side.wav", "--method", "kalman", "--alarms", "side.alarms.json");
  const doubt = "may not be those of the adopted file";
  expect((await cli("library", "adopt", "side.alarms.json", "--library", "library")).stderr).toContain(doubt);
  const { premis, page } = await exported(api, id, at("out"));
  for (const record of [premis, page]) expect(record).toContain(doubt);
});

test.each([
  ["its method where that can be told", "", { methods: ["auto", "warped"], unrecorded: false }],
  [
    "no method otherwise",
    "INSERT INTO recipes SELECT NULL, 3, 'lsar', '{}', NULL, '1.0.0', '[]', 'null'",
    { methods: ["auto"], unrecorded: true },
  ],
])("a rescan of format 1 that found nothing names %s", async (_, sql, expected) => {
  const { at } = copyRelease();
  // What this recording's rescan found is struck out, as if it had only taken alarms away.
  withDatabaseIn(at("library"), (database) =>
    database.exec(`DELETE FROM alarms WHERE restorationId = 12 AND recipeId; ${sql}`),
  );
  const library = await Library.open(at("library"), { person: "Test" });
  onTestFinished(() => library.close());
  const rendition = renditionOf(library, RECORDINGS.float);
  const { treatments, unrecordedRescans } = await storyOf(rendition, rendition.whole, async () => undefined);
  const searches = treatments.filter(({ kind }) => kind !== "repair");
  expect({
    methods: searches.map(({ recipe }) => recipe.method),
    unrecorded: unrecordedRescans.length > 0,
  }).toEqual(expected);
});
