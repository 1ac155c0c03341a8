import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeClip } from "../support/audio-files.ts";
import { chord } from "../support/signals.ts";
import { eventually, useApp } from "./support/app.ts";

const openApp = useApp();

test("the preview shows each row's recording and doubts, and a person can overrule a contradiction", async () => {
  const app = await openApp();
  const { page, api, folder } = app;
  const dialog = page.getByRole("dialog").last();
  mkdirSync(join(folder, "Box 1"));
  const paths = ["a", "b", "c", "d"].map((name) => join(folder, "Box 1", `${name}.wav`));
  for (const [seed, path] of paths.entries()) await writeClip(path, [chord(0.2, { seed: seed + 1 })]);
  await api.addRecordings({ paths });
  await api.updateRecordings({ ids: [2], changes: { identifier: "S 2" } });
  const rows = [
    "Box 7/a.wav,,,Wrong box,",
    "b.wav,S 9,,b,",
    "c.wav,,3,1928",
    "d.wav,,4,d,",
    "a.wav,,9,Other,",
  ];
  writeFileSync(join(folder, "list.csv"), ["File,Identifier,Library id,Title,Date", ...rows].join("\n"));

  await page.getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: "Import catalogue fields" }).click();
  await dialog.getByText("list.csv").dblclick();
  await dialog.getByText("1 recording to change, 1 unchanged, 3 rows left out").waitFor();
  const shown = await dialog.getByRole("region", { name: "Changes" }).innerText();
  for (const text of [...paths, 'gives the folder "Box 7"', "4 cells, fewer than the 5", "No change"])
    expect(shown).toContain(text);
  await app.screenshot("import-rows");
  await app.expectAccessible();

  await dialog.getByLabel("Field of Library id").selectOption({ label: "Not imported" });
  await dialog.getByText("2 rows left out").waitFor();
  await dialog.getByLabel("Field of Library id").selectOption({ label: "Must agree" });
  await dialog.getByText("3 rows left out").waitFor();
  await dialog.getByLabel("Identifiers may change").check();
  await dialog.getByText("2 recordings to change").waitFor();
  await dialog.getByRole("button", { name: "Import", exact: true }).click();
  await eventually(() => api.getRecording({ id: 2 })).toMatchObject({ identifier: "S 9" });
  expect((await api.getRecording({ id: 1 })).title).toBe("a");
});
