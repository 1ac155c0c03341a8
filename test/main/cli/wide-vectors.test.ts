/** V8 may join the kernels' operations into wider ones. That must change no bit of any output. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasWideVectors } from "../../../main/workers/tune-v8.ts";
import { golden, RELEASE } from "../../release/support.ts";
import { hashOfSamples } from "../../release/observe.ts";
import { samplesOf, writeClip } from "../../support/audio-files.ts";
import { folderAndCommand, launcher } from "../../support/command.ts";
import { chord, INT24, withClicks } from "../../support/signals.ts";

/** The last compiler takes every kernel at once, as it does the busy ones on a whole side, and tells what it joins. */
const FLAGS = ["--single-threaded", "--no-liftoff", "--trace-wasm-revectorize"];

async function expectTheSameBothWays(at, output, args) {
  const [wide, narrow] = ["1", "0"].map((RUNOUT_WIDE_VECTORS) => {
    const path = at(RUNOUT_WIDE_VECTORS + output);
    const trace = execFileSync(
      process.execPath,
      [...FLAGS, launcher, ...args, "-o", path, "--threads", "1"],
      {
        env: { ...process.env, RUNOUT_WIDE_VECTORS },
        encoding: "utf8",
        stdio: "pipe",
        maxBuffer: 1 << 28,
      },
    );
    return { joined: trace.includes("Decide to vectorize"), path };
  });
  expect([wide.joined, narrow.joined]).toEqual([true, false]);
  expect(hashOfSamples(await samplesOf(wide.path))).toBe(hashOfSamples(await samplesOf(narrow.path)));
}

test.runIf(hasWideVectors).each([
  ["auto", "out.wav", { kind: "float", bits: 64, validBits: 64 }],
  ["stereo", "out.flac", INT24],
])("%s writes the same %s with wide vectors as without", async (method, output, sampleFormat) => {
  const { at } = folderAndCommand();
  const channels = [1, 2].map((seed) => withClicks(chord(0.4, { seed }), [3000, 3100 + seed, 9000, 15_000]));
  await writeClip(at("in.wav"), channels, { sampleFormat });
  await expectTheSameBothWays(at, output, ["restore", at("in.wav"), "--method", method]);
});

test.runIf(hasWideVectors)("so does the release's repair", async () => {
  const { name, master } = golden("apply").find((each) => each.name.includes("auto"));
  const alarms = join(RELEASE, "alarms", `${name}.alarms.json`);
  await expectTheSameBothWays(folderAndCommand().at, "out.wav", [
    "apply",
    join(RELEASE, "masters", master),
    "--alarms",
    alarms,
  ]);
});
