import { join } from "node:path";
import { expect, test } from "vitest";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { writeClip } from "../../support/audio-files.ts";
import { runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { chord } from "../../support/grooves.ts";

const music = resample(chord(2, { sampleRate: 32000, noise: 0.002 }), 32000, 48000);
const withClicksAt = (...starts) =>
  music.map((sample, n) => sample + (starts.some((start) => n >= start && n < start + 12) ? 0.25 : 0));

test("a restoration that removes one of two equal clicks gains 3 dB and covers half their energy", async () => {
  const folder = scratchFolder();
  const { code, stdout } = await runout([
    "compare",
    await writeClip(join(folder, "clean.wav"), [music]),
    await writeClip(join(folder, "restored.wav"), [withClicksAt(60000)]),
    ...["--input", await writeClip(join(folder, "worn.wav"), [withClicksAt(40000, 60000)]), "--json"],
  ]);
  expect(code).toBe(0);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ version: 1, seconds: 2, differingShare: 12 / 96000, warnings: [] });
  expect(result.restoration).toMatchObject({ overlap: 1, coverage: 0.5, missedClicks: 0.5, falseAlarms: 0 });
  expect(result.restoration.errorReductionDb).toBeCloseTo(3.0103, 4);
  expect(result.peaq.grade).toBeLessThan(0);
});

test("other lengths and rates are compared, with warnings", async () => {
  const folder = scratchFolder();
  const other = await writeClip(
    join(folder, "other.wav"),
    [resample(music.subarray(0, 72000), 48000, 44100)],
    { sampleRate: 44100 },
  );
  const { code, stdout, stderr } = await runout([
    "compare",
    await writeClip(join(folder, "clean.wav"), [music]),
    other,
  ]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/PEAQ grade +-?0\.\d{3}/);
  expect(stderr).toMatch(/other\.wav: warning: .*first 1\.500 s[^]*sample rates differ/);
});

test("where PEAQ has no grade, the other measures are still printed", async () => {
  const short = await writeClip(join(scratchFolder(), "short.wav"), [music.subarray(0, 2400)]);
  const { code, stdout, stderr } = await runout(["compare", short, short]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/PEAQ grade +undefined\nSignal to error +infinite dB/);
  expect(stderr).toContain("it needs 0.6 s");
});

test("a missing file, or one with other channels, fails by name", async () => {
  const folder = scratchFolder();
  const mono = await writeClip(join(folder, "mono.wav"), [music]);
  const stereo = await runout(["compare", mono, await writeClip(join(folder, "stereo.wav"), [music, music])]);
  expect(stereo).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/stereo\.wav: .*channels is 2/),
  });
  const missing = await runout(["compare", mono, join(folder, "gone.wav")]);
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining("gone.wav") });
});
