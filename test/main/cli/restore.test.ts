import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { makeDemoTransfer } from "../../../shared/engine/demo.ts";
import { digest, samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import { chord, differences, improvementDb, INT24, quantised, withClicks } from "../../support/signals.ts";

const clean = quantised(chord(0.5));
const clicked = quantised(withClicks(clean, [6000, 17_000]));

test("restore writes a clean file beside its input, and sums up", async () => {
  const { at, run } = folderAndCommand();
  const before = digest(await writeClip(at("side A.wav"), [clicked]));
  const { code, stdout } = await run("restore", "side A.wav");
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /^side A\.restored\.wav: \d+ clicks repaired.*, [\d.]+ % of samples changed, [\d.]+ times real time\n$/,
  );
  const { info, channels } = await readWholeAudio(at("side A.restored.wav"));
  expect(improvementDb(clean, clicked, channels[0])).toBeGreaterThan(15);
  expect(info.metadata.codingHistory.at(-1)).toMatch(
    /^A=PCM,F=48000,W=16,M=mono,T=Runout [\d.]+; declick auto; \d+ repairs$/,
  );
  expect(digest(at("side A.wav"))).toBe(before);
});

test("the alarms, the labels, the removed sound and the summary all describe the same repair", async () => {
  const { at, run } = folderAndCommand();
  const input = [clicked, quantised(withClicks(chord(0.5, { seed: 2 }), [9000]))];
  await writeClip(at("in.wav"), input);
  const sidecars = ["--alarms", "a.json", "--labels", "l.txt", "--removed", "r.wav"];
  const [summary] = JSON.parse(
    (await run("restore", "in.wav", "-o", "out.flac", "--json", ...sidecars)).stdout,
  );
  const [restored, removed] = [await samplesOf(at("out.flac")), await samplesOf(at("r.wav"))];
  const { alarms, master } = JSON.parse(readFileSync(at("a.json"), "utf8"));

  expect(master.sha256).toBe(digest(at("in.wav")));
  expect(readFileSync(at("l.txt"), "utf8").trim().split("\n")).toHaveLength(alarms.length);
  const changed = input.map((samples, channel) => differences(samples, restored[channel]));
  expect(summary).toMatchObject({
    status: "restored",
    repairs: alarms.length,
    samplesChanged: changed.flat().length,
  });
  input.forEach((samples, channel) => {
    const own = alarms.filter((alarm) => alarm.channel === channel);
    expect(changed[channel].length).toBeGreaterThan(0);
    expect(changed[channel].filter((t) => !own.some(({ start, end }) => start <= t && t < end))).toEqual([]);
    expect(
      differences(
        samples,
        restored[channel].map((value, t) => value + removed[channel][t]),
      ),
    ).toEqual([]);
  });
});

test("any number of threads gives the same bytes, and applying the alarm file gives the same samples", async () => {
  const { at, run } = folderAndCommand();
  const sampleRate = 16_000;
  const positions = Array.from({ length: 120 }, (_, i) => 1995 + 2000 * i);
  const input = [1, 2].map((seed) => withClicks(chord(16, { sampleRate, seed }), positions));
  await writeClip(at("in.wav"), input, { sampleRate, sampleFormat: INT24 });
  await run("restore", "in.wav", "-o", "1.wav", "--threads", "1", "--alarms", "a.json");
  await run("restore", "in.wav", "-o", "3.wav", "--threads", "3");
  await run("apply", "in.wav", "--alarms", "a.json", "-o", "applied.wav");
  expect(digest(at("3.wav"))).toBe(digest(at("1.wav")));
  const [master, restored, applied] = await Promise.all(
    ["in.wav", "1.wav", "applied.wav"].map((name) => samplesOf(at(name))),
  );
  expect(differences(master[1], restored[1]).length).toBeGreaterThan(500);
  restored.forEach((samples, channel) => expect(differences(samples, applied[channel])).toEqual([]));
});

test("in a batch each file keeps its own name, tags and markers, and a bad one stops no other", async () => {
  const { at, run } = folderAndCommand();
  const files = {
    "Dvořák – side 1.wav": {
      tags: { title: "Humoresque" },
      markers: [{ position: 100, length: 0, name: "début" }],
    },
    "box 2/zither é.flac": { tags: { title: "Ländler", artist: "Zoë" }, markers: [] },
  };
  for (const [name, metadata] of Object.entries(files))
    await writeClip(at(`in/${name}`), [clicked], metadata);
  writeFileSync(at("in/a broken one.wav"), "not audio at all");
  writeFileSync(at("in/notes.txt"), "sleeve notes");

  const { code, stdout, stderr } = await run("restore", "in", "-o", "out", "--labels", "labels", "--json");
  expect(code).toBe(1);
  expect(stderr).toContain("a broken one.wav: ");
  expect(JSON.parse(stdout).map(({ status }) => status)).toEqual(["restored", "failed", "restored"]);
  for (const [name, { tags, markers }] of Object.entries(files)) {
    const { info } = await readWholeAudio(at(`out/${name}`));
    expect(info.metadata).toMatchObject({ tags, markers });
    expect(info.metadata.tags.artist).toBe(tags.artist);
    expect(readFileSync(at(`labels/${name}.labels.txt`), "utf8")).toContain("\tclick\n");
  }
});

test("restoring a folder again passes over what the first run wrote", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in/a.wav"), [clicked]);
  await writeClip(at("in/a.restored.wav"), [clean]);
  await writeClip(at("in/out/a.wav"), [clean]);
  expect((await run("restore", "in", "-o", "in/out", "--force")).code).toBe(0);
  expect(readdirSync(at("in/out"))).toEqual(["a.wav"]);
});

test("an empty recording is processed", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [new Float64Array(0)]);
  expect((await run("restore", "in.wav")).stdout).toContain("0 clicks repaired, 0.000 % of samples changed");
  expect((await readWholeAudio(at("in.restored.wav"))).info.frames).toBe(0);
});

test.each([
  [["restore"], 2, "missing required argument"],
  [["restore", "in.wav", "--method", "magic"], 2, 'there is no method "magic"'],
  [["restore", "in.wav", "--set", "sensitivity=101"], 2, "sensitivity must be a number from 0 to 100"],
  [["restore", "in.wav", "--threads", "0"], 2, "a whole number from 1"],
  [["restore", "in.wav", "-o", "out.ogg"], 2, "out.ogg: Runout writes .wav"],
  [["restore", "in.wav", "other.wav", "-o", "out.wav"], 2, "must name a folder"],
  [["apply", "in.wav"], 2, "needs --labels or --alarms"],
  [["restore", "absent.wav"], 1, "absent.wav: there is no such file"],
  [["restore", "empty"], 1, "empty: there are no recordings"],
  [["restore", "in.wav", "--templates", "in.wav"], 1, "in.wav: this is not a template set"],
])("%j exits with %d, names the cause and writes nothing", async (args, expected, message) => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [clicked]);
  mkdirSync(at("empty"));
  expect(await run(...args)).toMatchObject({ code: expected, stderr: expect.stringContaining(message) });
  expect(readdirSync(at("."))).toEqual(["empty", "in.wav"]);
});

test("inspect shows the format and metadata, and control characters as harmless text", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [clean, clean], { sampleFormat: INT24, tags: { title: "Red\x1b[31m" } });
  const { stdout } = await run("inspect", "in.wav");
  expect(stdout).toMatch(
    /Samples +24-bit integer\nLength +0:00\.500 \(24000 frames\)\nTag title +Red\uFFFD\[31m\n/,
  );
  const json = JSON.parse((await run("inspect", "in.wav", "--json")).stdout);
  expect(json).toMatchObject({
    container: "wav",
    sampleRate: 48_000,
    channels: 2,
    frames: 24_000,
    warnings: [],
  });
});

test("the demo learns templates from its lead-in and restores with them", async () => {
  const { at, run } = folderAndCommand();
  expect(await run("demo")).toMatchObject({ code: 0, stderr: "" });
  const { clean: reference, channels: damaged } = makeDemoTransfer();
  const restored = await samplesOf(at("demo/side.restored.wav"));
  expect(JSON.parse(readFileSync(at("demo/templates.json"), "utf8")).templates.length).toBeGreaterThan(2);
  expect(improvementDb(reference[0], damaged[0], restored[0])).toBeGreaterThan(15);
});
