/** Writes a file of chunks: first the samples, at their final place, then everything around them. */
import { createHash } from "node:crypto";
import type { AtomicFile } from "../../files/atomic-file.ts";
import type { Extent, InputFile } from "../input-file.ts";
import { MAX_HISTORY_LENGTH } from "../limits.ts";
import { encodePcm, frameBytes, type PcmLayout } from "../pcm.ts";
import type { Encoder } from "../writer.ts";
import { type Chunk, type Dialect, paddingAfter } from "./dialect.ts";

export interface OutputChunk extends Omit<Chunk, "offset"> {
  /** What to copy from another file, after any `body`. */
  origin?: { file: InputFile } & Extent;
  /** The samples follow this chunk's `body`. */
  holdsAudio?: boolean;
}

/** What is known only when the last sample is written. */
export interface Ending {
  history: string | undefined;
  md5: Buffer;
}

export interface ChunkPlan {
  dialect: Dialect;
  pcm: PcmLayout;
  needsMd5: boolean;
  /** Whatever the ending, the chunks before the audio must take the same room. */
  chunks(ending: Ending): OutputChunk[];
  /** What precedes the chunks, given their length. Its own length is fixed. */
  head(chunkBytes: number): Buffer;
}

export const LONGEST_ENDING: Ending = { history: "x".repeat(MAX_HISTORY_LENGTH), md5: Buffer.alloc(16) };

export function newChunk(id: string, body: Buffer): OutputChunk {
  return { id, size: body.length, body };
}

export function copiedChunk(file: InputFile, { id, guid, offset, size }: Chunk): OutputChunk {
  return { id, guid, size, origin: { file, offset, size } };
}

export function lengthOf(chunks: OutputChunk[], dialect: Dialect): number {
  return chunks.reduce((sum, { size }) => sum + dialect.headerBytes + size + paddingAfter(size, dialect), 0);
}

/** Writes a chunk's body, streaming it if it comes from another file. */
export async function writeBody(file: AtomicFile, { body, origin }: OutputChunk, at: number): Promise<void> {
  if (body) await file.write(body, at);
  if (!origin) return;
  at += body?.length ?? 0;
  for await (const piece of origin.file.pieces(origin)) {
    await file.write(piece, at);
    at += piece.length;
  }
}

export function chunkEncoder(plan: ChunkPlan): Encoder {
  const { dialect } = plan;
  const md5 = createHash("md5");
  const draft = plan.chunks(LONGEST_ENDING);
  const audio = draft.findIndex((chunk) => chunk.holdsAudio);
  const preamble = dialect.headerBytes + (draft[audio].body?.length ?? 0);
  let position = plan.head(0).length + lengthOf(draft.slice(0, audio), dialect) + preamble;
  let room = Buffer.alloc(0);
  return {
    async write(file, channels) {
      const length = channels[0].length * frameBytes(plan.pcm);
      if (room.length < length) room = Buffer.allocUnsafeSlow(length);
      const bytes = encodePcm(channels, plan.pcm, room);
      if (plan.needsMd5) md5.update(bytes);
      await file.write(bytes, position);
      position += bytes.length;
    },
    async finish(file, history) {
      const chunks = plan.chunks({ history, md5: md5.digest() });
      const head = plan.head(lengthOf(chunks, dialect));
      await file.write(head, 0);
      let at = head.length;
      for (const chunk of chunks) {
        await file.write(dialect.header(chunk), at);
        at += dialect.headerBytes;
        await writeBody(file, chunk, at);
        const padding = Buffer.alloc(paddingAfter(chunk.size, dialect));
        await file.write(padding, at + chunk.size);
        at += chunk.size + padding.length;
      }
    },
  };
}
