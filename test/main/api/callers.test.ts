import { expect, test } from "vitest";
import { headersOf } from "../../../shared/contract/api/callers.ts";
import { createClient } from "../../../shared/contract/api/client.ts";
import { KALMAN, RATE, refusalOf, startBackend } from "../../support/backend.ts";

const [ADA, BO] = ["Ада 李 100% 🎧", "Bo"];
const mark = (start) => [{ action: "add", start, end: start + 8 }];

async function twoBrowsers() {
  const backend = await startBackend();
  const as = (caller) =>
    createClient((url, init) =>
      backend.send(url, { ...init, headers: { ...init.headers, ...headersOf(caller) } }),
    );
  const [ada, bo] = [as({ person: ADA, browser: "a" }), as({ person: BO, browser: "b" })];
  return { ...backend, as, ada, bo, id: await backend.add("side.wav") };
}

test("work is credited to whoever asked for it, also when it overlaps or waits in the queue", async () => {
  const { api, as, ada, bo, id, idle, send } = await twoBrowsers();
  await api.setPerson({ name: "Desk" });
  expect((await bo.setPerson({ name: "Bob" })).person).toBe("Bob");
  const names = [api, ada, as({ browser: "c" })].map(async (each) => (await each.getWorkspace()).person);
  expect(await Promise.all(names)).toEqual(["Desk", ADA, "Desk"]);

  await api.setQueuePaused({ paused: true });
  await bo.restoreRecordings({ ids: [id], treatment: KALMAN });
  await ada.restoreRecordings({ ids: [id], treatment: KALMAN, finish: { rumble: 30 } });
  await bo.setQueuePaused({ paused: false });
  await idle();
  expect((await bo.getNextSteps({ id })).undoStep).toMatchObject({ person: ADA, isAnothers: true });
  await Promise.all([
    bo.editRecording({ id, edits: mark(100) }),
    ada.setTracks({ id, tracks: [{ start: 0 }, { start: RATE }] }),
    api.addNote({ id, start: 0, end: 9, text: "Hum" }),
  ]);
  const { items } = await api.listHistory({ recordingId: id });
  expect(Object.fromEntries(items.map(({ action, person }) => [action, person]))).toMatchObject({
    ...{ "restoration.made": ADA, "finish.set": ADA, "tracks.set": ADA },
    ...{ "alarms.edited": BO, "note.added": "Desk" },
  });

  for (const name of ["%E0%A4", "%20", "Zoë", "x".repeat(201)])
    expect((await send("/api/workspace", { headers: { "Runout-Person": name } })).status).toBe(400);
});

test("another's step is undone or redone only when that very step is confirmed", async () => {
  const { api, as, ada, bo, id, alarms } = await twoBrowsers();
  await bo.editRecording({ id, edits: mark(100) });
  await ada.editRecording({ id, edits: mark(900) });
  const { undoStep } = await bo.getNextSteps({ id });
  expect(undoStep).toMatchObject({ label: "Add alarm", person: ADA, isAnothers: true });
  expect((await ada.getNextSteps({ id })).undoStep.isAnothers).toBe(false);
  await expect(bo.undoEdit({ id })).rejects.toMatchObject({ kind: "conflict", step: undoStep });
  expect(await refusalOf(as({ person: ADA, browser: "c" }).undoEdit({ id }))).toContain(ADA);

  await ada.editRecording({ id, edits: mark(1700) });
  expect(await refusalOf(bo.undoEdit({ id, confirmedStep: undoStep.id }))).toMatch(/^conflict/);
  expect(await alarms(id)).toHaveLength(6);
  await ada.undoEdit({ id });
  await bo.undoEdit({ id, confirmedStep: undoStep.id });
  expect(await refusalOf(bo.redoEdit({ id }))).toMatch(/^conflict: the next step to redo/);
  expect(await alarms(id)).toHaveLength(2);
  // A program that names nobody is not asked.
  await api.undoEdit({ id });
  expect(await alarms(id)).toHaveLength(0);
});

test("the workshop's undo asks too", async () => {
  const { ada, bo, id } = await twoBrowsers();
  const { restoration, changed } = await ada.editRecording({ id, edits: mark(4000) });
  const ofAlarm = { id: restoration.id, alarmId: changed[0].id, name: "Mine" };
  const set = await ada.makeTemplateOfAlarm(ofAlarm);
  await ada.makeTemplateOfAlarm({ ...ofAlarm, alarmId: changed[1].id, templateSetId: set.id });
  const { undoStep } = await bo.getDraft({ id: set.id });
  await expect(bo.undoDraft({ id: set.id })).rejects.toMatchObject({ step: { ...undoStep, person: ADA } });
  await bo.undoDraft({ id: set.id, confirmedStep: undoStep.id });
  expect((await ada.redoDraft({ id: set.id })).undoStep).toEqual({ ...undoStep, isAnothers: false });
});
