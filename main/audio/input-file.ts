/** A regular file, open for reading, that must stay as it was when it was opened. */
import { constants, type Stats } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { type ErrorKind, RunoutError } from "../../shared/errors.ts";
import { errorCode, fileError, onFile } from "../files/system-errors.ts";
import { MAX_METADATA_BYTES } from "./limits.ts";

export interface Extent {
  offset: number;
  size: number;
}

const PIECE_BYTES = 2 ** 20;
const PAGE_BYTES = 2 ** 14;

export class InputFile {
  readonly path: string;
  readonly size: number;
  readonly #absolutePath: string;
  readonly #handle: FileHandle;
  readonly #modified: number;
  #page: { offset: number; bytes: Buffer } = { offset: 0, bytes: Buffer.alloc(0) };
  #metadataBytes = 0;

  private constructor(path: string, handle: FileHandle, stats: Stats) {
    this.path = path;
    this.size = stats.size;
    this.#absolutePath = resolve(path);
    this.#handle = handle;
    this.#modified = stats.mtimeMs;
  }

  static async open(path: string): Promise<InputFile> {
    const stats = await onFile(path, stat(path));
    if (!stats.isFile()) {
      const what = stats.isDirectory() ? "a folder" : stats.isFIFO() ? "a pipe" : "a device or socket";
      throw new RunoutError("io", `${path}: this is ${what}, not an audio file.`);
    }
    // Were the name given to a pipe just now, a blocking open would wait for ever.
    const handle = await onFile(path, open(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)));
    return new InputFile(path, handle, stats);
  }

  error(kind: ErrorKind, cause: string): RunoutError {
    return new RunoutError(kind, `${this.path}: ${cause}`);
  }

  /** Fresh bytes, aligned for any typed array. Fewer come back only at the end of the file. */
  read(offset: number, length: number): Promise<Buffer> {
    return this.readInto(Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.size - offset))), offset);
  }

  async readInto(bytes: Buffer, offset: number): Promise<Buffer> {
    for (let done = 0; done < bytes.length;) {
      const reading = this.#handle.read(bytes, done, bytes.length - done, offset + done);
      const { bytesRead } = await onFile(this.path, reading);
      if (bytesRead === 0) throw this.error("io", "the file became shorter while it was being read.");
      done += bytesRead;
    }
    return bytes;
  }

  /** For headers, which are small and close together. The bytes are shared: do not change them. */
  async peek(offset: number, length: number): Promise<Buffer> {
    let page = this.#page;
    if (offset < page.offset || Math.min(offset + length, this.size) > page.offset + page.bytes.length) {
      page = this.#page = { offset, bytes: await this.read(offset, Math.max(length, PAGE_BYTES)) };
    }
    return page.bytes.subarray(offset - page.offset, offset - page.offset + length);
  }

  /** Reads something that will be parsed whole, within one allowance for the file. */
  async readMetadata({ offset, size }: Extent): Promise<Buffer> {
    this.#metadataBytes += size;
    if (this.#metadataBytes > MAX_METADATA_BYTES) {
      const limit = `${MAX_METADATA_BYTES / 2 ** 20} MB`;
      throw this.error("limit", `its tags and markers take more than ${limit}, which is the limit.`);
    }
    return Buffer.from(await this.peek(offset, size));
  }

  async *pieces({ offset, size }: Extent): AsyncGenerator<Buffer> {
    for (let done = 0; done < size; done += PIECE_BYTES) {
      yield await this.read(offset + done, Math.min(PIECE_BYTES, size - done));
    }
  }

  /** An open file stays readable after it is deleted or rewritten, so reading alone would not notice. */
  async checkUnchanged(): Promise<void> {
    const stats = await stat(this.#absolutePath).catch((error: unknown) => {
      if (errorCode(error) !== "ENOENT") throw fileError(this.path, error);
      throw this.error("io", "the file was moved or deleted while it was being read.");
    });
    if (stats.size < this.size) throw this.error("io", "the file became shorter while it was being read.");
    if (stats.size > this.size || stats.mtimeMs !== this.#modified) {
      throw this.error(
        "io",
        "the file changed while it was being read. Try again when nothing writes to it.",
      );
    }
  }

  close(): Promise<void> {
    return this.#handle.close();
  }
}
