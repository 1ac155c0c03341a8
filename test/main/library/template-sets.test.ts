import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { digest, writeClip } from "../../support/audio-files.ts";
import { refusalOf, startBackend } from "../../support/backend.ts";
import { groove } from "../../support/grooves.ts";

test("a template set is learned, versioned, exported and imported, and kept while it is in use", async () => {
  const { api, at, restore } = await startBackend();
  const samples = groove({ clicks: 60 });
  const { added } = await api.addRecordings({ paths: [await writeClip(at("groove.wav"), [samples])] });
  const recordings = [{ id: added[0].id, ranges: [{ start: 0, end: samples.length }] }];
  const { id, versions } = await api.learnTemplateSet({ name: "Deck 1", recordings });
  expect(versions[0].templates).toBeGreaterThan(0);
  const first = await api.getTemplateSet({ id });

  const treatment = { method: "template", templateSetId: id };
  const restoration = await restore(added[0].id, { treatment });
  await api.saveTemplateSet({ id, set: { ...first, name: "Changed" }, note: "Renamed" });
  expect((await api.getTemplateSet({ id })).name).toBe("Changed");
  expect(await api.getTemplateSet({ id, version: 1 })).toEqual(first);
  expect((await api.getRestoration({ id: restoration.id })).templateSet).toEqual({
    id,
    name: "Deck 1",
    version: 1,
  });
  expect(await refusalOf(api.getTemplateSet({ id, version: 3 }))).toMatch(/^missing: .*version 3/);
  expect(await refusalOf(api.deleteTemplateSet({ id }))).toMatch(/^conflict: .*a restoration uses it/);

  const path = at("set.json");
  await api.exportTemplateSet({ id, version: 1, path });
  expect(await refusalOf(api.exportTemplateSet({ id, path }))).toMatch(/^conflict/);
  const master = digest(at("groove.wav"));
  for (const precious of ["groove.wav", "library/library.sqlite"])
    expect(await refusalOf(api.exportTemplateSet({ id, path: at(precious), overwrite: true }))).toContain(
      precious,
    );
  expect(digest(at("groove.wav"))).toBe(master);

  const copy = await api.importTemplateSet({ file: { path } });
  const base64 = Buffer.from(`\uFEFF${readFileSync(path, "utf8")}`, "utf16le").toString("base64");
  await api.importTemplateSet({ id: copy.id, file: { name: "notepad.json", base64 } });
  expect(await api.getTemplateSet({ id: copy.id, version: 2 })).toEqual(first);
  expect(await refusalOf(api.importTemplateSet({ file: { name: "x.json", base64: "e30=" } }))).toMatch(
    /x\.json/,
  );
  expect((await api.updateTemplateSet({ id: copy.id, name: "Copy" })).name).toBe("Copy");
  await api.deleteTemplateSet({ id: copy.id });
  expect((await api.listTemplateSets()).map((set) => set.id)).toEqual([id]);
});
