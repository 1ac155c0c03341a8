import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeClip } from "../../support/audio-files.ts";
import { startBackend } from "../../support/backend.ts";
import { groove } from "../../support/grooves.ts";

async function withSet() {
  const { api, at } = await startBackend();
  const samples = groove({ clicks: 60 });
  const { added } = await api.addRecordings({ paths: [await writeClip(at("groove.wav"), [samples])] });
  const recordings = [{ id: added[0].id, ranges: [{ start: 0, end: samples.length }] }];
  const { id } = await api.learnTemplateSet({ name: "Deck 1", recordings });
  async function exported(version) {
    const answer = await api.exportTemplateSet({ id, version, path: at("set.json"), overwrite: true });
    return { ...answer, set: JSON.parse(readFileSync(at("set.json"), "utf8")) };
  }
  return { api, id, exported };
}

test("a renamed set exports under its new name, and its old versions stay as they were", async () => {
  const { api, id, exported } = await withSet();
  const before = await exported();
  await api.updateTemplateSet({ id, name: "Deck 2" });
  expect((await api.updateTemplateSet({ id, name: "Deck 2", sourceId: null })).versions).toHaveLength(2);
  expect(await exported()).toEqual({ version: 2, warnings: [], set: { ...before.set, name: "Deck 2" } });
  expect(await exported(1)).toEqual(before);
});

test("a set whose newest version bears another name gets a version of its own name to export", async () => {
  const { api, id, exported } = await withSet();
  await api.saveTemplateSet({ id, set: { ...(await api.getTemplateSet({ id })), name: "Stale" } });
  expect(await exported()).toMatchObject({ version: 3, set: { name: "Deck 1" } });
});

test("a set's file in a legacy code page is imported with a warning", async () => {
  const { api, id } = await withSet();
  const text = JSON.stringify({ ...(await api.getTemplateSet({ id })), name: "Pathé" });
  const file = { name: "old.json", base64: Buffer.from(text, "latin1").toString("base64") };
  expect(await api.importTemplateSet({ file })).toMatchObject({
    name: "Pathé",
    warnings: [expect.stringMatching(/^old.json is not Unicode/)],
  });
});

test("unsaved edits outlast a renaming, and an export says that it lacks them", async () => {
  const { api, id, exported } = await withSet();
  const { draft } = await api.getDraft({ id });
  await api.changeDraft({ id, after: 0, label: "Dissolve", draft: { ...draft, templates: [] } });
  expect(await api.updateTemplateSet({ id, name: "Deck 2" })).toMatchObject({ unsaved: true });
  expect(await exported()).toMatchObject({
    warnings: [expect.stringContaining("unsaved edits, which version 2 lacks")],
    set: { templates: draft.templates },
  });
  await api.saveDraft({ id });
  expect(await exported()).toMatchObject({ warnings: [], set: { name: "Deck 2", templates: [] } });
});
