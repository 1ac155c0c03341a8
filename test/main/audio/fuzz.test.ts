/** Seeded mutations of every container. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { openAudio } from "../../../main/audio/open-audio.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { writeClip } from "../../support/audio-files.ts";
import { scratchFolder } from "../../support/folders.ts";
import { mutated, RUNS, SEED } from "../../support/fuzzing.ts";
import { hasReference } from "../../support/reference.ts";
import { fingerprint, integers, sample, saved, scratchPath, tones, tool } from "./fixtures.ts";

const FLAC_AUDIO = tones(2, 588, 24);
const METADATA = {
  tags: { title: "Ländler", matrix: "XE-1" },
  markers: [{ position: 3, length: 4, name: "a" }],
  bext: { originator: "GB" },
  md5: true,
};

const ours = (extension) => () => writeClip(scratchPath(`a.${extension}`), tones(2, 20), METADATA);

/** Small frames and no padding, so that mutations strike what is parsed. */
async function smallFlac() {
  const input = await writeClip(scratchPath("a.flac"), FLAC_AUDIO, {
    ...METADATA,
    sampleRate: 44_100,
    sampleFormat: integers(24),
  });
  const cue = saved("a.cue", 'FILE "a" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n');
  tool("flac", "--force", "--blocksize=64", "--no-padding", `--cuesheet=${cue}`, input);
  return input;
}

const ORIGINALS = [
  ...["wav", "rf64", "w64", "aiff", "aifc"].map((extension) => [extension, ours(extension)]),
  ["flac", smallFlac],
  ...(hasReference ? ["rifx-s24-3ch-odd.wav", "wav-s24-in-32-extensible.wav"] : []).map((name) => [
    name,
    () => sample(name),
  ]),
];

/** Reads a file and, if an output is named, carries it there. */
async function exercise(path, output) {
  const source = await openAudio(path);
  try {
    const { info, stored } = source;
    // A FLAC stream that has lost its middle keeps its length, and is refused when it is read.
    expect(info.frames).toBeLessThanOrEqual(
      info.container === "flac" ? Math.max(stored.file.size, FLAC_AUDIO[0].length) : stored.file.size,
    );
    const channels = await source.read(0, info.frames);
    if (info.container === "flac" && info.warnings.length === 0)
      expect(fingerprint(channels)).toEqual(fingerprint(FLAC_AUDIO));
    if (!output) return;
    const writer = await createAudio(output, { format: info, frames: info.frames, source, overwrite: true });
    await writer.write(channels);
    await writer.finish({ history: "Runout" });
    const copy = await openAudio(output).catch((error) =>
      expect.fail(`the copy does not open: ${error.message}`),
    );
    await copy.close();
    expect(copy.info.frames).toBe(info.frames);
  } finally {
    await source.close();
  }
}

test.each(ORIGINALS)(
  "a mutated %s is read or refused, and never crashes",
  { timeout: 180_000 + 100 * RUNS },
  async (_, make) => {
    const [original, folder, random] = [readFileSync(await make()), scratchFolder(), seededRandom(SEED)];
    const outcomes = new Set();
    for (let run = 0; run < RUNS; run++) {
      writeFileSync(join(folder, "in"), mutated(original, random));
      const output = ["out.wav", "out.aiff", "out.flac", "out.w64"][run % 9];
      const outcome = await exercise(join(folder, "in"), output && join(folder, output)).then(
        () => "read",
        (error) => (error instanceof RunoutError ? "refused" : `run ${run}: ${error.stack}`),
      );
      outcomes.add(outcome);
    }
    expect([...outcomes].sort()).toEqual(["read", "refused"]);
  },
);
