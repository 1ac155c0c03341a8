import { existsSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withAudioFiles } from "../../../main/audio/many-files.ts";
import { writeClip } from "../../support/audio-files.ts";
import { scratchFolder } from "../../support/folders.ts";

const HANDLES = "/proc/self/fd";

test.skipIf(!existsSync(HANDLES))("many files give their own samples, with one open at a time", async () => {
  const folder = realpathSync(scratchFolder());
  const openFiles = () =>
    readdirSync(HANDLES)
      .map((name) => join(HANDLES, name))
      .filter((handle) => existsSync(handle) && readlinkSync(handle).startsWith(folder)).length;
  const levels = [0.125, 0.25, 0.5];
  const files = [];
  for (const level of levels)
    files.push({ path: await writeClip(join(folder, `${level}.flac`), [new Float64Array(50).fill(level)]) });
  await withAudioFiles(files, async (recordings) => {
    const reads = await Promise.all(recordings.map(({ audio }) => audio.read(10, 1)));
    expect(reads.map(([[sample]]) => sample)).toEqual(levels);
    expect(openFiles()).toBe(1);
  });
  expect(openFiles()).toBe(0);
});
