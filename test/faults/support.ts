import Database from "better-sqlite3";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startServer } from "../e2e/support/server.ts";
import { writeClip } from "../support/audio-files.ts";
import { chord, withClicks } from "../support/signals.ts";

export const SAMPLE_RATE = 16_000;
export const TREATMENT = { method: "kalman", settings: { repairOrder: 32 } };

/** Another seed gives other bytes, and so another recording. */
export function writeSide(path, seconds, seed = 1) {
  const second = chord(Math.min(1, seconds), { sampleRate: SAMPLE_RATE, seed });
  const clicked = withClicks(second, [1000, 5000, 9000, 13_000]);
  const samples = new Float64Array(seconds * SAMPLE_RATE).map((_, t) => clicked[t % clicked.length]);
  return writeClip(path, [samples], { sampleRate: SAMPLE_RATE });
}

/** The real `runout serve`, stopped when the test ends. */
export async function serve(folder, library = join(folder, "library")) {
  const server = await startServer(folder, library);
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

export const until = (read) => expect.poll(read, { timeout: 120_000, interval: 20 });

export async function drainQueue(api) {
  await until(async () => (await api.getQueue()).counts).toMatchObject({ running: 0, waiting: 0 });
}

/** Opens it as another program would, without Runout's own recovery. */
export function expectSound(library) {
  const database = new Database(join(library, "library.sqlite"));
  try {
    expect(database.pragma("integrity_check", { simple: true })).toBe("ok");
    expect(database.pragma("foreign_key_check")).toEqual([]);
  } finally {
    database.close();
  }
}

/** A real, small file system in memory. Only root may mount one, so the test is skipped for others. */
export function smallDisk(path, kilobytes, skip) {
  mkdirSync(path);
  const { status } = spawnSync("mount", ["-t", "tmpfs", "-o", `size=${kilobytes}k`, "tmpfs", path]);
  if (status !== 0) skip("A small disk cannot be mounted here.");
  onTestFinished(() => void execFileSync("umount", ["--lazy", path]));
  return { remount: (options) => execFileSync("mount", ["-o", `remount,${options}`, path]) };
}
