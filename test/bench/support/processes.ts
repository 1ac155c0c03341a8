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

/** Also gives the peak resident memory and the cores used: the launcher's, plus those of the process that it may start. */
export function timedRunout(folder, ...args) {
  const peakFile = join(folder, "peaks");
  rmSync(peakFile, { force: true });
  // On Linux, maxRSS starts from the size of the process that forked, so the kernel's own mark is read.
  const probe = `import fs from "node:fs"; import { isMainThread } from "node:worker_threads";
    const peak = () => process.platform === "linux"
      ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1] : process.resourceUsage().maxRSS;
    const report = () => [peak(), process.cpuUsage().user + process.cpuUsage().system] + " ";
    if (isMainThread) process.on("exit", () => fs.appendFileSync(${JSON.stringify(peakFile)}, report()));`;
  const env = { ...process.env, NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(probe)}` };
  const result = timed(usersNode, [launcher, ...args], { env });
  const reports = readFileSync(peakFile, "utf8").trim().split(" ");
  const total = (column) => reports.reduce((sum, report) => sum + Number(report.split(",")[column]), 0);
  return { ...result, megabytes: (total(0) * 1024) / 1e6, cores: total(1) / 1e6 / result.seconds };
}

/** The contenders take turns, so that a busy moment does not fall on one alone. Each keeps its best run. */
export function race(contenders, runs) {
  const best = {};
  for (let run = 0; run < runs; run++) {
    for (const [name, start] of Object.entries(contenders)) {
      const result = start();
      if (result.seconds < (best[name]?.seconds ?? Infinity)) best[name] = result;
    }
  }
  return best;
}
