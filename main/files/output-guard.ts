/** Decides, before any work, whether a path may be written. */
import { lstat, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import { alreadyExists } from "./atomic-file.ts";

/** The same for every name of one file: links, hard links, and spellings that the disk treats alike. */
async function identityOf(path: string): Promise<string> {
  const location = await realLocation(path);
  const status = await stat(location, { bigint: true }).catch(() => undefined);
  // Some network disks report no inode numbers.
  return status?.ino ? `${status.dev}:${status.ino}` : location;
}

/** Where `path` leads, links followed, once its missing folders are made: "new/../a.wav" is "a.wav". */
export async function realLocation(path: string): Promise<string> {
  return realpath(path).catch(async () => {
    if (dirname(path) === path) return resolve(path);
    const inRealFolder = join(await realLocation(dirname(path)), basename(path));
    return realpath(inRealFolder).catch(() => inRealFolder);
  });
}

export class OutputGuard {
  readonly #inputs: Set<string>;
  readonly #claimed = new Set<string>();
  readonly #overwrite: boolean;

  private constructor(inputs: string[], overwrite: boolean) {
    this.#inputs = new Set(inputs);
    this.#overwrite = overwrite;
  }

  /** `inputs` are all the files that the run reads. */
  static async protecting(inputs: (string | undefined)[], { overwrite = false } = {}): Promise<OutputGuard> {
    const given = inputs.filter((path) => path !== undefined);
    return new OutputGuard(await Promise.all(given.map(identityOf)), overwrite);
  }

  /** Throws if `path` is an input of this run, or another of its outputs. */
  async reserve(path: string): Promise<void> {
    if (this.#inputs.has(await identityOf(path))) {
      throw new RunoutError(
        "conflict",
        `${path}: this is an input, and inputs are never overwritten. Choose another name.`,
      );
    }
    const location = await realLocation(path);
    if (this.#claimed.has(location)) {
      throw new RunoutError("conflict", `${path}: two outputs would both have this name. Give each its own.`);
    }
    this.#claimed.add(location);
  }

  /** Throws unless `path` is free for one output of this run. */
  async claim(path: string): Promise<void> {
    await this.reserve(path);
    await checkWritable(path, { overwrite: this.#overwrite });
  }
}

/** Throws if something is at `path` that may not be replaced. */
export async function checkWritable(path: string, { overwrite }: { overwrite: boolean }): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))) return;
  if ((await stat(path).catch(() => undefined))?.isFile() === false) {
    throw new RunoutError(
      "conflict",
      `${path}: this is a folder or a device, not a file. Choose another name.`,
    );
  }
  if (!overwrite) throw alreadyExists(path);
}
