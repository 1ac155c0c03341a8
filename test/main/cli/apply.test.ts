import { existsSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseAlarmFile } from "../../../shared/formats/alarm-file.ts";
import { digest, samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import {
  chord,
  differences,
  improvementDb,
  personAlarm,
  quantised,
  withClicks,
} from "../../support/signals.ts";

const clean = quantised(chord(0.5));
const clicked = quantised(withClicks(clean, [4800, 14_400]));

function alarmFile(alarms, master = {}) {
  const header = {
    ...{ format: "runout-alarms", version: 1, software: "Runout 1.0.0" },
    master: {
      name: "in.wav",
      sha256: "0".repeat(64),
      sampleRate: 48_000,
      channels: 1,
      frames: 24_000,
      ...master,
    },
    recipe: { method: "kalman", settings: {}, study: null },
  };
  return JSON.stringify({ ...header, alarms });
}

test("a long label is a burst, or a gap over a dropout, and leaves no hole", async () => {
  const other = quantised(chord(0.5, { seed: 2 }));
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [other, clean.slice().fill(0, 9600, 13_920)]);
  writeFileSync(at("l.txt"), "0.2\t0.29\n");
  expect((await run("apply", "in.wav", "--labels", "l.txt", "-o", "out.wav")).stdout).toContain(
    "0 clicks repaired, 1 burst repair, 1 gap repair",
  );
  const restored = await samplesOf(at("out.wav"));
  for (const [channel, music] of [other, clean].entries())
    expect(
      improvementDb(music, new Float64Array(music.length), restored[channel], 9600, 13_920),
    ).toBeGreaterThan(15);
});

test("apply repairs exactly the labelled spans, in the channels they name", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [clicked, clicked]);
  writeFileSync(at("l.txt"), "0.300000\t0.300250\tclick R\r\n0.1\t0.10025\t\r\n");
  expect((await run("apply", "in.wav", "--labels", "l.txt", "-o", "out.wav")).stdout).toContain(
    "3 clicks repaired",
  );
  const [left, right] = await samplesOf(at("out.wav"));
  const span = (start) => Array.from({ length: 12 }, (_, i) => start + i);
  expect(span(4800)).toEqual(expect.arrayContaining(differences(clicked, left)));
  expect([...span(4800), ...span(14_400)]).toEqual(expect.arrayContaining(differences(clicked, right)));
  expect(improvementDb(clean, clicked, left, 0, 10_000)).toBeGreaterThan(25);
  expect(improvementDb(clean, clicked, right)).toBeGreaterThan(25);
});

test.each([
  ["--labels", ""],
  ["--alarms", "in.wav: warning: empty is empty, so nothing is repaired.\n"],
])("an empty %s file repairs nothing", async (flag, stderr) => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [clicked]);
  writeFileSync(at("empty"), "");
  expect(await run("apply", "in.wav", flag, "empty", "-o", "out.aiff")).toMatchObject({
    code: 0,
    stderr,
  });
  expect(differences(clicked, (await samplesOf(at("out.aiff")))[0])).toEqual([]);
});

test("a disabled alarm is not repaired, and another file's checksum is pointed out", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("in.wav"), [clicked]);
  const alarms = [personAlarm(0, 14_400, 14_412), { ...personAlarm(0, 4800, 4812), state: "disabled" }];
  writeFileSync(at("a.json"), alarmFile(alarms));
  const { stderr } = await run("apply", "in.wav", "--alarms", "a.json", "-o", "out.wav");
  expect(stderr).toContain("in.wav: warning: its checksum is not that of in.wav, for which a.json was made");
  expect(differences(clicked, (await samplesOf(at("out.wav")))[0])[0]).toBe(14_400);
});

test("a person's alarms that join past the limit are refused as labels, and pointed out in an alarm file", async () => {
  const { at, run } = folderAndCommand();
  const sha256 = digest(await writeClip(at("in.wav"), [clicked]));
  writeFileSync(at("l.txt"), "0.1\t0.16\n0.16\t0.22\n");
  writeFileSync(
    at("a.json"),
    alarmFile([personAlarm(0, 4800, 7680), personAlarm(0, 7680, 10_560)], { sha256 }),
  );
  const { code, stderr } = await run("apply", "in.wav", "--labels", "l.txt", "-o", "out.wav");
  expect([code, stderr, existsSync(at("out.wav"))]).toEqual([1, expect.stringContaining("120.0 ms"), false]);
  expect((await run("apply", "in.wav", "--alarms", "a.json", "-o", "out.wav")).stderr).toContain(
    "join from 0:00.100 to 0:00.220",
  );
});

test("alarms for other audio are refused", async () => {
  const { at, run } = folderAndCommand();
  const sha256 = digest(await writeClip(at("in.wav"), [clicked]));
  writeFileSync(at("a.json"), alarmFile([], { sha256, frames: 5 }));
  const { code, stderr } = await run("apply", "in.wav", "--alarms", "a.json", "-o", "out.wav");
  expect([code, existsSync(at("out.wav"))]).toEqual([1, false]);
  expect(stderr).toContain("a.json: these alarms are for in.wav (1 × 5 samples at 48000 Hz)");
});

test.each([
  ["{", "a.json: this is not an alarm file: it is not valid JSON"],
  ["null", 'its "format" is not "runout-alarms"'],
  [alarmFile([]).replace('"version":1', '"version":3'), "reads up to version 2. Upgrade Runout"],
  [
    alarmFile([]).replace('"kalman"', '"kalman","revision":9'),
    "kalman up to revision 1, not revision 9. Upgrade",
  ],
  [alarmFile([{ ...personAlarm(0, 5, 6), recipe: 1 }]), "alarm 1 names recipe 1, which the file lacks"],
  [alarmFile([personAlarm(0, 5, 5)]), "the field alarms.0 is wrong: an alarm must end after it starts"],
  [alarmFile([personAlarm(1, 5, 6)]), "alarm 1 lies outside the audio"],
  [alarmFile([personAlarm(0, 0, 9000)]), "alarm 1 is longer than 100 ms"],
  [alarmFile([]).replace("kalman", "magic"), 'a.json: there is no method "magic"'],
])("bad alarm file %# is refused with its cause", (text, message) => {
  expect(() => parseAlarmFile("a.json", text)).toThrow(message);
});
