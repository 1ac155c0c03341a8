import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openOptionsOf, saveOptionsOf } from "../../../main/electron/dialog-options.ts";
import { pathsToOpen } from "../../../main/electron/launch-arguments.ts";
import { Mailbox } from "../../../main/electron/mailbox.ts";
import { acceleratorOf, menuTemplate } from "../../../main/electron/menu-template.ts";
import { isOwnUrl, mayServe } from "../../../main/electron/origin.ts";
import { progressBarOf, quitWarningOf } from "../../../main/electron/queue-signals.ts";
import { fitBounds, readPlace, writePlace } from "../../../main/electron/window-place.ts";
import { scratchFolder } from "../../support/folders.ts";

const laptop = { x: 0, y: 25, width: 1280, height: 775 };
const monitor = { x: 1280, y: 0, width: 2560, height: 1440 };

test("only the app's own origin is shown, served and heard", () => {
  expect(isOwnUrl("runout://app/#/history")).toBe(true);
  const others = [
    "runout://app.example/",
    "runout://app@example/",
    "https://app/",
    "file:///app",
    "app",
    undefined,
  ];
  expect(others.filter(isOwnUrl)).toEqual([]);
  const served = (initiatorOrigin) => mayServe({ url: "runout://app/api/queue", initiatorOrigin });
  expect([undefined, "runout://app", "null", "https://example.org"].map(served)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("a window returns to its place, or to the first display if its own is gone", () => {
  const saved = { x: 1500, y: 100, width: 1200, height: 700 };
  expect(fitBounds(saved, [laptop, monitor])).toEqual(saved);
  expect(fitBounds(saved, [laptop])).toEqual({ x: 40, y: 63, width: 1200, height: 700 });
  expect(fitBounds(undefined, [laptop, monitor])).toEqual(laptop);
});

test("a window always lies wholly on one display", () => {
  const number = fc.integer({ min: -9000, max: 9000 });
  const within = (a, b) =>
    a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width && a.y + a.height <= b.y + b.height;
  const fits = (saved) => [laptop, monitor].some((area) => within(fitBounds(saved, [laptop, monitor]), area));
  fc.assert(fc.property(fc.record({ x: number, y: number, width: number, height: number }), fits), {
    seed: 1,
  });
});

test("the window's place is read back, and a damaged file is passed over", async () => {
  const path = join(scratchFolder(), "window.json");
  const place = { version: 1, bounds: laptop, maximised: true };
  await writePlace(path, place);
  expect(await readPlace(path)).toEqual(place);
  writeFileSync(path, '{"version":1,"bou');
  expect(await readPlace(path)).toBeUndefined();
});

test("the dock shows the queue, and quitting warns only while there is work in hand", () => {
  const queue = (running, waiting, paused, progress) => ({ counts: { running, waiting }, paused, progress });
  expect(progressBarOf(queue(0, 0, false, null))[0]).toBeLessThan(0);
  expect(progressBarOf(queue(1, 2, true, 0.25))).toEqual([0.25, { mode: "paused" }]);
  expect(quitWarningOf(queue(0, 0, false, null))).toBeUndefined();
  expect(quitWarningOf(queue(0, 4, true, 0))).toBeUndefined();
  expect(quitWarningOf(queue(1, 2, false, 0.5)).message).toBe("3 jobs are not finished.");
  expect(quitWarningOf(queue(0, 0, false, null), ["Exporting"]).message).toBe("Exporting is not finished.");
});

test("files are told from Electron's own arguments", () => {
  const fromSource = ["electron", "--inspect", "/opt/runout", "side A.wav"];
  expect(pathsToOpen(fromSource, "/music", true)).toEqual(["/music/side A.wav"]);
  expect(pathsToOpen(["runout", "file:///music/side%20B.wav"], "/", false)).toEqual(["/music/side B.wav"]);
});

test("files opened before the page listens reach it once, in order", () => {
  const [mailbox, heard] = [new Mailbox(), []];
  mailbox.post(1);
  mailbox.listen((message) => heard.push(message));
  mailbox.post(2);
  mailbox.hold();
  mailbox.post(3);
  expect(heard).toEqual([1, 2]);
  mailbox.listen((message) => heard.push(message));
  expect(heard).toEqual([1, 2, 3]);
});

test("only macOS is asked for files and folders in one dialog", () => {
  const request = {
    kind: "files",
    title: "Add",
    submit: "Add",
    filter: { name: "Audio", extensions: ["wav"] },
  };
  expect(openOptionsOf(request, "darwin").properties).toContain("openDirectory");
  expect(openOptionsOf(request, "win32").properties).toEqual(["openFile", "multiSelections"]);
  expect(openOptionsOf(request, "linux").filters[0].extensions).toEqual(["wav", "WAV"]);
  expect(saveOptionsOf({ ...request, folder: "/sets", fileName: "a.json" }).defaultPath).toBe("/sets/a.json");
});

test("menus hold the page's actions and send them back by name", () => {
  const actions = [
    { name: "addFiles", group: "Library", label: "Add recordings…", keys: ["$mod+o"], enabled: true },
    { name: "restore", group: "Recordings", label: "Restore", keys: ["r"], enabled: false },
  ];
  const sent = [];
  const menus = menuTemplate(actions, "linux", (command) => sent.push(command));
  const first = (label) => menus.find((menu) => menu.label === label).submenu[0];
  first("File").click();
  first("Edit").click();
  expect(sent).toEqual([
    { type: "action", name: "addFiles", group: "Library" },
    { type: "action", name: "undo" },
  ]);
  expect(first("Recordings")).toMatchObject({ label: "Restore", enabled: false, accelerator: undefined });
  expect(menuTemplate(actions, "darwin", () => {})[0].role).toBe("appMenu");
  const accelerators = [["/", "$mod+Shift+o"], ["$mod+Digit2"], ["$mod+ArrowLeft"]].map(acceleratorOf);
  expect(accelerators).toEqual(["CmdOrCtrl+Shift+O", "CmdOrCtrl+2", "CmdOrCtrl+Left"]);
});
