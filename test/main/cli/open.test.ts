import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { launcher, runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";

async function start(folder, variables = {}) {
  const env = { PATH: folder, HOME: folder, ...variables };
  const child = spawn(process.execPath, [launcher], { env });
  const closed = once(child, "close");
  onTestFinished(async () => void (child.kill(), await closed));
  const firstLine = async (input) => (await once(createInterface({ input }), "line"))[0];
  const [said, line] = await Promise.all([firstLine(child.stderr), firstLine(child.stdout)]);
  return { said, url: line.match(/http:\S+/)[0] };
}

test.runIf(process.platform === "linux")("with no display, the app's address is printed", async () => {
  const { said, url } = await start(scratchFolder());
  expect(said).toMatch(/no display/);
  expect((await fetch(url, { redirect: "manual" })).status).toBeLessThan(400);
});

test.runIf(process.platform === "linux")("if Electron fails, it says so and opens a browser", async () => {
  const folder = scratchFolder();
  const opened = join(folder, "opened");
  writeFileSync(join(folder, "electron"), "#!/bin/sh\nexit 1", { mode: 0o755 });
  writeFileSync(join(folder, "xdg-open"), `#!/bin/sh\necho "$1" > "${opened}"`, { mode: 0o755 });
  const { said, url } = await start(folder, { DISPLAY: ":99", ELECTRON_OVERRIDE_DIST_PATH: folder });
  expect(said).toBe("Electron could not start, so Runout opens in your browser.");
  await expect
    .poll(() => existsSync(opened) && readFileSync(opened, "utf8"), { timeout: 60_000 })
    .toBe(`${url}\n`);
});

test("a mistyped command is a wrong call, and does not open the app", async () => {
  expect(await runout(["restor"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("unknown command"),
  });
});
