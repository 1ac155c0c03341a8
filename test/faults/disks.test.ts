/** Full and read-only disks, made for real. */
import { mkdirSync, readdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderAndCommand } from "../support/command.ts";
import { drainQueue, expectSound, serve, smallDisk, TREATMENT, writeSide } from "./support.ts";

async function bigAndSmallSides() {
  const { at, run } = folderAndCommand();
  await writeSide(at("in/a big.wav"), 30);
  await writeSide(at("in/b small.wav"), 1, 2);
  return { at, run };
}

test("an output that fills the disk is named and removed, and the batch goes on", async ({ skip }) => {
  const { at, run } = await bigAndSmallSides();
  smallDisk(at("disk"), 400, skip);
  const { code, stderr } = await run("restore", "in", "-o", "disk", "--method", "kalman");
  expect(stderr).toContain("disk/a big.wav: the disk is full");
  expect([code, readdirSync(at("disk"))]).toEqual([1, ["b small.wav"]]);
});

test("a read-only folder is named, and the batch goes on", async ({ skip }) => {
  const { at, run } = await bigAndSmallSides();
  const disk = smallDisk(at("disk"), 400, skip);
  await writeSide(at("disk/locked.wav"), 1, 3);
  disk.remount("ro");
  const { code, stderr } = await run("restore", "disk", "in/b small.wav", "--method", "kalman");
  expect(stderr).toContain("disk/locked.restored.wav: the disk is read-only");
  expect([code, readdirSync(at("in"))]).toEqual([1, expect.arrayContaining(["b small.restored.wav"])]);
});

test("an export to a full or read-only disk says so, leaves nothing partial, and goes on", async ({
  skip,
}) => {
  const { at, run } = await bigAndSmallSides();
  const disk = smallDisk(at("disk"), 600, skip);
  const library = (...args) => run("library", ...args, "--library", "library");
  await library("add", "in");
  await library("restore", "--all", "--method", "kalman");
  await library("approve", "--all", "--reviewer", "Test");
  expect(await library("export", "--all", "-o", "disk")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the disk is full"),
  });
  expect(readdirSync(at("disk"))).toEqual([expect.stringContaining("b small")]);
  disk.remount("ro");
  expect(await library("export", "2", "--bag", "-o", "disk")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("read-only"),
  });
});

test("a library whose disk fills refuses an edit in words, keeps the earlier ones, and recovers", async ({
  skip,
}) => {
  const { at } = await bigAndSmallSides();
  smallDisk(at("disk"), 8000, skip);
  mkdirSync(at("disk/library"));
  const { api } = await serve(at("."), at("disk/library"));
  const { added } = await api.addRecordings({ paths: [at("in/b small.wav")] });
  const { id } = added[0];
  await api.restoreRecordings({ ids: [id], treatment: TREATMENT });
  await drainQueue(api);
  const addAlarm = (start) => api.editRecording({ id, edits: [{ action: "add", start, end: start + 10 }] });
  const { restoration } = await addAlarm(3000);

  const { bavail, bsize } = statfsSync(at("disk"));
  writeFileSync(at("disk/ballast"), Buffer.alloc(bavail * bsize));
  await expect(addAlarm(7000)).rejects.toThrow("the disk is full");
  expect(await api.getRestoration({ id: restoration.id })).toEqual(restoration);

  rmSync(at("disk/ballast"));
  expect((await addAlarm(7000)).restoration.alarms).toBe(restoration.alarms + 1);
  expectSound(at("disk/library"));
});
