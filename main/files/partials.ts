/**
 * The hidden names under which outputs are written. A process removes its own as it exits. One that was
 * killed cannot, so each name says whose it is, and the next process to write in that folder clears it.
 */
import { createHash, randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { errorCode } from "./system-errors.ts";

/** Machines that share a folder cannot see each other's processes. */
const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
const PARTIAL_FROM_THIS_HOST = new RegExp(String.raw`^\.runout-${HOST}-(\d+)-[0-9a-f]+\.partial$`);

const unfinished = new Set<string>();
const sweptFolders = new Set<string>();

process.on("exit", () => unfinished.forEach((path) => rmSync(path, { force: true, recursive: true })));

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

/** Tidying is a courtesy: failing at it must not fail the output. */
async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const owner = PARTIAL_FROM_THIS_HOST.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) {
      await rm(join(folder, name), { force: true, recursive: true }).catch(() => undefined);
    }
  }
}

/** A name beside `path`, for a file or a folder, that is removed at exit unless it is forgotten first. */
export async function newPartialPath(path: string): Promise<string> {
  const folder = dirname(path);
  if (!sweptFolders.has(folder)) {
    sweptFolders.add(folder);
    await sweep(folder);
  }
  const partial = join(folder, `.runout-${HOST}-${process.pid}-${randomBytes(6).toString("hex")}.partial`);
  unfinished.add(partial);
  return partial;
}

export function forgetPartial(partial: string): void {
  unfinished.delete(partial);
}
