/** What WAV and AIFF files share once their headers are read: one run of interleaved samples. */
import type { AudioMetadata, Container } from "../../../shared/contract/audio.ts";
import type { Extent, InputFile } from "../input-file.ts";
import { decodePcm, frameBytes, type PcmLayout } from "../pcm.ts";
import type { ParsedAudio } from "../reader.ts";
import type { Chunk } from "./dialect.ts";
import type { ChunkList } from "./walk-chunks.ts";

const PIECE_FRAMES = 2 ** 18;

export function requireChunk(file: InputFile, chunks: Chunk[], id: string, meaning: string): Chunk {
  const chunk = chunks.find((candidate) => candidate.id === id);
  if (chunk) return chunk;
  throw file.error(
    "malformed",
    `the file is damaged or cut short: its ${meaning} ("${id}" chunk) is missing.`,
  );
}

export function pcmAudio(
  file: InputFile,
  { chunks, warnings, strays }: ChunkList,
  found: {
    container: Container;
    pcm: PcmLayout;
    samples: Extent;
    metadata: AudioMetadata;
    channelMask?: number;
  },
): ParsedAudio {
  const { container, pcm, samples, metadata, channelMask } = found;
  const { sampleRate, channels, sampleFormat } = pcm;
  const stride = frameBytes(pcm);
  const frames = Math.floor(samples.size / stride);
  // Some writers count the pad byte as audio.
  const leftOver = samples.size % stride;
  if (leftOver > (frames * stride) % 2) {
    warnings.push(`The audio ends within a frame, whose ${leftOver} bytes were ignored.`);
  }
  if (frames === 0) warnings.push("The file holds no audio.");
  // Memory that is used again costs no page faults. Calls that overlap each get their own.
  let spare: Buffer | undefined;
  return {
    info: { container, sampleRate, channels, sampleFormat, frames, metadata, warnings },
    stored: { file, chunks, pcm, channelMask, strays },
    async decode(start, output) {
      const length = Math.min(output[0].length, PIECE_FRAMES) * stride;
      const room = spare && spare.length >= length ? spare : Buffer.allocUnsafeSlow(length);
      spare = undefined;
      for (let done = 0; done < output[0].length; done += PIECE_FRAMES) {
        const piece = output.map((channel) => channel.subarray(done, done + PIECE_FRAMES));
        const bytes = room.subarray(0, piece[0].length * stride);
        decodePcm(await file.readInto(bytes, samples.offset + (start + done) * stride), pcm, piece);
      }
      spare = room;
    },
  };
}
