/** Every method's speed on 48 kHz stereo with real groove noise, as a whole process. */
import { join } from "node:path";
import { methods } from "../../../shared/engine/methods/index.ts";
import { ffmpeg, inScratchFolder, timedRunout } from "../support/processes.ts";
import { checkTarget, fixed, requireReference } from "../support/report.ts";
import { makeSide } from "../support/sides.ts";

const SIDE = { minutes: 1, sampleRate: 48_000, bits: 16 };

export async function reproduce() {
  requireReference();
  return inScratchFolder((folder) => {
    const side = makeSide(folder, SIDE);
    const [set, output] = ["set.json", "out.wav"].map((name) => join(folder, name));
    timedRunout(folder, "templates", "learn", side.leadIn, "-o", set);
    const yardstick = ffmpeg("-i", side.path, "-af", "adeclick", "-c:a", side.codec, output).seconds;
    return methods.map(({ name, usesTemplates }) => {
      const options = ["--method", name, ...(usesTemplates ? ["--templates", set] : [])];
      const { seconds } = timedRunout(folder, "restore", side.path, "-o", output, "--force", ...options);
      const speed = (60 * SIDE.minutes) / seconds;
      checkTarget(`${name}, speed`, speed, { atLeast: 10, unit: "× real time", digits: 0 });
      return {
        paper: "Speed",
        measure: `${name} (× real time / × ffmpeg adeclick)`,
        published: "-",
        ours: `${fixed(speed, 0)} / ${fixed(yardstick / seconds, 1)}`,
      };
    });
  });
}
