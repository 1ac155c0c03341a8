import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMPS = "dist/.stamps";
const COMMON_SOURCES = ["package.json", "package-lock.json", "scripts/build"];

/** @type {(path: string) => string[]} */
function filesIn(path) {
  if (!existsSync(path) || path.endsWith(".tsbuildinfo")) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

/**
 * Runs `build` unless the files under `sources` are what they were when it last succeeded.
 * @type {(name: string, sources: string[], build: () => Promise<void>) => Promise<void>}
 */
export async function whenChanged(name, sources, build) {
  const hash = createHash("sha1");
  for (const file of [...COMMON_SOURCES, ...sources].flatMap(filesIn).sort()) {
    hash.update(file).update(readFileSync(file));
  }
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, name);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  await build();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}
