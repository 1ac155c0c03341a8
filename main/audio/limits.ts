/** What Runout accepts in an audio file. Each limit lies above anything that recorders and editors write. */
import type { AudioFormat } from "../../shared/contract/audio.ts";
import { RunoutError } from "../../shared/errors.ts";

export const MAX_CHANNELS = 8;
const MAX_SAMPLE_RATE = 384_000;
/** Chunks of a WAV or AIFF file, or metadata blocks of a FLAC file. */
export const MAX_CHUNKS = 4096;
/** Bytes of tags and markers that are read from one file. Chunks of any size are still copied. */
export const MAX_METADATA_BYTES = 32 * 2 ** 20;
export const MAX_MARKERS = 65_535;
export const MAX_TAGS = 4096;
export const MAX_HISTORY_LINES = 4096;
/** Characters in the `T=` text of the CodingHistory line that Runout adds. */
export const MAX_HISTORY_LENGTH = 400;

export function checkFormat(path: string, { channels, sampleRate, sampleFormat }: AudioFormat): void {
  const { kind, bits, validBits } = sampleFormat;
  if (!Number.isInteger(channels) || channels < 1 || !(sampleRate >= 1)) {
    const values = `${channels} channels at ${sampleRate} Hz`;
    throw new RunoutError("malformed", `${path}: the header is damaged: it declares ${values}.`);
  }
  if (channels > MAX_CHANNELS) {
    const cause = `it has ${channels} channels, and the limit is ${MAX_CHANNELS}`;
    throw new RunoutError("limit", `${path}: ${cause}. Split it into several files.`);
  }
  if (sampleRate > MAX_SAMPLE_RATE) {
    const cause = `its sample rate is ${sampleRate} Hz, and the limit is ${MAX_SAMPLE_RATE} Hz`;
    throw new RunoutError("limit", `${path}: ${cause}. Resample a copy first.`);
  }
  const widths = kind === "float" ? [32, 64] : [8, 16, 24, 32];
  if (!widths.includes(bits) || validBits < 1 || validBits > bits) {
    const cause = `its samples are ${Math.max(bits, validBits)}-bit ${kind === "float" ? "floats" : "integers"}`;
    const known = "Runout handles integers of up to 32 bits, and floats of 32 or 64";
    throw new RunoutError("unsupported", `${path}: ${cause}. ${known}.`);
  }
}

export function checkCount(path: string, what: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new RunoutError("limit", `${path}: it has more than ${limit} ${what}, which is the limit.`);
}
