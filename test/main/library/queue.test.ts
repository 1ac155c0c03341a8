import { appendFileSync, readdirSync, renameSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { TICK_MS } from "../../../main/library/queue/queue.ts";
import { JOB_WORK } from "../../../main/library/queue/job-work.ts";
import { changesBetween, KALMAN, refusalOf, startBackend, until } from "../../support/backend.ts";

/** Holds the next restoration after its first segment, so that the test acts on a job that is truly under way. */
function holdNextRestoration() {
  const { restore } = JOB_WORK;
  const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()];
  onTestFinished(released.resolve);
  JOB_WORK.restore = (library, job, control) => {
    JOB_WORK.restore = restore;
    control.signal.addEventListener("abort", released.resolve);
    const whenUnpaused = async () => {
      reached.resolve();
      await released.promise;
      await control.whenUnpaused();
    };
    return restore(library, job, { ...control, whenUnpaused });
  };
  return { reached: reached.promise, release: released.resolve };
}

async function jobUnderWay() {
  const app = await startBackend();
  const id = await app.add("side.wav", { seconds: 8 });
  await app.idle();
  const { reached, release } = holdNextRestoration();
  const { jobIds } = await app.api.restoreRecordings({ ids: [id], treatment: KALMAN });
  await reached;
  const job = async () => (await app.api.listJobs()).items.find((each) => each.id === jobIds[0]);
  return { ...app, id, jobIds, job, release };
}

test("a pause holds the running job where it is, with its progress, until the queue goes on", async () => {
  const { api, id, job, release, idle } = await jobUnderWay();
  await api.setQueuePaused({ paused: true });
  release();
  await until(async () => expect((await job()).progress).toBeCloseTo(5 / 8));
  await setTimeout(2 * TICK_MS);
  expect(await job()).toMatchObject({ state: "running", secondsLeft: expect.any(Number) });
  expect(await api.getRecording({ id })).toMatchObject({ status: "restoring", restorationId: null });
  expect((await api.getQueue()).progress).toBeCloseTo(5 / 8);
  await api.setQueuePaused({ paused: false });
  await idle();
  expect(await job()).toMatchObject({ state: "done", progress: 1 });
  expect(await api.getQueue()).toMatchObject({ progress: null, running: [] });
});

test("a job cancelled under way leaves nothing, and a retry makes the first version", async () => {
  const { api, at, id, jobIds, job, release, idle } = await jobUnderWay();
  await api.cancelJobs();
  release();
  await until(() => expect(readdirSync(at("library/claims"))).toEqual([]));
  expect((await job()).state).toBe("cancelled");
  expect(await api.getRecording({ id })).toMatchObject({ status: "new", restorationId: null });
  await api.retryJobs();
  expect((await job()).state).toBe("cancelled");
  await api.retryJobs({ ids: jobIds });
  await idle();
  expect(await api.listRestorations({ id })).toMatchObject([{ version: 1 }]);
});

test("a job that the app's closing interrupts is done after the next start", async () => {
  const { api, id, job, restart, idle, restore, samples } = await jobUnderWay();
  await restart();
  await idle();
  expect((await job()).state).toBe("done");
  const resumed = await samples(id);
  expect((await restore(id)).version).toBe(2);
  expect(changesBetween(resumed, await samples(id))).toEqual([[], []]);
  await api.clearFinishedJobs();
  expect((await api.listJobs()).total).toBe(0);
});

test("an edit made while the job runs is in the job's result", async () => {
  const { api, id, release, idle, alarms } = await jobUnderWay();
  await api.editRecording({ id, edits: [{ action: "add", start: 7000, end: 7010, channels: [0] }] });
  release();
  await idle();
  expect((await api.listRestorations({ id }))[0]).toMatchObject({ version: 2, detected: true });
  expect(await alarms(id, { origin: "person" })).toMatchObject([{ start: 7000 }]);
});

test("a master that is written to during the job fails it", async () => {
  const { api, at, id, job, release, idle } = await jobUnderWay();
  appendFileSync(at("side.wav"), "more");
  release();
  await idle();
  expect((await job()).error).toMatch(/side\.wav: the master has changed/);
  expect(await api.listRestorations({ id })).toEqual([]);
});

test("removing a recording stops its job, and the queue goes on", async () => {
  const { api, id, add, release, restore } = await jobUnderWay();
  await api.removeRecordings({ ids: [id] });
  release();
  expect((await restore(await add("other.wav", { seed: 2 }))).version).toBe(1);
  expect((await api.getQueue()).counts.failed).toBe(0);
});

test("jobs wait in turn through a restart, one failure stops no other, and it can be retried", async () => {
  const { api, at, add, idle, restart } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const [a, b, c] = [await add("a.wav"), await add("b.wav", { seed: 2 }), await add("c.wav", { seed: 3 })];
  const queue = (ids, more) => api.restoreRecordings({ ids, treatment: KALMAN, ...more });
  expect(await refusalOf(queue([a, 99]))).toBe("missing: there is no recording 99 in this library.");
  expect((await api.getRecording({ id: a })).status).toBe("new");
  const { jobIds } = await queue([a, b, c]);
  expect((await queue([c], { first: true })).jobIds).toEqual([jobIds[2]]);

  await restart();
  const waiting = (await api.listJobs({ state: "waiting" })).items.map((job) => `${job.kind} ${job.title}`);
  expect(waiting).toEqual(["restore c", "restore a", "restore b", "scan a", "scan b", "scan c"]);
  renameSync(at("a.wav"), at("away.wav"));
  await api.setQueuePaused({ paused: false });
  await idle();
  expect((await api.listRecordings()).items).toMatchObject([
    { status: "failed", error: expect.stringMatching(/a\.wav: the master is missing/) },
    { status: "restored", damage: expect.any(Number) },
    { status: "restored" },
  ]);
  const scan = await api.getScan({ id: b });
  expect(scan).toHaveLength(2);
  expect((await api.getRecording({ id: b })).damage).toBeCloseTo((scan[0] + scan[1]) / 2, 6);

  renameSync(at("away.wav"), at("a.wav"));
  await api.getRecording({ id: a });
  await queue([a]);
  await idle();
  await api.retryJobs();
  await idle();
  expect((await api.getQueue()).counts.failed).toBe(0);
  expect(await api.listRestorations({ id: a })).toHaveLength(1);
  expect(await api.getScan({ id: a })).toHaveLength(2);
});

test("an old cancelled job is not retried over a newer version, or over an approval", async () => {
  const { api, add, idle, restore } = await startBackend();
  const id = await add("side.wav");
  const cancelled = async () => {
    await api.setQueuePaused({ paused: true });
    const { jobIds } = await api.restoreRecordings({ ids: [id], treatment: KALMAN });
    await api.cancelJobs({ ids: jobIds });
    await api.setQueuePaused({ paused: false });
    return jobIds;
  };
  const refusal = { jobIds: [], refused: [{ id, message: expect.stringMatching(/^side: newer work/) }] };
  const old = await cancelled();
  const newer = await restore(id, { treatment: { ...KALMAN, settings: { repairOrder: 32 } } });
  expect(await api.retryJobs({ ids: old })).toEqual(refusal);

  const recent = await cancelled();
  const superseded = async () =>
    (await api.listJobs({ state: "cancelled" })).items.map((job) => job.superseded);
  expect(await superseded()).toEqual([false, true]);
  await api.reviewRecordings({ ids: [id], verdict: "approved", reviewer: "Ada" });
  expect(await api.retryJobs({ ids: recent })).toEqual(refusal);
  await idle();
  expect(await api.getRecording({ id })).toMatchObject({ status: "approved", restorationId: newer.id });
});

test("of two cancelled orders for one recording, the later is retried, also after an edit by hand", async () => {
  const { api, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const id = await add("side.wav");
  const ids = [];
  for (const repairOrder of [16, 32]) {
    const treatment = { ...KALMAN, settings: { repairOrder } };
    ids.push(...(await api.restoreRecordings({ ids: [id], treatment })).jobIds);
    await api.cancelJobs({ ids });
  }
  await api.editRecording({ id, edits: [{ action: "add", start: 7000, end: 7010, channels: [0] }] });
  expect(await api.retryJobs({ ids })).toMatchObject({ jobIds: [ids[1]], refused: [{ id }] });
});

test("the failed jobs of chosen recordings are retried together", async () => {
  const { api, at, add, idle } = await startBackend();
  const ids = [await add("a.wav"), await add("b.wav", { seed: 2 }), await add("c.wav", { seed: 3 })];
  await idle();
  await api.setQueuePaused({ paused: true });
  const { jobIds } = await api.restoreRecordings({ ids, treatment: KALMAN });
  for (const name of ["a", "b", "c"]) renameSync(at(`${name}.wav`), at(`${name}.away`));
  await api.setQueuePaused({ paused: false });
  await idle();
  await api.setQueuePaused({ paused: true });
  expect(await api.retryJobs({ recordingIds: ids.slice(0, 2) })).toEqual({
    jobIds: jobIds.slice(0, 2),
    refused: [],
  });
  expect((await api.getQueue()).counts).toMatchObject({ waiting: 2, failed: 1 });
});
