import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openAudio } from "../../main/audio/open-audio.ts";
import { segmentLength } from "../../shared/engine/pipeline.ts";
import { formatLabel } from "../../shared/formats/labels.ts";
import { differences } from "../support/signals.ts";
import { ffmpeg, inScratchFolder, timedRunout } from "./support/processes.ts";
import { checkClaim, checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";

export const summary = "ten times the audio and the alarms; with --huge, a 5 GB RF64 file [--method NAME]";
export const standard = false;

const FORMAT = { sampleRate: 48_000, bits: 24 };
/** Ten times, and a tenth for the noise of timing. */
const MOST_GROWTH = 11;

function compareRuns(what, sizes, start) {
  const [small, large] = sizes.map(start);
  printTable(
    [small, large].map((run, i) => ({
      [what]: sizes[i],
      seconds: fixed(run.seconds),
      MB: fixed(run.megabytes, 0),
    })),
  );
  checkTarget(`time for ten times the ${what}`, large.seconds / small.seconds, {
    atMost: MOST_GROWTH,
    unit: "×",
  });
  return large.megabytes / small.megabytes;
}

function scaleAudio(folder, method) {
  const memoryGrowth = compareRuns("minutes", [3, 30], (minutes) => {
    const { path } = makeSide(folder, { ...FORMAT, minutes });
    return timedRunout(folder, "restore", path, "-o", join(folder, "out.wav"), "--force", "--method", method);
  });
  checkTarget("memory for ten times the minutes", memoryGrowth, { atMost: 1.25, unit: "×" });
}

function scaleAlarms(folder) {
  const { path } = makeSide(folder, { ...FORMAT, minutes: 3 });
  compareRuns("alarms", [10_000, 100_000], (count) => {
    const at = (i) => (180 * i) / count;
    const lines = Array.from({ length: count }, (_, i) =>
      formatLabel({ from: at(i), to: at(i) + 0.0003, text: "LR"[i % 2] }),
    );
    writeFileSync(join(folder, "labels.txt"), lines.join(""));
    return timedRunout(
      folder,
      "apply",
      path,
      "--labels",
      join(folder, "labels.txt"),
      "-o",
      join(folder, "out.wav"),
      "--force",
    );
  });
}

async function readAt(path, start, frames) {
  const reader = await openAudio(path);
  return { info: reader.info, channels: await reader.read(start, frames).finally(() => reader.close()) };
}

/** The audio repeats on the grid of segments, so the stretch past 4 GB must be restored as an early one is. */
async function restoreHuge(folder, method) {
  const sampleRate = 96_000;
  const period = 4 * segmentLength({ sampleRate, channels: 2 });
  const [once, huge, output] = ["period", "huge", "out"].map((name) => join(folder, `${name}.wav`));
  const side = makeSide(folder, { minutes: 1, sampleRate, bits: 24 });
  const repeats = Math.ceil(5e9 / (period * 2 * 8));
  ffmpeg("-i", side.path, "-af", `atrim=end_sample=${period}`, "-c:a", "pcm_f64le", once);
  ffmpeg("-stream_loop", String(repeats - 1), "-i", once, "-c:a", "copy", "-rf64", "always", huge);
  const run = timedRunout(folder, "restore", huge, "-o", output, "--force", "--method", method);
  console.log(
    `${fixed(statSync(huge).size / 1e9)} GB in ${fixed(run.seconds, 0)} s and ${fixed(run.megabytes, 0)} MB`,
  );

  const late = (repeats - 2) * period;
  const [master, early, restored] = [
    await readAt(huge, late, period),
    await readAt(output, period, period),
    await readAt(output, late, period),
  ];
  const changed = differences(master.channels[0], restored.channels[0]).length;
  const drift = differences(early.channels[0], restored.channels[0]).filter(
    (t) => Math.abs(early.channels[0][t] - restored.channels[0][t]) > 1e-6,
  );
  checkClaim(
    "the output is RF64, and as long as the master",
    restored.info.container === "rf64" && restored.info.frames === master.info.frames,
  );
  checkClaim(
    `past 4 GB, ${changed} samples of one channel are repaired, ${drift.length} otherwise than early on`,
    changed > 0 && drift.length === 0,
  );
  const tail = ffmpeg("-sseof", "-1", "-i", output, "-f", "framemd5", "-").stdout;
  checkClaim("ffmpeg reads the output's last second", /^0,/m.test(tail));
}

export async function run(args) {
  requireReference();
  const { values } = parseArgs({
    args,
    options: { method: { type: "string", default: "auto" }, huge: { type: "boolean" } },
  });
  await inScratchFolder(async (folder) => {
    if (values.huge) return restoreHuge(folder, values.method);
    scaleAudio(folder, values.method);
    scaleAlarms(folder);
  });
}
