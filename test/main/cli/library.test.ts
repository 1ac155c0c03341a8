import Database from "better-sqlite3";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { withAudio } from "../../../main/library/audio.ts";
import { Library } from "../../../main/library/library.ts";
import { samplesOf, writeClip } from "../../support/audio-files.ts";
import { changesBetween, clickySide, KALMAN, RATE, startBackend, until } from "../../support/backend.ts";
import { launcher, runout, usersNode } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { INT24 } from "../../support/signals.ts";

function commandsIn(folder) {
  const options = { cwd: folder, env: { ...process.env, RUNOUT_CONFIG_DIR: join(folder, "config") } };
  return {
    at: (name) => join(folder, name),
    run: (...args) => runout(args, options),
    library: (...args) => runout(["library", ...args, "--library", "library"], options),
    start(...args) {
      const child = spawn(usersNode, [launcher, ...args, "--library", "library"], options);
      onTestFinished(() => child.kill("SIGKILL"));
      return child;
    },
  };
}

test("a library restores a side once, to the very samples of `runout restore`", async () => {
  const { at, run, library } = commandsIn(scratchFolder());
  await writeClip(at("a.wav"), clickySide({ seconds: 8 }), { sampleRate: RATE, sampleFormat: INT24 });
  expect(await library("add", "a.wav", "absent.wav", "--source", "Deck 1")).toMatchObject({
    code: 1,
    stdout: `1\tadded\t${at("a.wav")}\n`,
    stderr: expect.stringContaining("absent.wav"),
  });
  const restoreAll = () => library("restore", "--all", "--method", "kalman");
  expect(await restoreAll()).toMatchObject({ code: 0, stdout: expect.stringMatching(/^1\tversion 1\t/) });
  expect((await restoreAll()).stdout).toBe("Already restored: 1.\n");

  await run("restore", "a.wav", "-o", "direct.wav", "--method", "kalman");
  const [original, direct] = [await samplesOf(at("a.wav")), await samplesOf(at("direct.wav"))];
  expect(changesBetween(original, direct).flat().length).toBeGreaterThan(100);
  const opened = await Library.open(at("library"), { person: "Ada" });
  const read = (signal, start) =>
    withAudio(opened, { recordingId: 1, signal }, (audio) => audio.read(start, 1e6));
  const removed = original.map((samples, channel) => samples.map((value, t) => value - direct[channel][t]));
  for (const [signal, wanted] of Object.entries({ original, restored: direct, removed })) {
    // The second read begins inside a repair.
    for (const start of [0, 4002]) {
      const rest = wanted.map((samples) => samples.subarray(start));
      expect(changesBetween(await read(signal, start), rest), signal).toEqual([[], []]);
    }
  }
  await opened.close();
});

test("recordings are approved, listed and verified, and a changed master fails the command", async () => {
  const { at, add, restore } = await startBackend();
  const { library } = commandsIn(at());
  await restore(await add("a.wav", { tags: { title: "Two\tlines long" } }));
  expect((await library("approve", "--reviewer", "Ada")).code).toBe(2);
  expect((await library("approve", "--all", "--reviewer", "Ada")).stdout).toBe("Tracks approved: 1.\n");
  expect((await library("list")).stdout).toBe(`1\tapproved\tpresent\tTwo lines long\t${at("a.wav")}\n`);
  expect(await library("verify")).toMatchObject({ code: 0, stdout: `1\tintact\t${at("a.wav")}\n` });
  appendFileSync(at("a.wav"), "more");
  expect(await library("verify")).toMatchObject({ code: 1, stderr: expect.stringMatching(/has changed/) });
  expect(JSON.parse((await library("list", "--json")).stdout)).toMatchObject([{ id: 1, master: "changed" }]);
});

test("an unmounted drive, an unset variable and a file that is no backup are refused, and nothing is made", async () => {
  const { at, run, library } = commandsIn(scratchFolder());
  mkdirSync(at("library"));
  writeFileSync(at("list.csv"), "File,Title\n".repeat(100));
  const failure = (code, cause) => ({ code, stderr: expect.stringContaining(cause) });
  for (const command of ["verify", "backup"])
    expect(await library(command)).toMatchObject(failure(1, "no library here"));
  expect(await library("add", "")).toMatchObject(failure(2, "empty"));
  expect(await run("library", "add", "list.csv", "--library", "")).toMatchObject(failure(2, "empty"));
  expect(await library("restore-backup", "list.csv")).toMatchObject(failure(1, "not a backup"));
  expect(readdirSync(at("."), { recursive: true }).sort()).toEqual(["library", "list.csv"]);
});

test("commands beside a running app and one another lose nothing, and do each job once", async () => {
  const { api, at, write, add, idle } = await startBackend();
  const { library } = commandsIn(at());
  const own = await add("own.wav");
  const paths = [await write("a.wav", { seed: 2 }), await write("b.wav", { seed: 3 })];
  const adding = await Promise.all([library("add", ...paths), library("add", ...paths.toReversed())]);
  expect(adding.map(({ code }) => code)).toEqual([0, 0]);
  const ids = (await api.listRecordingIds()).filter((id) => id !== own);
  expect(ids).toHaveLength(2);

  const restoring = library("restore", ...ids.map(String), "--method", "kalman", "--json");
  await api.restoreRecordings({ ids: [own], treatment: KALMAN });
  expect(JSON.parse((await restoring).stdout)).toMatchObject(ids.map((recordingId) => ({ recordingId })));
  await idle();
  for (const id of [own, ...ids]) expect(await api.listRestorations({ id })).toMatchObject([{ version: 1 }]);
});

describe.skipIf(process.platform === "win32")("the launcher", () => {
  test("the app takes over the job of a command that was killed", async () => {
    const { api, at, add, idle } = await startBackend();
    await api.setQueuePaused({ paused: true });
    const id = await add("side.wav", { seconds: 20 });
    const command = commandsIn(at()).start("library", "restore", "--all", "--method", "kalman");
    await until(async () => expect((await api.getQueue()).running).toHaveLength(1));
    command.kill("SIGKILL");
    await until(async () => expect((await api.getRecording({ id })).status).toBe("queued"));
    await api.setQueuePaused({ paused: false });
    await idle();
    expect(await api.listRestorations({ id })).toMatchObject([{ version: 1, method: "kalman" }]);
    expect(readdirSync(at("library/claims"))).toEqual([]);
    const database = new Database(at("library/library.sqlite"), { readonly: true });
    expect(database.prepare("SELECT count(*) FROM restorations").pluck().get()).toBe(1);
    database.close();
  });

  test.each([
    ["SIGINT", [130, null]],
    ["SIGTERM", [143, null]],
    ["SIGKILL", [null, "SIGKILL"]],
  ])("%s leaves no server behind", async (signal, ending) => {
    const server = commandsIn(scratchFolder()).start("serve");
    const [url] = String(await once(server.stdout, "data")).split("\n");
    expect((await fetch(url.replace("/?", "/api/workspace?"))).status).toBe(200);
    server.kill(signal);
    // The pipes close only when the launcher's child, which shares them, has ended too.
    expect(await once(server, "close")).toEqual(ending);
  });
});
