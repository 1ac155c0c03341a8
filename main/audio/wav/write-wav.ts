/** Writes WAV, which becomes RF64 past 4 GB, and Wave64. */
import { extname } from "node:path";
import { chunkEncoder, lengthOf, LONGEST_ENDING, newChunk } from "../chunks/chunk-encoder.ts";
import { RIFF, UNKNOWN_SIZE, WAVE64, wave64Guid } from "../chunks/dialect.ts";
import { type Carried, warnOfDropped } from "../metadata/carried.ts";
import { asKeptWav } from "../metadata/unwrapped.ts";
import { frameBytes } from "../pcm.ts";
import type { CreateAudioOptions, Encoder } from "../writer.ts";
import { wavChunks } from "./wav-chunks.ts";

export function wavEncoder(
  path: string,
  given: CreateAudioOptions,
  fromSource: Carried,
  warnings: string[],
): Encoder {
  const kept = asKeptWav(given, fromSource);
  if (kept) warnOfDropped(kept.otherBlocks, warnings);
  const { options = given, carried = fromSource } = kept ?? {};
  const extension = extname(path).toLowerCase();
  const { format, frames, source } = options;
  const dataBytes = frames * frameBytes(format);
  const content = wavChunks(options, carried, extension === ".w64" ? WAVE64 : RIFF, warnings);
  if (extension === ".w64") return chunkEncoder({ ...content, dialect: WAVE64, head: wave64Head });

  const draft = content.chunks(LONGEST_ENDING);
  const fits = 4 + lengthOf(draft, RIFF) < UNKNOWN_SIZE;
  if (fits && extension !== ".rf64" && extension !== ".bw64") {
    return chunkEncoder({ ...content, dialect: RIFF, head: (length) => riffHead("RIFF", 4 + length) });
  }
  const bw64 = extension === ".bw64" || (extension !== ".rf64" && source?.info.container === "bw64");
  const oversized = draft.filter(({ size, holdsAudio }) => size >= UNKNOWN_SIZE && !holdsAudio);
  return chunkEncoder({
    ...content,
    dialect: {
      ...RIFF,
      header: (chunk) => RIFF.header(chunk.id === "data" ? { id: "data", size: UNKNOWN_SIZE } : chunk),
    },
    head(length) {
      const ds64 = Buffer.alloc(28 + 12 * oversized.length);
      [12 + ds64.length + length, dataBytes, frames].forEach((size, i) =>
        ds64.writeBigUInt64LE(BigInt(size), 8 * i),
      );
      ds64.writeUInt32LE(oversized.length, 24);
      oversized.forEach(({ id, size }, i) => {
        ds64.write(id, 28 + 12 * i, "latin1");
        ds64.writeBigUInt64LE(BigInt(size), 32 + 12 * i);
      });
      return Buffer.concat([
        riffHead(bw64 ? "BW64" : "RF64", UNKNOWN_SIZE),
        RIFF.header(newChunk("ds64", ds64)),
        ds64,
      ]);
    },
  });
}

function riffHead(id: string, size: number): Buffer {
  return Buffer.concat([RIFF.header({ id, size }), Buffer.from("WAVE")]);
}

function wave64Head(length: number): Buffer {
  return Buffer.concat([WAVE64.header({ id: "riff", size: 16 + length }), wave64Guid("wave")]);
}
