import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { usersNode } from "../support/launcher.ts";
import { ffmpeg, inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";

export const summary = "reading and writing WAV and FLAC on one thread, and FLAC's size beside flac -5";

const SIDES = [
  { minutes: 3, sampleRate: 48_000, bits: 16 },
  { minutes: 1.5, sampleRate: 96_000, bits: 24 },
];

export async function run() {
  requireReference();
  await inScratchFolder((folder) => {
    const copier = join(folder, "timed-copy.mjs");
    const entryPoints = [join(import.meta.dirname, "support/timed-copy.ts")];
    buildSync({ entryPoints, outfile: copier, bundle: true, platform: "node", format: "esm" });
    for (const format of SIDES) {
      const side = makeSide(folder, format);
      const reference = join(folder, "reference.flac");
      execFileSync("flac", ["-5", "--silent", "--force", "-o", reference, side.path], { stdio: "pipe" });
      const millions = (2 * 60 * format.minutes * format.sampleRate) / 1e6;
      const rows = [
        ["wav", side.path, side.codec],
        ["flac", reference, "flac"],
      ].map(([container, input, codec]) => {
        const { reading, writing } = JSON.parse(
          execFileSync(usersNode, [copier, input, join(folder, `copy.${container}`)]),
        );
        const { seconds } = ffmpeg(
          "-threads",
          "1",
          "-i",
          input,
          "-c:a",
          codec,
          join(folder, `ffmpeg.${container}`),
        );
        return {
          [side.label]: container,
          "read, M samples/s": fixed(millions / reading, 0),
          "write, M samples/s": fixed(millions / writing, 0),
          "both, × ffmpeg": fixed(seconds / (reading + writing)),
        };
      });
      printTable(rows);
      const size = statSync(join(folder, "copy.flac")).size / statSync(reference).size;
      checkTarget(`FLAC's size against flac -5, ${side.label}`, size, { atMost: 1.02, unit: "×", digits: 3 });
    }
  });
}
