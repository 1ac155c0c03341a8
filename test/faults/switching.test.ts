/** Work that is under way when its library is left, or its process is killed. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { Library } from "../../main/library/library.ts";
import { getQueueState } from "../../main/library/queue/jobs.ts";
import { WorkerPool } from "../../main/workers/worker-pool.ts";
import { refusalOf, startBackend } from "../support/backend.ts";
import { folderAndCommand, launcher, usersNode } from "../support/command.ts";
import { until, writeSide } from "./support.ts";

/** An add of three files, held at its first. */
async function addUnderWay() {
  const app = await startBackend();
  for (const seed of [1, 2, 3]) await app.write(`box/${seed}.wav`, { seed });
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()];
  const { run } = WorkerPool.prototype;
  const held = vi.spyOn(WorkerPool.prototype, "run").mockImplementation(async function (...args) {
    reached.resolve();
    await released.promise;
    return run.apply(this, args);
  });
  onTestFinished(() => held.mockRestore());
  const adding = app.api.addRecordings({ paths: [app.at("box")] });
  await reached.promise;
  return { ...app, adding, release: released.resolve };
}

test("an add goes on to its end in its own library, when another is opened", async () => {
  const { api, at, adding, release } = await addUnderWay();
  await api.createLibrary({ folder: at("second") });
  release();
  expect(await adding).toMatchObject({ added: { length: 3 }, failures: [] });
  expect((await api.getSummary()).recordings).toBe(0);
  await api.openLibrary({ folder: at("library") });
  expect((await api.getSummary()).recordings).toBe(3);
});

test("a backup is not restored under an add", async () => {
  const { api, adding, release } = await addUnderWay();
  const { path } = await api.backUpLibrary();
  expect(await refusalOf(api.restoreBackup({ path }))).toMatch(/^conflict: .*still under way/);
  release();
  expect((await adding).added).toHaveLength(3);
});

test.skipIf(process.platform === "win32")(
  "the next command finds a killed command's job waiting",
  async () => {
    const { at, run } = folderAndCommand();
    await writeSide(at("a.wav"), 120);
    await run("library", "add", "a.wav", "--library", "library");
    const watcher = await Library.open(at("library"), { person: "Ada" });
    onTestFinished(() => watcher.close());
    const args = ["library", "restore", "--all", "--force", "--method", "kalman", "--library", at("library")];
    const command = spawn(usersNode, [launcher, ...args], { detached: true });
    await until(() => getQueueState(watcher).counts.running).toBe(1);
    process.kill(-command.pid, "SIGKILL");
    await once(command, "close");
    expect((await run("library", "list", "--library", "library")).stdout).toMatch(/^1\tqueued\t/);
    expect(getQueueState(watcher).counts.running).toBe(0);
  },
);
