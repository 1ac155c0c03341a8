/** A built checkout of the release: its command line, its API, and its own means of making and reading audio. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const COMMIT = "66534d5";

/** @typedef {import("../../shared/contract/api/client.ts").ApiClient} Api */
/** @typedef {Awaited<ReturnType<typeof loadRelease>>} Release */

/** @param {string} checkout */
export async function loadRelease(checkout) {
  /** @type {(...args: string[]) => string} */
  const git = (...args) => execFileSync("git", ["-C", checkout, ...args], { encoding: "utf8" });
  if (!git("rev-parse", "HEAD").startsWith(COMMIT) || git("--no-optional-locks", "status", "--porcelain"))
    throw new Error(`${checkout}: this is not an unchanged checkout of ${COMMIT}.`);
  /** @param {string} path */
  const load = (path) => import(pathToFileURL(join(checkout, path)).href);
  const { startServer } = await load("test/e2e/support/server.ts");
  const { writeClip, samplesOf } = await load("test/support/audio-files.ts");
  const { makeDemoTransfer } = await load("shared/engine/demo.ts");
  return {
    ...{ writeClip, samplesOf, makeDemoTransfer },
    /** @type {(folder: string, ...args: string[]) => void} */
    run(folder, ...args) {
      const env = { ...process.env, RUNOUT_CONFIG_DIR: join(folder, ".config") };
      const launcher = join(checkout, "resources/launcher/runout.js");
      execFileSync(process.execPath, [launcher, ...args], { cwd: folder, env, stdio: "inherit" });
    },
    /** @type {(folder: string, work: (api: Api) => Promise<void>) => Promise<void>} */
    async serve(folder, work) {
      const { api, stop } = await startServer(folder, join(folder, "library"));
      await work(api).finally(() => stop());
    },
  };
}
