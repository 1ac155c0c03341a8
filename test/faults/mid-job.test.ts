/** What goes wrong while a job runs: its master, its worker, or another process on the same library. */
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderAndCommand, runout } from "../support/command.ts";
import { drainQueue, expectSound, serve, TREATMENT, until, writeSide } from "./support.ts";

function overwriteAByte(path) {
  const file = openSync(path, "r+");
  writeSync(file, "x", 5000);
  closeSync(file);
}

const MISHAPS = [
  ["vanishes", rmSync, /a\.wav: .*(deleted|removed|vanished|missing|gone)/],
  ["changes", overwriteAByte, /a\.wav: .*changed/],
];

async function longAndShortSides() {
  const { at, run } = folderAndCommand();
  await writeSide(at("in/a.wav"), 600);
  await writeSide(at("in/b.wav"), 1, 2);
  return { at, run };
}

test.each(MISHAPS)(
  "a master that %s under `restore` fails alone, and leaves no output",
  async (_, mishap, message) => {
    const { at, run } = await longAndShortSides();
    mkdirSync(at("out"));
    const running = run("restore", "in", "-o", "out", "--method", "kalman", "--threads", "1");
    await vi.waitUntil(() => readdirSync(at("out")).length > 0, { interval: 2, timeout: 60_000 });
    mishap(at("in/a.wav"));
    expect(await running).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect(readdirSync(at("out"))).toEqual(["b.wav"]);
  },
);

test.each(MISHAPS)(
  "a master that %s under the queue fails alone, and leaves no version",
  async (_, mishap, message) => {
    const { at } = await longAndShortSides();
    const { api } = await serve(at("."));
    await api.setQueuePaused({ paused: true });
    await api.addRecordings({ paths: [at("in")] });
    await api.cancelJobs();
    await api.restoreRecordings({ ids: [1, 2], treatment: TREATMENT });
    await api.setQueuePaused({ paused: false });
    await until(async () => (await api.getQueue()).running[0]?.progress ?? 0).toBeGreaterThan(0);
    mishap(at("in/a.wav"));
    await drainQueue(api);
    expect(await api.getRecording({ id: 1 })).toMatchObject({
      status: "failed",
      error: expect.stringMatching(message),
      restorationId: null,
    });
    expect(await api.getRecording({ id: 2 })).toMatchObject({ status: "restored" });
  },
);

test.each([
  ["restore", ["restore", "in", "-o", "out"]],
  ["library restore", ["library", "restore", "--all", "--library", "library"]],
])("a worker that dies under `%s` fails one recording, and is replaced", async (_, args) => {
  const { at, run } = folderAndCommand();
  for (const [seed, name] of ["a.wav", "b.wav"].entries()) await writeSide(at(`in/${name}`), 1, seed);
  await run("library", "add", "in", "--library", "library");
  writeFileSync(at("warrant"), "");
  const NODE_OPTIONS = `--require "${join(import.meta.dirname, "dying-worker.cjs")}"`;
  const env = { ...process.env, NODE_OPTIONS, DEATH_WARRANT: at("warrant") };
  const { code, stdout, stderr } = await runout([...args, "--method", "kalman", "--threads", "1"], {
    cwd: at("."),
    env,
  });
  expect(existsSync(at("warrant"))).toBe(false);
  expect(stderr).toMatch(/a\.wav: .*a worker stopped unexpectedly/);
  expect([code, stdout]).toEqual([1, expect.stringContaining("b.wav")]);
});

test("an app and two commands share one library, and restore each recording once", async () => {
  const { at, run } = folderAndCommand();
  for (let seed = 0; seed < 8; seed++) await writeSide(at(`in/${seed}.wav`), 4, seed);
  const library = (...args) => run("library", ...args, "--library", "library");
  const both = async (...args) =>
    (await Promise.all([library(...args), library(...args)])).map(({ code, stderr }) => [code, stderr]);
  const [{ api }, added] = await Promise.all([serve(at(".")), both("add", "in")]);
  expect(added).toEqual([
    [0, ""],
    [0, ""],
  ]);
  expect(await both("restore", "--all", "--method", "kalman")).toEqual([
    [0, ""],
    [0, ""],
  ]);
  await drainQueue(api);
  const ids = await api.listRecordingIds();
  expect(await Promise.all(ids.map(async (id) => (await api.listRestorations({ id })).length))).toEqual(
    Array(8).fill(1),
  );
  expectSound(at("library"));
});
