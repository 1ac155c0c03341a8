/** Peaks and pictures on disk: a checksum of what they describe and of themselves, then their bytes. */
import { readFile } from "node:fs/promises";
import { crc32 } from "node:zlib";
import { writeFileAtomically } from "../files/atomic-file.ts";

const FORMAT = "runout-analysis 1";
const CHECKSUM_BYTES = 4;

const checksumOf = (stamp: string, file: Buffer): number =>
  crc32(file.subarray(CHECKSUM_BYTES), crc32(`${FORMAT} ${stamp}\n`));

/** Undefined if the file is absent, damaged, or of other audio: it is only a cache. */
export async function readCacheFile(path: string, stamp: string): Promise<Buffer | undefined> {
  const file = await readFile(path).catch(() => undefined);
  const isSound = file && file.length > CHECKSUM_BYTES && file.readUInt32LE() === checksumOf(stamp, file);
  return isSound ? file.subarray(CHECKSUM_BYTES) : undefined;
}

/** A full or read-only disk only means measuring again next time. */
export async function writeCacheFile(path: string, stamp: string, parts: ArrayBufferView[]): Promise<void> {
  const file = Buffer.concat([
    Buffer.alloc(CHECKSUM_BYTES),
    ...parts.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  ]);
  file.writeUInt32LE(checksumOf(stamp, file));
  await writeFileAtomically(path, file, { overwrite: true }).catch(() => undefined);
}
