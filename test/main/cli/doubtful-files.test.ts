/** Inputs that are used, though each deserves a word. */
import { readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { Library } from "../../../main/library/library.ts";
import { listFixityChecks } from "../../../main/library/masters/masters.ts";
import { writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import { chord, quantised } from "../../support/signals.ts";

const audio = [quantised(chord(0.3))];
const FLAC_MD5 = 26;

test.each(["wav", "flac"])("every command that takes in a %s master warns of a wrong MD5", async (type) => {
  const { at, run } = folderAndCommand();
  const bytes = readFileSync(await writeClip(at(`good.${type}`), audio, { md5: true }));
  bytes[type === "wav" ? bytes.lastIndexOf("MD5 ") + 8 : FLAC_MD5] ^= 1;
  writeFileSync(at(`bad.${type}`), bytes);
  writeFileSync(at("l.txt"), "0:00.1\t0:00.101\n");
  const warningsOf = async (name) => {
    const master = `${name}.${type}`;
    const results = await Promise.all([
      run("inspect", master),
      run("restore", master, "--method", "lsar", "-o", `${name} restored.wav`),
      run("apply", master, "--labels", "l.txt", "-o", `${name} applied.wav`),
      run("library", "add", master, "--library", "library"),
    ]);
    expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    return results.map(({ stderr }) => stderr);
  };
  expect(await warningsOf("good")).toEqual(Array(4).fill(""));
  expect(await warningsOf("bad")).toEqual(
    Array(4).fill(expect.stringMatching(/bad\.\w+: warning: .*embedded MD5/)),
  );

  const { codingHistory } = (await readWholeAudio(at("bad restored.wav"))).info.metadata;
  expect(codingHistory.at(-1)).toContain("the master failed its embedded MD5");
  const library = await Library.open(at("library"), { person: "Ada" });
  onTestFinished(() => library.close());
  expect([1, 2].map((id) => listFixityChecks(library, id).map(({ outcome }) => outcome))).toEqual([
    [],
    ["md5-mismatch"],
  ]);
});

test("labels, an alarm file and a template set in a legacy code page each draw a warning", async () => {
  const { at, run } = folderAndCommand();
  await writeClip(at("café.wav"), audio);
  const inLatin1 = (name, text) => writeFileSync(at(name), Buffer.from(text, "latin1"));
  const set = JSON.parse(
    readFileSync(new URL("../../fixtures/version-1/templates.json", import.meta.url), "utf8"),
  );
  inLatin1("set.json", JSON.stringify({ ...set, name: "Café" }));
  inLatin1("l.txt", "0.1\t0.101\tcafé\n");
  const restored = await run("restore", "café.wav", "--templates", "set.json", "--alarms", "a.json");
  inLatin1("a.json", readFileSync(at("a.json"), "utf8"));
  const results = await Promise.all([
    run("apply", "café.wav", "--labels", "l.txt", "-o", "1.wav"),
    run("apply", "café.wav", "--alarms", "a.json", "-o", "2.wav"),
  ]);
  expect([restored, ...results]).toMatchObject(
    ["set.json", "l.txt", "a.json"].map((name) => ({
      code: 0,
      stderr: expect.stringContaining(`${name} is not Unicode`),
    })),
  );
});
