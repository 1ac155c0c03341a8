import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runElectron } from "../../../main/cli/open/run-electron.ts";
import { hasDisplay } from "../../../main/cli/open/system-browser.ts";
import { scratchFolder } from "../../support/folders.ts";

/** Stands in for the `electron` package. Its binary is a shell script, which `installer` may make known. */
function launch(installer, binary = "") {
  const folder = scratchFolder();
  mkdirSync(join(folder, "dist"));
  writeFileSync(join(folder, "dist/electron"), `#!/bin/sh\n${binary}`, { mode: 0o755 });
  writeFileSync(join(folder, "install.js"), installer);
  return { folder, args: [join(folder, "seen")], env: { ELECTRON_RUN_AS_NODE: "1" }, patienceMs: 60_000 };
}
const INSTALLS = 'require("fs").writeFileSync(__dirname + "/path.txt", "electron")';

test("Electron is fetched on first use, then run as an app", async () => {
  const first = launch(INSTALLS, 'echo "as node: $ELECTRON_RUN_AS_NODE" > "$1"');
  expect(await runElectron(first)).toEqual({ code: 0 });
  expect(readFileSync(first.args[0], "utf8")).toBe("as node: \n");
});

test("each way in which Electron cannot be had is named", async () => {
  const obstacle = async (given) => (await runElectron(given)).obstacle;
  expect(await obstacle({ args: [], env: {} })).toMatch(/not installed/);
  expect(await obstacle(launch("process.exit(1)"))).toMatch(/could not be downloaded/);
  expect(await obstacle({ ...launch("setTimeout(() => {}, 2000)"), patienceMs: 20 })).toMatch(
    /still downloading/,
  );
  expect(await obstacle(launch(INSTALLS, "exit 133"))).toMatch(/could not start/);
});

test("a display is X11, Wayland, or a local Mac or Windows desktop", () => {
  expect([{}, { DISPLAY: ":0" }, { WAYLAND_DISPLAY: "w" }].map((env) => hasDisplay("linux", env))).toEqual([
    false,
    true,
    true,
  ]);
  expect([{}, { SSH_CONNECTION: "x" }].map((env) => hasDisplay("darwin", env))).toEqual([true, false]);
});
