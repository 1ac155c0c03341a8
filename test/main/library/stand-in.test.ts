import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { startBackend } from "../../support/backend.ts";

test("a damaged library stays in view, also at the next start, whatever is done to its stand-in", async () => {
  const { api, at, restart } = await startBackend();
  const { path: rescue } = await api.backUpLibrary();
  await restart(() => truncateSync(at("library/library.sqlite"), 20_000), {});
  const { notice, damaged } = await api.getWorkspace();
  expect(damaged).toBe(at("library"));

  await api.renameLibrary({ name: "Meanwhile" });
  const { path } = await api.backUpLibrary();
  expect(await api.restoreBackup({ path })).toMatchObject({ notice, damaged });
  expect(await api.listBackups()).toContainEqual(expect.objectContaining({ path: rescue }));
  await restart(undefined, {});
  expect((await api.getWorkspace()).damaged).toBe(damaged);

  expect(await api.restoreBackup({ path: rescue })).toMatchObject({ notice: null, damaged: null });
});
