import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { LARGEST_REQUEST_BYTES } from "../../../shared/contract/api/fields.ts";
import { startServer } from "../../e2e/support/server.ts";
import { scratchFolder } from "../../support/folders.ts";
import { addClick, chord, groove, joined } from "../../support/grooves.ts";
import { writeMaster } from "../../support/write-master.ts";
import { writeFileSync } from "node:fs";

const RATE = 48_000;
const CLICK = 2.5 * RATE;

/** A lead-in of 2 s, and a second of music with one click, which a person has marked. */
async function openSide() {
  const folder = scratchFolder();
  const { api, stop } = await startServer(folder, join(folder, "library"));
  onTestFinished(() => stop());
  const samples = joined(groove({ clicks: 199 }), chord(1));
  addClick(samples, CLICK, [0.1, 0.3, -0.25, 0.15, -0.1]);
  const paths = [await writeMaster(join(folder, "side.wav"), { sampleRate: RATE, channels: [samples] })];
  const [{ id }] = (await api.addRecordings({ paths })).added;
  const { restoration, changed } = await api.editRecording({
    id,
    edits: [{ action: "add", start: CLICK, end: CLICK + 5 }],
  });
  return { api, folder, id, restorationId: restoration.id, alarmId: changed[0].id };
}

test("a draft is undone, refused when stale or invalid, extended and saved, and old versions stay", async () => {
  const { api, folder, id: recording, restorationId, alarmId } = await openSide();
  const [{ start, end }] = await api.findGrooves({ id: recording });
  expect([start, end > 1.5 * RATE && end <= 2 * RATE]).toEqual([0, true]);
  const { id } = await api.learnTemplateSet({
    name: "Disc",
    recordings: [{ id: recording, ranges: [{ start, end: RATE }] }],
  });
  const learned = await api.getTemplateSet({ id });
  const { draft } = await api.getDraft({ id });
  await expect(api.saveDraft({ id })).rejects.toThrow("no unsaved edits");

  expect(
    await api.makeTemplateOfAlarm({ id: restorationId, alarmId, name: "Mine", templateSetId: id }),
  ).toMatchObject({ unsaved: true });
  await expect(api.changeDraft({ id, after: 0, label: "Stale", draft })).rejects.toThrow("edited elsewhere");
  expect(await api.undoDraft({ id })).toEqual({
    draft,
    step: 0,
    undo: null,
    redo: "Make a template from an alarm",
    undoStep: null,
    redoStep: expect.objectContaining({ label: "Make a template from an alarm", isAnothers: false }),
  });
  const orphaned = { ...draft, removedClicks: [draft.templates[0].members[0]] };
  await expect(api.changeDraft({ id, after: 0, label: "Bad", draft: orphaned })).rejects.toThrow(
    "the set has no click",
  );
  const { samples } = (await api.redoDraft({ id })).draft.templates[1];
  expect(samples).toEqual([1 / 3, 1, -5 / 6, 1 / 2, -1 / 3].map((value) => expect.closeTo(value, 1)));

  const entry = await api.extendTemplateSet({
    id,
    recordings: [{ id: recording, ranges: [{ start, end: 2 * RATE }] }],
  });
  expect(entry).toMatchObject({ unsaved: false, versions: [{ version: 2, templates: 2, clicks: 200 }, {}] });
  expect(await api.getTemplateSet({ id, version: 1 })).toEqual(learned);
  await expect(api.tryTemplateSet({ id, method: "lsar" })).rejects.toThrow("makes no use of templates");
  await expect(
    api.tryTemplateSet({ id, method: "auto", cleanAudio: join(folder, "none.wav") }),
  ).rejects.toThrow("none.wav");

  // A set that no request could carry is edited all the same.
  const filler = { ...learned.clicks[0], samples: Array(8000).fill(0.0012345678901234) };
  const large = JSON.stringify({
    ...learned,
    clicks: Array.from({ length: 120 }, (_, id) => ({ ...filler, id })),
  });
  expect(large.length).toBeGreaterThan(LARGEST_REQUEST_BYTES);
  writeFileSync(join(folder, "large.json"), large);
  await api.importTemplateSet({ id, file: { path: join(folder, "large.json") } });
  await api.changeDraft({
    id,
    after: 0,
    label: "Remove",
    draft: { ...draft, baseVersion: 3, removedClicks: [119] },
  });
  expect((await api.saveDraft({ id })).versions[0]).toMatchObject({ version: 4, clicks: 119 });

  const made = await api.makeTemplateOfAlarm({ id: restorationId, alarmId, name: "Alone" });
  expect(made).toMatchObject({ name: "Alone", unsaved: false, versions: [{ templates: 1, clicks: 1 }] });
});

test("a blind test hides its order, shuffles it, and is scored once, on the samples that were heard", async () => {
  const { api, id, restorationId, alarmId } = await openSide();
  await api.restoreRecordings({ ids: [id], treatment: { method: "kalman" } });
  await expect.poll(async () => (await api.listRestorations({ id })).length, { timeout: 120_000 }).toBe(2);
  const restorationIds = (await api.listRestorations({ id })).map((restoration) => restoration.id);
  const request = { id, start: 0, end: 3 * RATE, restorationIds };
  await expect(api.startBlindTest({ ...request, end: 4 * RATE })).rejects.toThrow("within the recording");
  await expect(
    api.startBlindTest({ ...request, restorationIds: [restorationId, restorationId] }),
  ).rejects.toThrow("only once");

  const passage = { start: 0, frames: 4800 };
  const byHand = Buffer.from(await api.getSamples({ id, restorationId, take: "restored", ...passage }));
  const places = new Set();
  let blind, isFirst;
  // A fair shuffle gives one order 40 times running once in 2^39 runs.
  for (let round = 0; round < 40 && places.size < 2; round++) {
    blind = await api.startBlindTest(request);
    isFirst = byHand.equals(
      Buffer.from(await api.getBlindSamples({ id: blind.id, candidate: 0, ...passage })),
    );
    places.add(isFirst);
  }
  expect(places.size).toBe(2);
  expect(blind).toEqual({ id: blind.id, recordingId: id, start: 0, end: 3 * RATE, candidates: 2 });
  expect(await api.listListeningTests({ id })).toEqual([]);

  const scoring = { id: blind.id, listener: "Listener 1", scores: isFirst ? [20, 90] : [90, 20] };
  await expect(api.scoreBlindTest({ ...scoring, scores: [1] })).rejects.toThrow("needs 2 scores");
  const scored = await api.scoreBlindTest(scoring);
  expect(scored.results).toContainEqual(
    expect.objectContaining({ restorationId, score: 20, unchanged: true }),
  );
  await expect(api.scoreBlindTest(scoring)).rejects.toThrow("already");
  expect((await api.listHistory({ recordingId: id })).items).toContainEqual(
    expect.objectContaining({ person: "Listener 1", action: "listening.scored" }),
  );

  await api.makeCurrent({ id: restorationId });
  await api.editRecording({ id, edits: [{ action: "disable", ids: [alarmId] }] });
  await expect(api.scoreBlindTest({ ...scoring, id: blind.id - 1 })).rejects.toThrow("was edited");
  const [{ results }] = await api.listListeningTests({ id });
  expect(results.filter(({ unchanged }) => !unchanged)).toMatchObject([{ restorationId }]);
});
