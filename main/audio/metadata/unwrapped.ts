/** A FLAC source that keeps a WAV or AIFF file's chunks, as the writers see it. */
import { isDeepStrictEqual } from "node:util";
import type { Chunk } from "../chunks/dialect.ts";
import type { AudioReader } from "../reader.ts";
import type { CreateAudioOptions } from "../writer.ts";
import type { Carried } from "./carried.ts";

/** The source's chunks or blocks, with kept chunks in place of the blocks that hold them. */
export function unwrappedChunks(source: AudioReader | undefined): Chunk[] {
  const { chunks = [], foreign } = source?.stored ?? {};
  return foreign ? [...chunks.filter((chunk) => !foreign.blocks.includes(chunk)), ...foreign.chunks] : chunks;
}

/**
 * Presents the kept WAV as the source, so that its chunks are carried over and renewed as any WAV's are.
 * Whatever FLAC's own comments say differently counts as a change to them.
 */
export function asKeptWav(
  options: CreateAudioOptions,
  carried: Carried,
): { options: CreateAudioOptions; carried: Carried; otherBlocks: Chunk[] } | undefined {
  const { source } = options;
  const foreign = source?.stored.foreign;
  if (!source || !foreign?.wavFormat) return undefined;
  const { sampleRate, channels, sampleFormat } = foreign.wavFormat;
  const { tags, markers, bext, codingHistory = [] } = foreign.metadata;
  const keptTags = new Map(Object.entries(tags));
  const keptFields = new Map(Object.entries(bext ?? {}));
  const newTags = [...carried.tags].filter(([name, value]) => keptTags.get(name) !== value);
  const newFields = Object.entries(carried.bext ?? {}).filter(
    ([name, value]) => keptFields.get(name) !== value,
  );
  const wav: AudioReader = {
    ...source,
    info: { ...source.info, container: "wav", sampleRate, channels, sampleFormat },
    stored: { ...source.stored, chunks: foreign.chunks, foreign: undefined },
  };
  return {
    options: { ...options, source: wav },
    carried: {
      ...carried,
      changedTags: new Map([...carried.changedTags, ...newTags]),
      markersChanged: carried.markersChanged || !isDeepStrictEqual(carried.markers, markers),
      changedBext: Object.fromEntries(newFields),
      addedHistory: carried.codingHistory.slice(codingHistory.length),
    },
    otherBlocks: source.stored.chunks.filter((chunk) => !foreign.blocks.includes(chunk)),
  };
}
