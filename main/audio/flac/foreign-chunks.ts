/**
 * `flac --keep-foreign-metadata` keeps the WAV, Wave64 or AIFF file that it encoded, less its samples, in
 * APPLICATION blocks: first the file's header, then one chunk a block.
 */
import { RunoutError } from "../../../shared/errors.ts";
import { readAiffMetadata } from "../aiff/aiff-metadata.ts";
import { lengthOf, newChunk, type OutputChunk } from "../chunks/chunk-encoder.ts";
import { type Chunk, type Dialect, IFF, paddingAfter, RIFF, WAVE64 } from "../chunks/dialect.ts";
import type { InputFile } from "../input-file.ts";
import type { ForeignChunks } from "../reader.ts";
import { readFormat } from "../wav/sections.ts";
import { readWavMetadata } from "../wav/wav-metadata.ts";

const ID_BYTES = 4;
const DIALECTS = new Map<string, Dialect>([
  ["riff", RIFF],
  ["w64 ", WAVE64],
  ["aiff", IFF],
]);
const FILE_HEADERS = ["RIFF", "RF64", "BW64", "FORM", "{726966662e91cf11a5d628db04c10000}"];
const AUDIO_CHUNKS = ["data", "SSND"];

export async function readForeignChunks(
  file: InputFile,
  all: Chunk[],
  warnings: string[],
): Promise<ForeignChunks | undefined> {
  const [blocks, chunks]: Chunk[][] = [[], []];
  let form: Dialect | undefined;
  let damaged = 0;
  for (const block of all.filter(({ id, size }) => id === "APPLICATION" && size >= ID_BYTES)) {
    const dialect = DIALECTS.get((await file.peek(block.offset, ID_BYTES)).toString("latin1"));
    if (!dialect) continue;
    form ??= dialect;
    blocks.push(block);
    const room = block.size - ID_BYTES - dialect.headerBytes;
    const header =
      dialect === form &&
      room >= 0 &&
      dialect.parseHeader(await file.peek(block.offset + ID_BYTES, dialect.headerBytes));
    if (header && FILE_HEADERS.includes(header.id)) continue;
    const offset = block.offset + ID_BYTES + dialect.headerBytes;
    if (header && AUDIO_CHUNKS.includes(header.id)) chunks.push({ ...header, offset, size: 0 });
    else if (header && header.size <= room) chunks.push({ ...header, offset });
    else damaged++;
  }
  if (!form) return undefined;
  if (damaged > 0)
    warnings.push(`Of the WAV or AIFF chunks kept in this file, ${damaged} could not be read.`);
  if (form === IFF) return { blocks, chunks, metadata: await readAiffMetadata(file, chunks) };
  const metadata = await readWavMetadata(file, chunks, form);
  return { blocks, chunks, metadata, wavFormat: await formatOf(file, chunks) };
}

async function formatOf(file: InputFile, chunks: Chunk[]): Promise<ForeignChunks["wavFormat"]> {
  const format = chunks.find(({ id }) => id === "fmt ");
  if (!format || !chunks.some(({ id }) => id === "data")) return undefined;
  try {
    return (await readFormat(file, format, false)).pcm;
  } catch (error) {
    if (error instanceof RunoutError && error.kind !== "io") return undefined;
    throw error;
  }
}

/** The blocks from which `flac --decode --keep-foreign-metadata` makes a WAV file of these chunks. */
export function foreignBlocks(chunks: OutputChunk[]): OutputChunk[] {
  const block = (...parts: Buffer[]): OutputChunk =>
    newChunk("APPLICATION", Buffer.concat([Buffer.from("riff"), ...parts]));
  return [
    block(RIFF.header({ id: "RIFF", size: 4 + lengthOf(chunks, RIFF) }), Buffer.from("WAVE")),
    ...chunks.map((chunk) => {
      const padding = chunk.holdsAudio ? 0 : paddingAfter(chunk.size, RIFF);
      if (!chunk.origin)
        return block(RIFF.header(chunk), chunk.body ?? Buffer.alloc(0), Buffer.alloc(padding));
      const head = block(RIFF.header(chunk));
      return { ...head, size: head.size + chunk.size + padding, origin: chunk.origin };
    }),
  ];
}
