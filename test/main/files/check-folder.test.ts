import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkFolder } from "../../../main/files/check-folder.ts";
import { scratchFolder } from "../../support/folders.ts";

test("a folder may be yet to be made, but neither it nor one above it may be a file", async () => {
  const folder = scratchFolder();
  const file = join(folder, "notes.txt");
  writeFileSync(file, "");
  for (const path of [folder, join(folder, "new/deeper")]) expect(await checkFolder(path)).toBeUndefined();
  for (const path of [file, join(file, "new/deeper")])
    await expect(checkFolder(path)).rejects.toThrow(`${file}: this is a file, not a folder.`);
});
