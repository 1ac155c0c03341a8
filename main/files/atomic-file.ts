/** An output appears whole under its name, or not at all. */
import { type FileHandle, link, lstat, mkdir, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import { forgetPartial, newPartialPath } from "./partials.ts";
import { errorCode, fileError, onFile } from "./system-errors.ts";

/** A long file is flushed as it grows, so that little is left to wait for at its end. */
const FLUSH_EVERY_BYTES = 2 ** 23;

export function alreadyExists(path: string): RunoutError {
  return new RunoutError(
    "conflict",
    `${path}: this file already exists. Choose another name, or use --force.`,
  );
}

export class AtomicFile {
  readonly path: string;
  /** Open for reading and writing, on a hidden file in the same folder. */
  readonly handle: FileHandle;
  readonly partialPath: string;
  readonly #overwrite: boolean;
  #length = 0;
  #unflushed = 0;
  #flushing: Promise<void> | undefined;

  private constructor(path: string, partialPath: string, handle: FileHandle, overwrite: boolean) {
    this.path = path;
    this.handle = handle;
    this.partialPath = partialPath;
    this.#overwrite = overwrite;
  }

  /** Makes the folder too, if need be. */
  static async create(path: string, { overwrite = false } = {}): Promise<AtomicFile> {
    await onFile(path, mkdir(dirname(path), { recursive: true }));
    const partialPath = await newPartialPath(path);
    return new AtomicFile(path, partialPath, await onFile(path, open(partialPath, "wx+")), overwrite);
  }

  get length(): number {
    return this.#length;
  }

  /** Writes all of `data`, at the end unless a position is given. */
  async write(data: Uint8Array | string, position: number = this.#length): Promise<void> {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    this.#length = Math.max(this.#length, position + bytes.length);
    for (let done = 0; done < bytes.length;) {
      const writing = this.handle.write(bytes, done, bytes.length - done, position + done);
      done += (await onFile(this.path, writing)).bytesWritten;
    }
    this.#unflushed += bytes.length;
    if (this.#unflushed >= FLUSH_EVERY_BYTES) this.#flushing ??= this.#flush();
  }

  /** The system reports a failed flush only once, so the failure is kept for `commit`. */
  #flush(): Promise<void> {
    this.#unflushed = 0;
    const flushing = this.handle.datasync();
    flushing.then(
      () => (this.#flushing = undefined),
      () => undefined,
    );
    return flushing;
  }

  /** Flushes the file to disk, then gives it its name. */
  async commit(): Promise<void> {
    try {
      await this.#flushing;
      await this.handle.sync();
      await this.handle.close();
      await (this.#overwrite ? rename(this.partialPath, this.path) : this.#claimName());
    } catch (error) {
      throw fileError(this.path, error);
    } finally {
      await this.discard();
    }
  }

  /** Removes what was written. Does nothing after `commit`. */
  async discard(): Promise<void> {
    await this.handle.close();
    await rm(this.partialPath, { force: true });
    forgetPartial(this.partialPath);
  }

  /** A hard link fails if the name was taken meanwhile, where a rename would replace the other file. */
  async #claimName(): Promise<void> {
    try {
      await link(this.partialPath, this.path);
    } catch (error) {
      // FAT and some network disks have no hard links.
      const taken = errorCode(error) === "EEXIST" || (await lstat(this.path).then(Boolean, () => false));
      if (taken) throw alreadyExists(this.path);
      await rename(this.partialPath, this.path);
    }
  }
}

/** Long text can be given in pieces. */
export async function writeFileAtomically(
  path: string,
  data: Uint8Array | string | Generator<string>,
  options: { overwrite?: boolean } = {},
): Promise<void> {
  const file = await AtomicFile.create(path, options);
  try {
    const pieces = typeof data === "string" || data instanceof Uint8Array ? [data] : data;
    for (const piece of pieces) await file.write(piece);
    await file.commit();
  } finally {
    await file.discard();
  }
}
