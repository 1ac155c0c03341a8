/** Some recorders write a further "data" chunk, often with its own "fmt ", each time that they resume. */
import type { Chunk } from "../chunks/dialect.ts";
import type { ChunkList } from "../chunks/walk-chunks.ts";
import type { InputFile } from "../input-file.ts";
import { parseFormatChunk } from "./format-chunk.ts";

export async function readFormat(
  file: InputFile,
  { offset, size }: Chunk,
  bigEndian: boolean,
): Promise<ReturnType<typeof parseFormatChunk>> {
  return parseFormatChunk(file, await file.peek(offset, Math.min(size, 40)), bigEndian);
}

/** The "data" chunks that hold audio, which play one after another. They must have one format. */
export async function findSections(
  file: InputFile,
  { chunks, warnings }: ChunkList,
  bigEndian: boolean,
): Promise<Chunk[]> {
  const isSection = ({ id, size }: Chunk): boolean => id === "data" && size > 0;
  const sections = chunks.filter(isSection);
  const formats = new Set<string>();
  for (const chunk of chunks
    .slice(0, chunks.findLastIndex(isSection) + 1)
    .filter(({ id }) => id === "fmt ")) {
    const { sampleRate, channels, sampleFormat } = (await readFormat(file, chunk, bigEndian)).pcm;
    formats.add(`${sampleRate} Hz, ${channels} × ${sampleFormat.bits}-bit ${sampleFormat.kind}`);
  }
  if (formats.size > 1) {
    throw file.error(
      "unsupported",
      `its "fmt " chunks give its sections of audio different formats (${[...formats].slice(0, 3).join("; ")}). ` +
        "Save each section as a file of its own.",
    );
  }
  if (sections.length > 1) {
    warnings.push(
      `The audio lies in ${sections.length} sections ("data" chunks), which were read one after another.`,
    );
  }
  return sections;
}
