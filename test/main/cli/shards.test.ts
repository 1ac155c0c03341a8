import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { withAudio } from "../../../main/library/audio.ts";
import { Library } from "../../../main/library/library.ts";
import { listTracks } from "../../../main/library/review/tracks.ts";
import { digest, samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand, launcher, usersNode } from "../../support/command.ts";
import { chord, differences, withClicks } from "../../support/signals.ts";

const NAMES = ["a.wav", "b.aiff", "box 1/c.wav", "box 1/é.wav", "box 2/c.wav"];

async function collection() {
  const { at, run } = folderAndCommand();
  for (const [seed, name] of NAMES.entries()) {
    await writeClip(at(`in/${name}`), [withClicks(chord(0.2, { seed }), [4000 + seed])]);
  }
  return { at, run };
}

test("shards run by GNU parallel do each recording once, as one process would, and are safe to rerun", async () => {
  const { at, run } = await collection();
  const command = [
    usersNode,
    launcher,
    "restore",
    "in",
    "-o",
    "out",
    "--shard",
    "{}/3",
    "--skip-existing",
    "--json",
  ];
  function runShards() {
    const options = {
      cwd: at("."),
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, PARALLEL_HOME: at(".") },
    };
    const arrays = execFileSync(
      "parallel",
      ["-q", ...command, "--threads", "1", ":::", "1", "2", "3"],
      options,
    );
    return JSON.parse(`[${arrays.replaceAll("]\n[", "],[")}]`).flat();
  }
  expect(
    runShards()
      .map(({ input }) => input)
      .sort(),
  ).toEqual(NAMES.map((name) => `in/${name}`));
  await run("restore", "in", "-o", "whole");
  for (const name of NAMES) expect(digest(at(`out/${name}`))).toBe(digest(at(`whole/${name}`)));

  // As if a job had died after its alarm file was written, and before its audio was.
  rmSync(at("out/b.aiff"));
  const written = statSync(at("out/a.wav")).mtimeMs;
  const redone = runShards().filter(({ status }) => status !== "skipped");
  expect(redone).toMatchObject([{ input: "in/b.aiff", status: "restored" }]);
  expect(statSync(at("out/a.wav")).mtimeMs).toBe(written);
  expect(readdirSync(at("out/box 2"))).toEqual(["c.wav", "c.wav.alarms.json"]);
});

test("a shard's share does not shift when others have written beside the inputs", async () => {
  const { run } = await collection();
  await run("restore", "in", "--shard", "1/2");
  const results = JSON.parse((await run("restore", "in", "--shard", "2/2", "--json")).stdout);
  expect(results.map(({ input }) => input)).toEqual(["in/b.aiff", "in/box 1/é.wav"]);
});

test.each(["0/3", "4/3", "1", "a/b"])("--shard %s is a wrong call", async (shard) => {
  const { code, stderr } = await folderAndCommand().run("restore", "in", "--shard", shard);
  expect([code, stderr]).toEqual([2, expect.stringContaining("K from 1 to N")]);
});

test("a library adopts a shard's results sample for sample, once, and refuses one that was tampered with", async () => {
  const { at, run } = await collection();
  const library = (...args) => run("library", ...args, "--library", "library", "--json");
  await run("restore", "in", "-o", "out", "--shard", "1/1");
  await library("add", "in/a.wav", "in/b.aiff", "in/box 1");
  const [louder] = await samplesOf(at("out/b.aiff"));
  louder[10] += 0.01;
  await writeClip(at("out/b.aiff"), [louder], { overwrite: true });

  const { code, stdout, stderr } = await library("adopt", "out");
  expect(code).toBe(1);
  expect(stderr).toContain("b.aiff: this is not the restoration that its alarm file describes");
  expect(stderr).toContain("its master, c.wav, is not in the library");
  expect(JSON.parse(stdout).map(({ recordingId }) => recordingId)).toEqual([1, 3, 4]);
  expect(JSON.parse((await library("adopt", "out/a.wav.alarms.json")).stdout)).toEqual([]);

  const opened = await Library.open(at("library"), { person: "Test" });
  onTestFinished(() => opened.close());
  const [adopted] = await withAudio(opened, { recordingId: 1, signal: "restored" }, (audio) =>
    audio.read(0, 1e6),
  );
  expect(differences(adopted, (await samplesOf(at("in/a.wav")))[0])).not.toEqual([]);
  expect(differences(adopted, (await samplesOf(at("out/a.wav")))[0])).toEqual([]);
  expect(listTracks(opened, 1)).toMatchObject([{ status: "pending" }]);
});

test("adopting the very samples that were approved keeps the approval", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("a.wav"), [withClicks(chord(0.5), [4000, 9000, 15_000])]);
  const library = (...args) => run("library", ...args, "--library", "library", "--json");
  await library("add", "a.wav");
  const [made] = JSON.parse((await library("restore", "1", "--method", "kalman")).stdout);
  await library("approve", "1", "--reviewer", "Ada");
  await run("restore", "a.wav", "--method", "kalman", "--alarms", "a.alarms.json");
  // Alarms often hold samples that their repair leaves as they were.
  const file = JSON.parse(readFileSync(at("a.alarms.json"), "utf8"));
  file.alarms.push({ channel: 0, start: 20_000, end: 20_010, score: 0, origin: "method", state: "active" });
  file.alarms[0].start -= 5;
  writeFileSync(at("a.alarms.json"), JSON.stringify(file));
  expect(JSON.parse((await library("adopt", "a.alarms.json")).stdout)).toMatchObject([
    { version: 2, repairedSamples: made.repairedSamples },
  ]);
  expect(JSON.parse((await library("list")).stdout)).toMatchObject([{ status: "approved" }]);
});
