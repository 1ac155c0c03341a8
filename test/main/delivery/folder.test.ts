import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { refusalOf, startBackend } from "../../support/backend.ts";
import { runout } from "../../support/command.ts";

test("a file is refused as an export's folder, by the preview, the API and the command line", async () => {
  const { api, at, add, restore } = await startBackend();
  const id = await add("side.wav");
  await restore(id);
  const file = at("notes.txt");
  writeFileSync(file, "");
  const refusal = `${file}: this is a file, not a folder.`;
  for (const call of [api.previewExport, api.exportRecordings])
    for (const folder of [file, at("notes.txt/below")])
      expect(await refusalOf(call({ ids: [id], folder, unapproved: true }))).toContain(refusal);
  const args = ["library", "export", "--all", "--unapproved", "-o", file, "--library", at("library")];
  expect(await runout(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(refusal) });
});
