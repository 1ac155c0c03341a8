import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ffmpeg, inScratchFolder, race, timedRunout } from "./support/processes.ts";
import { checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";

export const summary =
  "the whole finish beside ffmpeg doing the like; unless --short, its memory on a long side [--runs N]";

const SIDES = [
  { minutes: 3, sampleRate: 48_000, bits: 16, suite: "shellac" },
  { minutes: 3, sampleRate: 96_000, bits: 24, suite: "shellac" },
];
const LONG_SIDE = { minutes: 30, sampleRate: 96_000, bits: 24, suite: "shellac" };
const MOST_MEGABYTES = 500;

const THE_LIKE = ["curve=riaa", "rumble=25", "hiss=10", "loudness=-23", "rate=44100", "bits=16"];
const EVERY_STEP = [
  ...THE_LIKE,
  "channels=best",
  "undo-curve=nab",
  "speed=80/78.26",
  "hum=auto",
  "trim=auto",
  "fade=1",
];
/** It only measures the loudness, where Runout also applies a gain. */
const FFMPEG_FILTERS = [
  "aemphasis=mode=reproduction:type=riaa",
  ...["highpass=f=25", "highpass=f=25", "afftdn=nr=10", "aresample=44100", "ebur128=peak=true"],
].join(",");

/** `apply` with no labels repairs nothing, so the time is the finish's, with the start and the files. */
function finisher(folder, side) {
  const [labels, output] = ["none.txt", "out.wav"].map((name) => join(folder, name));
  writeFileSync(labels, "");
  return (settings, threads) =>
    timedRunout(
      ...[
        folder,
        "apply",
        side.path,
        "--labels",
        labels,
        "-o",
        output,
        "--force",
        "--threads",
        String(threads),
      ],
      ...settings.flatMap((setting) => ["--finish", setting]),
    );
}

function compareSpeeds(folder, format, runs) {
  const side = makeSide(folder, format);
  const finish = finisher(folder, side);
  const best = race(
    {
      ffmpeg: () =>
        ffmpeg(
          "-i",
          side.path,
          "-af",
          FFMPEG_FILTERS,
          "-ar",
          "44100",
          "-c:a",
          "pcm_s16le",
          join(folder, "ff.wav"),
        ),
      "the like": () => finish(THE_LIKE, 2),
      "the like, 1 thread": () => finish(THE_LIKE, 1),
      "every step": () => finish(EVERY_STEP, 2),
      "every step, 1 thread": () => finish(EVERY_STEP, 1),
    },
    runs,
  );
  printTable(
    Object.entries(best).map(([name, { seconds, cores, megabytes }]) => ({
      [side.label]: name,
      seconds: fixed(seconds),
      "× ffmpeg": fixed(best.ffmpeg.seconds / seconds),
      "cores used": cores ? fixed(cores) : "",
      MB: megabytes ? fixed(megabytes, 0) : "",
    })),
  );
  for (const name of ["the like", "every step"])
    checkTarget(`${name} against ffmpeg, ${side.label}`, best.ffmpeg.seconds / best[name].seconds, {
      atLeast: 1,
      unit: "×",
    });
}

export async function run(args) {
  requireReference();
  const { values } = parseArgs({
    args,
    options: { runs: { type: "string", default: "3" }, short: { type: "boolean" } },
  });
  await inScratchFolder((folder) => {
    for (const format of SIDES) compareSpeeds(folder, format, Number(values.runs));
    if (values.short) return;
    const side = makeSide(folder, LONG_SIDE);
    const { megabytes } = finisher(folder, side)(EVERY_STEP, 2);
    checkTarget(`every step, peak memory, ${side.label}`, megabytes, {
      atMost: MOST_MEGABYTES,
      unit: "MB",
      digits: 0,
    });
  });
}
