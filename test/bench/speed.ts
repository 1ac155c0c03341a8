import { join } from "node:path";
import { parseArgs } from "node:util";
import { ffmpeg, inScratchFolder, race, timedRunout } from "./support/processes.ts";
import { checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";

export const summary =
  "whole processes beside ffmpeg adeclick; unless --short, threads and peak memory on long sides [--methods a,b] [--runs N]";

const LP_SIDES = [
  { minutes: 3, sampleRate: 48_000, bits: 16 },
  { minutes: 3, sampleRate: 96_000, bits: 24 },
];
const SHELLAC_SIDE = { minutes: 3, sampleRate: 48_000, bits: 16, suite: "shellac" };
const MOST_MEGABYTES = 500;
/** On a short side, the start is too large a share of the time to show how the work divides. */
const LP_MINUTES = 20;
const LONG_SIDE = { minutes: 30, sampleRate: 96_000, bits: 24 };
/** Times as fast as ffmpeg, by method and side. */
const TARGETS = {
  template: { "groove 48000": 1.5 },
  auto: { "groove 48000": 2, "groove 96000": 3, "shellac 48000": 1 },
};

/** `auto` has no template set, so its time includes learning from the side. */
function restorer(folder, side) {
  const [set, output] = ["set.json", "out.wav"].map((name) => join(folder, name));
  if (side.leadIn) timedRunout(folder, "templates", "learn", side.leadIn, "-o", set, "--force");
  return (method, ...more) => {
    const templates = method === "auto" ? [] : ["--templates", set];
    return timedRunout(
      folder,
      "restore",
      side.path,
      "-o",
      output,
      "--force",
      ...templates,
      "--method",
      method,
      ...more,
    );
  };
}

function checkMemory(method, side, { megabytes }) {
  checkTarget(`${method}, peak memory, ${side.label}`, megabytes, {
    atMost: MOST_MEGABYTES,
    unit: "MB",
    digits: 0,
  });
}

function compareSpeeds(folder, format, methods, runs) {
  const side = makeSide(folder, format);
  const restore = restorer(folder, side);
  const contenders = {
    ffmpeg: () => ffmpeg("-i", side.path, "-af", "adeclick", "-c:a", side.codec, join(folder, "ff.wav")),
  };
  for (const method of methods) {
    contenders[method] = () => restore(method, "--threads", "2");
    contenders[`${method}, 1 thread`] = () => restore(method, "--threads", "1");
  }
  const best = race(contenders, runs);
  printTable(
    Object.entries(best).map(([name, { seconds, cores }]) => ({
      [side.label]: name,
      seconds: fixed(seconds),
      "× real time": fixed((60 * format.minutes) / seconds, 0),
      "× ffmpeg": fixed(best.ffmpeg.seconds / seconds),
      "× one thread": best[`${name}, 1 thread`] ? fixed(best[`${name}, 1 thread`].seconds / seconds) : "",
      "cores used": cores ? fixed(cores) : "",
    })),
  );
  for (const method of methods) {
    const atLeast = TARGETS[method]?.[`${side.suite} ${format.sampleRate}`];
    if (atLeast)
      checkTarget(`${method} against ffmpeg, ${side.label}`, best.ffmpeg.seconds / best[method].seconds, {
        atLeast,
        unit: "×",
      });
    checkMemory(method, side, best[method]);
  }
}

function compareThreads(folder, format, runs) {
  const side = makeSide(folder, { ...format, minutes: LP_MINUTES });
  const restore = restorer(folder, side);
  const { one, two } = race(
    { one: () => restore("auto", "--threads", "1"), two: () => restore("auto", "--threads", "2") },
    runs,
  );
  console.log(`auto, ${side.label}: ${fixed(one.seconds)} s on one thread, ${fixed(two.seconds)} s on two`);
  checkTarget(`auto, two threads against one, ${side.label}`, one.seconds / two.seconds, {
    atLeast: 1.7,
    unit: "×",
  });
  checkTarget(`auto, cores used by one thread, ${side.label}`, one.cores, { atMost: 1.15 });
}

export async function run(args) {
  requireReference();
  const options = {
    methods: { type: "string", default: "auto,template" },
    runs: { type: "string", default: "3" },
    short: { type: "boolean" },
  };
  const { values } = parseArgs({ args, options });
  const methods = values.methods.split(",");
  await inScratchFolder((folder) => {
    for (const format of LP_SIDES) compareSpeeds(folder, format, methods, Number(values.runs));
    if (methods.includes("auto")) compareSpeeds(folder, SHELLAC_SIDE, ["auto"], Number(values.runs));
    if (values.short) return;
    if (methods.includes("auto"))
      for (const format of LP_SIDES) compareThreads(folder, format, Number(values.runs));
    const side = makeSide(folder, LONG_SIDE);
    const restore = restorer(folder, side);
    for (const method of methods) checkMemory(method, side, restore(method));
  });
}
