import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeClip } from "../support/audio-files.ts";
import { chord, withClicks } from "../support/signals.ts";
import { eventually, useApp } from "./support/app.ts";

const openApp = useApp();
const TITLE = "<img src=x onerror=alert(1)>";

test("a catalogue is imported with a preview, approved work is bagged from the keyboard, and the status is saved", async () => {
  const app = await openApp();
  const { page, api, folder } = app;
  const dialog = page.getByRole("dialog").last();
  const press = (name) => dialog.getByRole("button", { name, exact: true }).click();
  const clip = (name, seed) => writeClip(join(folder, name), [withClicks(chord(1, { seed }), [9000])]);
  await api.addRecordings({ paths: [await clip("a.wav", 1), await clip("b.wav", 2)] });
  for (const id of [1, 2])
    await api.editRecording({ id, edits: [{ action: "add", start: 9000, end: 9014 }] });
  await api.setTracks({
    id: 1,
    tracks: [
      { start: 0, title: "Largo" },
      { start: 20_000, title: "Finale" },
    ],
  });
  await api.reviewRecordings({ ids: [1], verdict: "approved", reviewer: "Ada" });
  await page.getByRole("grid", { name: "Recordings" }).getByText("b", { exact: true }).click();

  const table = `Box 4\n\nFile;Shelfmark;Title;Autor;Price\na.wav;C 1/7;Symphony;Dvo\xf8\xe1k;4\nb;C 1/8;${TITLE};;5\nlost.wav;;x\n`;
  writeFileSync(join(folder, "list.csv"), Buffer.from(table, "latin1"));
  await page.getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: "Import catalogue fields" }).click();
  await dialog.getByText("list.csv").dblclick();
  await dialog.getByText("Dvoøák").waitFor();
  await dialog.getByLabel("Field of Autor").selectOption({ label: "Artist" });
  await dialog.getByRole("cell", { name: "Dvoøák" }).waitFor();
  expect(await dialog.getByRole("button", { name: "Import", exact: true }).isDisabled()).toBe(true);
  await app.screenshot("import");
  await app.expectAccessible();
  await dialog.getByLabel("Encoding").selectOption("windows-1250");
  await dialog.getByRole("cell", { name: "Dvořák" }).waitFor();
  expect(await dialog.getByRole("region", { name: "Changes" }).innerText()).toMatch(
    /No recording has this file name[^]*<img src/,
  );
  await press("Import");
  await eventually(() => api.getRecording({ id: 1 })).toMatchObject({
    identifier: "C 1/7",
    artist: "Dvořák",
  });
  await page.getByRole("dialog").waitFor({ state: "detached" });

  for (const key of ["t", "Control+a", "x"]) await page.keyboard.press(key);
  await dialog.getByText("b.wav: it is not approved.").waitFor();
  await page.keyboard.type(join(folder, "out"));
  await dialog.getByLabel("Names").fill("{colour}");
  await dialog.getByRole("alert").getByText("unknown field").waitFor();
  await dialog.getByLabel("Names").fill("{identifier}/{track} {title}");
  await dialog.getByLabel("BagIt").check();
  await dialog.getByText(/^Runout export .*\/data\/C 1-7$/).waitFor();
  await app.screenshot("export");
  await dialog.getByLabel("Include unapproved work").check();
  const marked = "01 -img src=x onerror=alert(1) UNAPPROVED.wav";
  await dialog.getByText(marked).waitFor();
  await app.expectAccessible();

  await press("Full set");
  await dialog.getByText("02 Finale finished.mp3").waitFor();
  await app.screenshot("export-profile");
  await press("Edit copies…");
  await press("Remove copy 3");
  await dialog.getByLabel("Format of copy 2").selectOption("mp3");
  await dialog.getByLabel("Save as the profile").fill("Reading room");
  await app.screenshot("export-copies");
  await app.expectAccessible();
  await press("Save");
  await dialog.getByRole("button", { name: "Reading room", pressed: true }).waitFor();
  await dialog.getByText("Restored BWF; finished MP3 at 44.1 kHz.").waitFor();

  const held = Promise.withResolvers();
  await page.route("**/api/exports", (route) => held.promise.then(() => route.continue()));
  await dialog.getByLabel("Names").press("Enter");
  await dialog.getByRole("progressbar").waitFor();
  await app.screenshot("exporting");
  await press("Continue in the background");
  held.resolve();
  await dialog.getByRole("heading", { name: "Exported 2 recordings" }).waitFor();
  await app.screenshot("exported");
  const bag = join(folder, "out", readdirSync(join(folder, "out"))[0]);
  expect(await dialog.innerText()).toContain(bag);
  expect(execFileSync("sha512sum", ["-c", "manifest-sha512.txt"], { cwd: bag, encoding: "utf8" })).toContain(
    `${marked.replace(".wav", " finished.mp3")}: OK`,
  );
  await press("Done");

  await page.getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: "Export their status" }).click();
  await dialog.getByText("list.csv").waitFor();
  await press("Export");
  await page.getByText("Exported the status of 2 recordings").waitFor();
  const status = readdirSync(folder).find((name) => name.endsWith("status.csv"));
  expect(readFileSync(join(folder, status), "utf8")).toMatch(
    /^a\.wav,C 1\/7,Symphony,Dvořák,.*,approved,2,2,Ada,/m,
  );

  const report = await page.context().newPage();
  await report.setContent(readFileSync(join(bag, "data", "C 1-8 UNAPPROVED", "report.html"), "utf8"));
  expect(await report.locator("h1").innerText()).toBe(TITLE);
  expect(await report.locator("img, script").count()).toBe(0);
  expect(await report.getByRole("img").count()).toBe(2);
});
