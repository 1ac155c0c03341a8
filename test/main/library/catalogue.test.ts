import Database from "better-sqlite3";
import fc from "fast-check";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { recordingSortSchema } from "../../../shared/contract/api/recordings.ts";
import { KALMAN, refusalOf, startBackend } from "../../support/backend.ts";

test("a recording is restored as asked, or else as its source's preset says", async () => {
  const { api, add, restore } = await startBackend();
  const id = await add("side.wav");
  const defaultMethod = async () => (await api.getRecording({ id })).defaultTreatment.method;
  const gentle = await api.createPreset({
    name: "Gentle",
    method: "kalman",
    settings: { bidirectional: false },
  });
  const other = await api.createPreset({ name: "Other", method: "lsar" });
  const source = await api.createSource({ name: "Deck 1", carrier: "Shellac", presetId: gentle.id });
  expect(await defaultMethod()).toBe("auto");
  await api.updateRecordings({ ids: [id], changes: { sourceId: source.id } });

  expect(await restore(id, {})).toMatchObject({ method: "kalman", settings: { bidirectional: false } });
  expect((await restore(id, { presetId: other.id })).method).toBe("lsar");
  const refusals = [
    [api.restoreRecordings({ ids: [id], presetId: other.id, treatment: KALMAN }), /^usage: give either/],
    [api.createPreset({ name: "GENTLE", method: "kalman" }), /^conflict: there is already a preset/],
    [api.createPreset({ name: "x", method: "kalman", settings: { colour: 1 } }), /^usage: .*colour/],
    [api.createPreset({ name: "x", method: "template", templateSetId: 9 }), /^missing: .*template set 9/],
    [api.updateSource({ id: source.id, presetId: 9 }), /^missing: .*preset 9/],
    [api.updateRecordings({ ids: [id], changes: { collectionId: 9 } }), /^missing: .*collection 9/],
  ].map(([call, message]) => [refusalOf(call), message]);
  for (const [refusal, message] of refusals) expect(await refusal).toMatch(message);

  await api.updatePreset({ id: gentle.id, name: "Gentle", method: "lsar" });
  expect(await defaultMethod()).toBe("lsar");
  await api.deletePreset({ id: gentle.id });
  expect(await api.listSources()).toMatchObject([{ carrier: "Shellac", presetId: null, recordings: 1 }]);
  await api.deleteSource({ id: source.id });
  expect(await api.getRecording({ id })).toMatchObject({ sourceId: null, status: "restored" });
  expect((await api.listRestorations({ id }))[1].settings.bidirectional).toBe(false);
});

test("search takes any text as plain words, whatever their case and accents, and numbers sort by value", async () => {
  const { api, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const titles = ["Side 10: Dvořák", "side 2 Straße", `100% "O’Neil"; DROP TABLE recordings --`, "東京_音頭"];
  const ids = [];
  for (const [seed, title] of titles.entries()) {
    ids.push(await add(`${"wxyz"[seed]}.wav`, { seed, seconds: 0.5 }));
    await api.updateRecordings({ ids: [ids[seed]], changes: { title, artist: seed === 1 ? "Åse" : "" } });
  }
  const find = async (query) => (await api.listRecordingIds(query)).map((id) => ids.indexOf(id));
  const wanted = {
    ...{ DVORAK: [0], "strasse ase": [1], "side dvo": [0], "o'neil": [2], '"': [2], "%": [2], _: [3] },
    ...{
      音頭: [3],
      "x.wav": [1],
      100: [2],
      "' OR 1=1 --": [],
      "*": [],
      "\0": [],
      null: [],
      " ": [0, 1, 2, 3],
    },
  };
  for (const [search, found] of Object.entries(wanted)) expect(await find({ search }), search).toEqual(found);
  const [id] = ids;
  const findsItself = async (notes) => {
    await api.updateRecordings({ ids: [id], changes: { notes } });
    expect((await api.getRecording({ id })).notes).toBe(notes);
    expect(await api.listRecordingIds({ search: notes })).toContain(id);
  };
  await fc.assert(fc.asyncProperty(fc.string({ unit: "binary" }), findsItself), { seed: 1, numRuns: 50 });

  expect(await find({ sort: "title" })).toEqual([2, 1, 0, 3]);
  for (const descending of [false, true]) expect((await find({ sort: "artist", descending }))[0]).toBe(1);
  for (const sort of recordingSortSchema.options) {
    const all = await api.listRecordingIds({ sort, descending: true });
    const { total, items } = await api.listRecordings({ sort, descending: true, offset: 1, limit: 2 });
    expect([total, items.map((item) => item.id)]).toEqual([4, all.slice(1, 3)]);
  }
});

test("search covers the collection and the folders, also in a library that was indexed without them", async () => {
  const { api, at, add, restart } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const ids = [await add("Café/Box 7/side.wav"), await add("Attic/side.wav", { seed: 2 })];
  const { id: collectionId } = await api.createCollection({ name: "Señor Ruiz" });
  await api.updateRecordings({ ids: [ids[1]], changes: { collectionId } });
  const find = async (search) => (await api.listRecordingIds({ search })).map((id) => ids.indexOf(id));
  const wanted = {
    "box 7": [0],
    "cafe/box": [0],
    senor: [1],
    "ruiz attic side": [1],
    "ruiz box": [],
    e: [0, 1],
  };
  // The last is in the name of the folder that holds the library and every master.
  for (const [search, found] of Object.entries({ ...wanted, runout: [] }))
    expect(await find(search), search).toEqual(found);

  await api.updateCollection({ id: collectionId, name: "Bequest" });
  expect([await find("senor"), await find("bequest")]).toEqual([[], [1]]);
  await restart(() => {
    const database = new Database(at("library/library.sqlite"));
    database.exec(
      "UPDATE recordings SET searchText = 'side'; DELETE FROM settings WHERE name = 'searchIndex'",
    );
    database.close();
  });
  expect(await find("attic")).toEqual([1]);
});

test("a search for Box 7 finds no other box, and one for side A no other side", async () => {
  const { api, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const paths = [
    "Box 7/side A",
    "Box 17/side B",
    "Box 70/Disc 7/side A",
    "box_07/side-b",
    "Attic/7 songs",
    "Attic/Jukebox",
  ];
  const ids = [];
  for (const path of paths) ids.push(await add(`${path}.wav`, { seed: ids.length + 1, seconds: 0.5 }));
  const update = (index, changes) => api.updateRecordings({ ids: [ids[index]], changes });
  await update(0, { title: "Symphony 5", artist: "Louis Armstrong", date: "1928" });
  await update(4, { collectionId: (await api.createCollection({ name: "Box 17" })).id });
  await update(5, { collectionId: (await api.createCollection({ name: "Box 7" })).id, title: "Box 3" });
  const wanted = {
    "Box 7": [0, 3, 5],
    "box 17": [1, 4],
    "box 1": [],
    "side a": [0, 2],
    "box 7 side b": [3],
    "box 70 disc 7": [2],
    "symphony 1928": [0],
    "louis a": [0],
    92: [0],
  };
  for (const [search, found] of Object.entries(wanted))
    expect(
      (await api.listRecordingIds({ search })).map((id) => ids.indexOf(id)),
      search,
    ).toEqual(found);
});

test("recordings sort by their folders, Box 2 before Box 10, also in a library indexed without them", async () => {
  const { api, at, add, restart } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const ids = [];
  for (const folder of ["Box 10", "Box 2/Disc 1", "box 2", "Box 1"])
    ids.push(await add(`${folder}/side.wav`, { seed: ids.length + 1, seconds: 0.5 }));
  await restart(() => {
    const database = new Database(at("library/library.sqlite"));
    database.exec(
      "UPDATE recordings SET sortKeys = jsonb_remove(sortKeys, '$.folder'); DELETE FROM settings WHERE name = 'searchIndex'",
    );
    database.close();
  });
  expect(await api.listRecordingIds({ sort: "folder" })).toEqual(ids.toReversed());
});

test("Box 2 comes before Box 10, among collections and sources and the recordings sorted by them", async () => {
  const { api, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const ids = [await add("loose.wav", { seconds: 0.5 })];
  for (const name of ["Box 10", "box 2", "Élan"]) {
    ids.push(await add(`${name}.wav`, { seed: ids.length + 1, seconds: 0.5 }));
    const [collection, source] = [await api.createCollection({ name }), await api.createSource({ name })];
    const changes = { collectionId: collection.id, sourceId: source.id };
    await api.updateRecordings({ ids: ids.slice(-1), changes });
  }
  for (const records of [await api.listCollections(), await api.listSources()])
    expect(records.map(({ name }) => name)).toEqual(["box 2", "Box 10", "Élan"]);
  const find = async (query) => (await api.listRecordingIds(query)).map((id) => ids.indexOf(id));
  for (const sort of ["collection", "source"]) {
    expect(await find({ sort })).toEqual([2, 1, 3, 0]);
    expect(await find({ sort, descending: true })).toEqual([3, 1, 2, 0]);
    expect(await find({ sort, search: "box", status: "new" })).toEqual([2, 1]);
  }
});

test("the history names who did what, outlives the recording, and cannot be rewritten", async () => {
  const { api, at, add } = await startBackend();
  await api.setPerson({ name: "Ada" });
  const id = await add("side.wav");
  await api.setPerson({ name: "Bo" });
  await api.updateRecordings({ ids: [id], changes: { title: "New" } });
  await api.removeRecordings({ ids: [id] });
  const { items } = await api.listHistory({ recordingId: id });
  expect(items).toMatchObject([
    { person: "Bo", action: "recording.removed" },
    { person: "Bo", action: "recording.changed", details: { title: { from: "side", to: "New" } } },
    { person: "Ada", action: "recording.added" },
  ]);
  const database = new Database(at("library/library.sqlite"));
  onTestFinished(() => database.close());
  for (const sql of [
    "DELETE FROM history",
    "UPDATE history SET person = 'Eve'",
    "REPLACE INTO history SELECT * FROM history",
  ])
    expect(() => database.exec(sql)).toThrow("append-only");
});

test("libraries are created, switched and remembered, and one that will not open costs nothing", async () => {
  const { api, at, add, restart } = await startBackend();
  await add("side.wav");
  const count = async () => (await api.getSummary()).recordings;
  const { library } = await api.createLibrary({ folder: at("second"), name: "Shellac" });
  expect([library, await count()]).toEqual([{ folder: at("second"), name: "Shellac" }, 0]);

  mkdirSync(at("bad"));
  writeFileSync(at("bad/library.sqlite"), "This is no database. ".repeat(100));
  expect(await refusalOf(api.openLibrary({ folder: at("bad") }))).toMatch(
    /^malformed: .*not a Runout library/,
  );
  expect(await refusalOf(api.openLibrary({ folder: at("absent") }))).toMatch(/^missing/);
  expect(await refusalOf(api.createLibrary({ folder: at("library") }))).toMatch(/already a library/);
  expect((await api.listFolder({ path: at() })).entries).toContainEqual(
    expect.objectContaining({ name: "second", kind: "library" }),
  );
  await restart(undefined, {});
  expect((await api.getWorkspace()).library).toEqual(library);

  await restart(() => renameSync(at("second"), at("unplugged")), {});
  const { notice, recent } = await api.getWorkspace();
  expect(notice).toMatch(/second: the library last used is no longer there/);
  expect(recent.map(({ exists }) => exists)).toEqual([false, true]);
  await api.openLibrary({ folder: at("library") });
  expect(await count()).toBe(1);
  expect((await api.forgetLibrary({ folder: at("second") })).recent).toHaveLength(1);
});

test("preferences that an editor saved with a byte-order mark are kept", async () => {
  const { api, at, restart } = await startBackend();
  await restart(() => writeFileSync(at("config/preferences.json"), '\uFEFF{"person": "Zoë"}\r\n'));
  expect((await api.getWorkspace()).person).toBe("Zoë");
});
