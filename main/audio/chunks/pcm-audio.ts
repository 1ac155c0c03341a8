/** What WAV and AIFF files share once their headers are read: interleaved samples. */
import { createHash } from "node:crypto";
import type { AudioMetadata, Container } from "../../../shared/contract/audio.ts";
import type { Extent, InputFile } from "../input-file.ts";
import { decodePcm, frameBytes, type PcmLayout } from "../pcm.ts";
import type { ParsedAudio } from "../reader.ts";
import type { Chunk } from "./dialect.ts";
import type { ChunkList } from "./walk-chunks.ts";

const PIECE_FRAMES = 2 ** 18;
const DIGEST_PIECE_BYTES = 2 ** 20;

export function requireChunk(file: InputFile, chunks: Chunk[], id: string, meaning: string): Chunk {
  const chunk = chunks.find((candidate) => candidate.id === id);
  if (chunk) return chunk;
  throw file.error(
    "malformed",
    `the file is damaged or cut short: its ${meaning} ("${id}" chunk) is missing.`,
  );
}

/** Fills `bytes` from `at`, which counts as if the extents lay end to end. */
async function readJoined(file: InputFile, extents: Extent[], at: number, bytes: Buffer): Promise<Buffer> {
  let done = 0;
  for (const { offset, size } of extents) {
    const length = Math.min(size - at, bytes.length - done);
    if (length > 0) await file.readInto(bytes.subarray(done, (done += length)), offset + at);
    at = Math.max(0, at - size);
  }
  return bytes;
}

async function digestOf(file: InputFile, sections: Extent[]): Promise<Buffer> {
  const [md5, room] = [createHash("md5"), Buffer.allocUnsafeSlow(DIGEST_PIECE_BYTES)];
  for (const { offset, size } of sections) {
    for (let done = 0; done < size; done += room.length) {
      md5.update(await file.readInto(room.subarray(0, size - done), offset + done));
    }
  }
  return md5.digest();
}

export function pcmAudio(
  file: InputFile,
  { chunks, warnings, strays }: ChunkList,
  found: {
    container: Container;
    pcm: PcmLayout;
    /** They play one after another. */
    sections: Extent[];
    metadata: AudioMetadata;
    channelMask?: number;
  },
): ParsedAudio {
  const { container, pcm, sections, metadata, channelMask } = found;
  const { sampleRate, channels, sampleFormat } = pcm;
  const stride = frameBytes(pcm);
  const wholeFrames = sections.map(({ offset, size }) => {
    const leftOver = size % stride;
    // Some writers count the pad byte as audio.
    if (leftOver > (size - leftOver) % 2) {
      warnings.push(`The audio ends within a frame, whose ${leftOver} bytes were ignored.`);
    }
    return { offset, size: size - leftOver };
  });
  const frames = wholeFrames.reduce((sum, { size }) => sum + size, 0) / stride;
  if (frames === 0) warnings.push("The file holds no audio.");
  // Memory that is used again costs no page faults. Calls that overlap each get their own.
  let spare: Buffer | undefined;
  return {
    info: { container, sampleRate, channels, sampleFormat, frames, metadata, warnings },
    stored: { file, chunks, pcm, channelMask, strays, startDigest: () => () => digestOf(file, sections) },
    async decode(start, output) {
      const length = Math.min(output[0].length, PIECE_FRAMES) * stride;
      const room = spare && spare.length >= length ? spare : Buffer.allocUnsafeSlow(length);
      spare = undefined;
      for (let done = 0; done < output[0].length; done += PIECE_FRAMES) {
        const piece = output.map((channel) => channel.subarray(done, done + PIECE_FRAMES));
        const bytes = room.subarray(0, piece[0].length * stride);
        decodePcm(await readJoined(file, wholeFrames, (start + done) * stride, bytes), pcm, piece);
      }
      spare = room;
    },
  };
}
