/** Peaks on disk: a digest of what they describe and of themselves, then each channel's finest level. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { writeFileAtomically } from "../files/atomic-file.ts";

const FORMAT = "runout-peaks 1";
const DIGEST_BYTES = 32;

const digestOf = (stamp: string, body: Uint8Array): Buffer =>
  createHash("sha256").update(`${FORMAT} ${stamp}\n`).update(body).digest();

/** Undefined if the file is absent, damaged, or of other audio: it is only a cache. */
export async function readPeakFile(
  path: string,
  stamp: string,
  channels: number,
): Promise<Float32Array[] | undefined> {
  const file = await readFile(path).catch(() => undefined);
  if (!file?.subarray(0, DIGEST_BYTES).equals(digestOf(stamp, file.subarray(DIGEST_BYTES)))) return undefined;
  const values = new Float32Array(new Uint8Array(file.subarray(DIGEST_BYTES)).buffer);
  const length = values.length / channels;
  return Array.from({ length: channels }, (_, c) => values.subarray(c * length, (c + 1) * length));
}

/** A full or read-only disk only means measuring again next time. */
export async function writePeakFile(path: string, stamp: string, channels: Float32Array[]): Promise<void> {
  const body = Buffer.concat(
    channels.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  );
  await writeFileAtomically(path, Buffer.concat([digestOf(stamp, body), body]), { overwrite: true }).catch(
    () => undefined,
  );
}
