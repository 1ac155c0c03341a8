import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Library } from "../../../main/library/library.ts";
import { createClient } from "../../../shared/contract/api/client.ts";
import { refusalOf, startBackend } from "../../support/backend.ts";
import { chord, groove, joined } from "../../support/grooves.ts";
import { writeMaster } from "../../support/write-master.ts";

const CANCELLED = "cancelled: the request was cancelled, and changed nothing.";

async function withGroove() {
  const backend = await startBackend();
  const channels = [joined(groove({ clicks: 199 }), chord(1))];
  const paths = [await writeMaster(backend.at("side.wav"), { sampleRate: 48_000, channels })];
  const [{ id }] = (await backend.api.addRecordings({ paths })).added;
  const named = (name) =>
    createClient((url, init) =>
      backend.send(url, { ...init, headers: { ...init.headers, "Runout-Request": name } }),
    );
  return { ...backend, named, id, recordings: [{ id }] };
}

/** Cancels while the call is with a worker: one that has yet to start cannot answer within a few turns. */
async function cancelledUnderWay(api, call) {
  const controller = new AbortController();
  const refusal = refusalOf(call({ cancel: controller.signal }));
  for (let turn = 0; turn < 3; turn++) await api.listTemplateSets();
  controller.abort();
  return refusal;
}

test("Learn, Add clicks and a trial stop when they are cancelled, and nothing lands", async () => {
  const { api, recordings } = await withGroove();
  const learn = (options) => api.learnTemplateSet({ name: "Shellac", recordings }, options);
  expect(await cancelledUnderWay(api, learn)).toBe(CANCELLED);
  expect(await api.listTemplateSets()).toEqual([]);

  const { id } = await learn();
  const calls = [
    (options) => api.extendTemplateSet({ id, recordings }, options),
    (options) => api.tryTemplateSet({ id, method: "template" }, options),
  ];
  for (const call of calls) expect(await cancelledUnderWay(api, call)).toBe(CANCELLED);
  expect(await api.listTemplateSets()).toMatchObject([{ id, versions: [{ version: 1 }] }]);
});

test("a cancel that overtakes its request still stops it", async () => {
  const { api, named } = await withGroove();
  expect(await api.cancelRequest({ id: "early" })).toEqual({ cancelled: true });
  expect(await refusalOf(named("early").renameLibrary({ name: "Renamed" }))).toBe(CANCELLED);
  expect(JSON.stringify(await api.getWorkspace())).not.toContain("Renamed");
});

test("a cancel that comes too late says so, and an id serves one request", async () => {
  const { api, named, recordings } = await withGroove();
  await named("late").learnTemplateSet({ name: "Shellac", recordings });
  expect(await api.cancelRequest({ id: "late" })).toEqual({ cancelled: false });
  expect(await api.listTemplateSets()).toHaveLength(1);
  expect(await refusalOf(named("late").listTemplateSets())).toMatch(/^conflict: .*late was used before/);
  expect(await refusalOf(named("a b").listTemplateSets())).toMatch(/^usage: Runout-Request: use 1 to 64/);
});

test("a cancel is answered while another library is opening, and stops a request that waits for it", async () => {
  const { api, at, named } = await withGroove();
  const [reached, slowDisk] = [Promise.withResolvers(), Promise.withResolvers()];
  onTestFinished(slowDisk.resolve);
  const open = Library.open.bind(Library);
  vi.spyOn(Library, "open").mockImplementationOnce((...given) => {
    reached.resolve();
    return slowDisk.promise.then(() => open(...given));
  });
  const switched = api.createLibrary({ folder: at("next") });
  await reached.promise;
  const refusal = refusalOf(named("waiting").createCollection({ name: "Box 1" }));
  await setImmediate();
  expect(await api.cancelRequest({ id: "waiting" })).toEqual({ cancelled: true });
  expect(await refusal).toBe(CANCELLED);
  slowDisk.resolve();
  await switched;
  expect(await api.listCollections()).toEqual([]);
});
