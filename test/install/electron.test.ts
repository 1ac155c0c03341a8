/** Launches the real Electron shell: the packaged app that RUNOUT_PACKAGED_APP names, or else the checkout. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";

/** Importing the electron package would try to download its binary. */
function launchCommand() {
  if (process.env.RUNOUT_PACKAGED_APP) return [resolve(process.env.RUNOUT_PACKAGED_APP)];
  const pathFile = "node_modules/electron/path.txt";
  const hasDisplay = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasDisplay || !existsSync(pathFile)) return undefined;
  return [resolve("node_modules/electron/dist", readFileSync(pathFile, "utf8")), resolve(".")];
}

async function debuggingAddress(child) {
  for await (const line of createInterface({ input: child.stderr })) {
    const address = /DevTools listening on (ws:\S+)/.exec(line)?.[1];
    if (address) return address;
  }
  throw new Error("Electron ended before it opened a window.");
}

test("the desktop app opens, and restores the demo with its own workers and SQLite", async ({ skip }) => {
  const [program, ...args] = launchCommand() ?? skip("Electron's binary or a display is absent.");
  const folder = scratchFolder();
  // The fuses forbid Node's inspector, so the window is driven through Chromium's own protocol.
  const flags = ["--remote-debugging-port=0", `--user-data-dir=${join(folder, "profile")}`];
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  const child = spawn(program, [...args, ...flags], { env: { ...process.env, RUNOUT_CONFIG_DIR: folder } });
  const exited = once(child, "exit");
  onTestFinished(() => child.kill("SIGKILL") && exited);

  const [context] = (await chromium.connectOverCDP(await debuggingAddress(child))).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent("page"));
  await page.getByRole("button", { name: "Try the demo" }).click();
  const recordings = () => page.evaluate(async () => (await (await fetch("/api/recordings")).json()).items);
  await expect.poll(recordings, { timeout: 120_000 }).toMatchObject([{ status: "restored" }]);
  expect(page.url()).toMatch(/^runout:\/\/app\//);
  expect(await page.evaluate(() => typeof globalThis.require)).toBe("undefined");
});
