/** AIFF and uncompressed AIFF-C. */
import { IFF } from "../chunks/dialect.ts";
import { pcmAudio, requireChunk } from "../chunks/pcm-audio.ts";
import { walkChunks } from "../chunks/walk-chunks.ts";
import type { InputFile } from "../input-file.ts";
import { frameBytes } from "../pcm.ts";
import type { ParsedAudio } from "../reader.ts";
import { readAiffMetadata } from "./aiff-metadata.ts";
import { parseCommonChunk } from "./common-chunk.ts";

const SOUND_PREAMBLE_BYTES = 8;

export async function readAiff(file: InputFile, container: "aiff" | "aifc"): Promise<ParsedAudio> {
  const declaredEnd = (await file.peek(4, 4)).readUInt32BE() + 8;
  const list = await walkChunks(file, { dialect: IFF, firstChunk: 12, declaredEnd, audioId: "SSND" });
  const common = requireChunk(file, list.chunks, "COMM", "format");
  const body = await file.peek(common.offset, Math.min(common.size, 22));
  const { pcm, frames } = parseCommonChunk(file, body, container === "aifc");

  if (
    list.chunks
      .filter(({ id }) => id === "SSND")
      .slice(1)
      .some(({ size }) => size > SOUND_PREAMBLE_BYTES)
  ) {
    throw file.error(
      "malformed",
      'it has a second section of audio ("SSND" chunk), which AIFF does not allow. Save each as a file of its own.',
    );
  }
  const samples = { offset: 0, size: 0 };
  // A file of no frames may leave the sound chunk out.
  if (frames > 0 || list.chunks.some(({ id }) => id === "SSND")) {
    const sound = requireChunk(file, list.chunks, "SSND", "audio");
    const [skip, blockSize] =
      sound.size < SOUND_PREAMBLE_BYTES ? [0, 0] : await soundPreamble(file, sound.offset);
    samples.offset = sound.offset + SOUND_PREAMBLE_BYTES + skip;
    samples.size = Math.max(0, sound.size - SOUND_PREAMBLE_BYTES - skip);
    const declared = frames * frameBytes(pcm);
    const excess = samples.size - declared;
    // Block-aligned audio is padded, and some writers count the pad byte.
    if (excess >= 0 && excess < Math.max(blockSize, 2)) samples.size = declared;
    else if (list.warnings.length === 0) {
      const found = Math.floor(samples.size / frameBytes(pcm));
      list.warnings.push(`The header declares ${frames} frames, but ${found} were found and read.`);
    }
  }
  return pcmAudio(file, list, {
    container,
    pcm,
    sections: [samples],
    metadata: await readAiffMetadata(file, list.chunks),
  });
}

async function soundPreamble(file: InputFile, offset: number): Promise<number[]> {
  const bytes = await file.peek(offset, SOUND_PREAMBLE_BYTES);
  return [bytes.readUInt32BE(0), bytes.readUInt32BE(4)];
}
