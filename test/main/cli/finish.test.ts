import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { DEMO_FINISH, DEMO_HUM_HERTZ, makeDemo78 } from "../../../shared/engine/demo-78.ts";
import { digest, samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import { chord, differences, INT24, quantised, withClicks } from "../../support/signals.ts";
import { decibels, gainOf } from "../../support/tones.ts";

const flags = (settings) => Object.entries(settings).flatMap((setting) => ["--finish", setting.join("=")]);

function ffmpegLoudness(path) {
  const { stderr } = spawnSync("ffmpeg", [
    "-nostdin",
    "-i",
    path,
    "-af",
    "ebur128=peak=true",
    "-f",
    "null",
    "-",
  ]);
  const summary = String(stderr).split("Summary:")[1];
  const [integrated, truePeak] = [/I:\s+(\S+)/, /Peak:\s+(\S+)/].map((field) =>
    Number(field.exec(summary)[1]),
  );
  return { integrated, truePeak };
}

test("one command takes a flat 78 to a finished, documented copy, and its alarm file makes it again", async () => {
  const { at, run } = folderAndCommand();
  const { channels } = await makeDemo78({ sampleRate: 48_000, musicSeconds: 4 });
  const markers = [0.5, 5].map((seconds) => ({
    position: 48_000 * seconds,
    length: 0,
    name: `at ${seconds}`,
  }));
  const master = digest(
    await writeClip(at("78.wav"), channels, { sampleFormat: INT24, markers, tags: { title: "Tune" } }),
  );
  const settings = { ...DEMO_FINISH, trim: "2-11", rate: 44_100, bits: 16 };
  const sidecars = ["--alarms", "a.json", "--labels", "l.txt", "--json"];
  const { stdout, stderr } = await run("restore", "78.wav", "-o", "out.wav", ...flags(settings), ...sidecars);
  expect(stderr).toBe("");

  const speed = 80 / 78.26;
  const { info, channels: finished } = await readWholeAudio(at("out.wav"));
  expect(info).toMatchObject({ sampleRate: 44_100, channels: 1, sampleFormat: { bits: 16 } });
  expect(Math.abs(info.frames - (9 * 44_100) / speed)).toBeLessThan(1);
  expect(info.metadata.tags.title).toBe("Tune");
  expect(info.metadata.markers.map(({ name, position }) => [name, position / 44_100])).toEqual([
    ["at 5", expect.closeTo(3 / speed, 4)],
  ]);
  const measured = ffmpegLoudness(at("out.wav"));
  expect(Math.abs(measured.integrated + 18)).toBeLessThan(0.11);
  expect(info.metadata.bext.loudness).toMatchObject({
    integrated: expect.closeTo(-18, 1),
    maxTruePeak: expect.closeTo(measured.truePeak, 0),
  });
  const humOf = (samples, hertz, rate) => Math.hypot(...gainOf(samples, 0, hertz / rate)) / samples.length;
  const humBefore = humOf(channels[0].subarray(120_000, 168_000), DEMO_HUM_HERTZ, 48_000);
  const humAfter = humOf(finished[0].subarray(22_050, 66_150), DEMO_HUM_HERTZ * speed, 44_100);
  expect(decibels(humAfter / humBefore)).toBeLessThan(-20);
  expect(info.metadata.codingHistory.at(-1)).toMatch(
    /^A=PCM,F=44100,W=16,M=mono,T=Runout [\d.]+; finish; channels best.*speed x1\.022234.*HMV.*rumble filter at 25 Hz.*hum removed at 50\.2.*hiss down 10 dB.*silent grooves.*fade in 0\.3 s.*-18 LUFS.*gain.*triangular dither to 16 bits$/,
  );
  expect(JSON.parse(stdout)[0].finish).toMatchObject({
    channels: 1,
    sampleRate: 44_100,
    settings: { curve: "hmv" },
  });

  const kept = JSON.parse(readFileSync(at("a.json"), "utf8")).alarms.filter(
    ({ start, end, state }) => state === "active" && end > 2 * 48_000 && start < 11 * 48_000,
  );
  const labels = readFileSync(at("l.txt"), "utf8").trim().split("\n");
  expect(labels).toHaveLength(kept.length);
  expect(parseFloat(labels.at(-1))).toBeCloseTo((kept.at(-1).start / 48_000 - 2) / speed, 4);

  await run("apply", "78.wav", "--alarms", "a.json", "-o", "again.flac", "--threads", "1");
  expect(differences((await samplesOf(at("again.flac")))[0], finished[0])).toEqual([]);
  await run("apply", "78.wav", "--alarms", "a.json", "-o", "flat.wav", "--copy", "restored");
  expect((await readWholeAudio(at("flat.wav"))).info).toMatchObject({
    channels: 2,
    frames: channels[0].length,
  });
  expect(digest(at("78.wav"))).toBe(master);
  expect(readdirSync(at(".")).filter((name) => name.startsWith("."))).toEqual([]);
});

test("a finish gives the same samples on one thread as on two", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [chord(45, { sampleRate: 8000, hiss: 0.003 })], { sampleRate: 8000 });
  writeFileSync(at("none.txt"), "");
  const finish = flags({ curve: "riaa", speed: "-1%", hiss: 6, noise: "0-1", loudness: -20 });
  const apply = (threads) =>
    run("apply", "in.wav", "--labels", "none.txt", "-o", `${threads}.wav`, "--threads", threads, ...finish);
  await Promise.all(["1", "2"].map(apply));
  const [[one], [two]] = [await samplesOf(at("1.wav")), await samplesOf(at("2.wav"))];
  expect([one.length, differences(one, two)]).toEqual([Math.round((45 * 8000) / 0.99), []]);
});

test("a bad finish, or a damaged one in an alarm file, is refused with its cause, and nothing is written", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [quantised(withClicks(chord(0.5), [6000]))]);
  await run("restore", "in.wav", "-o", "out.wav", "--alarms", "a.json", "--finish", "rumble=30");
  const text = readFileSync(at("a.json"), "utf8");
  writeFileSync(at("wild.json"), text.replace('"hertz":30', '"hertz":-1'));
  writeFileSync(at("newer.json"), text.replace('"rumble","revision":1', '"rumble","revision":99'));
  const before = readdirSync(at("."));
  const results = await Promise.all([
    run("restore", "in.wav", "--finish", "hiss=99"),
    run("restore", "in.wav", "--finish", "trim=2-3"),
    run("apply", "in.wav", "--alarms", "wild.json"),
    run("apply", "in.wav", "--alarms", "newer.json"),
    run("apply", "in.wav", "--alarms", "a.json", "--copy", "other.wav"),
  ]);
  expect(results.map(({ code, stderr }) => code !== 0 && stderr)).toEqual(
    [
      "from 0 to 40 dB",
      "in.wav: trim=2-3 would leave nothing",
      "wild.json: the field finish.steps.0.values.hertz is wrong",
      "newer.json: its finish has revision 99 of rumble",
      'There are: restored, finished, "out.wav"',
    ].map((message) => expect.stringContaining(message)),
  );
  expect(readdirSync(at("."))).toEqual(before);
});
