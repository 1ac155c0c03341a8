/** Times whole processes: Runout's command line as users start it, and ffmpeg beside it. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launcher, usersNode } from "../../support/launcher.ts";

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "runout-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function timed(program, args, options = {}) {
  const began = performance.now();
  const stdout = execFileSync(program, args, { encoding: "utf8", stdio: "pipe", ...options });
  return { seconds: (performance.now() - began) / 1000, stdout };
}

export const ffmpeg = (...args) => timed("ffmpeg", ["-nostdin", "-v", "error", "-y", ...args]);

/** Also gives the peak resident memory of the process, its threads included. */
export function timedRunout(folder, ...args) {
  const peakFile = join(folder, "peak");
  const probe = `import { writeFileSync } from "node:fs";
    process.on("exit", () => writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)));`;
  // On an older Node the launcher would hand a library to a child, which the probe cannot see.
  const result = timed(args[0] === "library" ? process.execPath : usersNode, [
    "--import",
    `data:text/javascript,${encodeURIComponent(probe)}`,
    launcher,
    ...args,
  ]);
  return { ...result, megabytes: (Number(readFileSync(peakFile, "utf8")) * 1024) / 1e6 };
}
