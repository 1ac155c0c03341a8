/** What Runout's methods are scored against. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { installedPath } from "../../../main/installation.ts";
import { writeClip } from "../../support/audio-files.ts";
import { clipOf } from "./clips.ts";

const CACHE = installedPath("node_modules/.cache/adeclick");
let ffmpegVersion;

/** The output depends only on ffmpeg and the input, so it is kept between runs. */
function adeclick(input, overlapMethod) {
  ffmpegVersion ??= execFileSync("ffmpeg", ["-version"]);
  const hash = createHash("sha256").update(ffmpegVersion).update(readFileSync(input)).digest("hex");
  const output = join(CACHE, `${hash}-${overlapMethod}.wav`);
  if (!existsSync(output)) {
    mkdirSync(CACHE, { recursive: true });
    const partial = `${output}.${process.pid}-${threadId}.wav`;
    execFileSync("ffmpeg", ["-v", "error", "-y", "-i", input, "-af", `adeclick=m=${overlapMethod}`, partial]);
    renameSync(partial, output);
  }
  return output;
}

/** Each maps the path of a 16-bit input to the path of its output. */
export const baselines = {
  untreated: (input) => input,
  "ffmpeg-add": (input) => adeclick(input, "add"),
  "ffmpeg-save": (input) => adeclick(input, "save"),
};

/** A baseline's output channels for a 16-bit clip in memory. */
export async function baselineOutput(name, { sampleRate, channels }) {
  const folder = mkdtempSync(join(tmpdir(), "runout-baseline-"));
  try {
    const input = await writeClip(join(folder, "input.wav"), channels, { sampleRate });
    return (await clipOf(baselines[name](input))).channels;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
