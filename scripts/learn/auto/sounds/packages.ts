/** Free recordings from Debian 12's packages, which are unpacked into a cache and never installed or committed. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CACHE =
  process.env.RUNOUT_TRAINING_CACHE ??
  fileURLToPath(new URL("../../../../node_modules/.cache/training", import.meta.url));

function unpacked(name: string): string {
  const folder = join(CACHE, "packages", name);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  execFileSync("apt-get", ["download", name], { cwd: partial, stdio: ["ignore", 2, 2] });
  const [archive] = readdirSync(partial);
  execFileSync("dpkg", ["--extract", archive, "."], { cwd: partial });
  rmSync(join(partial, archive));
  renameSync(partial, folder);
  return folder;
}

/** The package's files whose paths match, in order. */
export function filesOf(name: string, pattern: RegExp): string[] {
  const folder = unpacked(name);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => pattern.test(path))
    .sort()
    .map((path) => join(folder, path))
    .filter(existsSync);
}
