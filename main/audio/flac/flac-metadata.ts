/** Decides which comments and other blocks a FLAC output holds. A FLAC source keeps its own, byte for byte. */
import { VERSION } from "../../../shared/version.ts";
import {
  copiedChunk,
  lengthOf,
  LONGEST_ENDING,
  newChunk,
  type OutputChunk,
} from "../chunks/chunk-encoder.ts";
import { type Chunk, RIFF, UNKNOWN_SIZE } from "../chunks/dialect.ts";
import { type Carried, provenanceTags, warnOfDropped } from "../metadata/carried.ts";
import { asKeptWav, unwrappedChunks } from "../metadata/unwrapped.ts";
import { wavChunks } from "../wav/wav-chunks.ts";
import type { CreateAudioOptions } from "../writer.ts";
import { MOST_BLOCK_BYTES } from "./blocks.ts";
import {
  CHANNEL_MASK,
  type Comment,
  commentBlock,
  isCommentName,
  newComment,
  parseComments,
  USUAL_MASKS,
} from "./comments.ts";
import { foreignBlocks } from "./foreign-chunks.ts";
import { chapterComments, isChapterField } from "./markers.ts";

const RENEWED = ["STREAMINFO", "SEEKTABLE", "PADDING", "VORBIS_COMMENT"];

type Blocks = (history: string | undefined) => OutputChunk[];

/**
 * The WAV chunks that the source keeps, renewed so that they describe the new samples. Their MD5 is left out,
 * since the stream has its own. Undefined if there are none, or if they would not fit.
 */
function renewedForeign(
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Blocks | undefined {
  const kept = asKeptWav({ ...options, md5: false }, carried);
  if (!kept) return undefined;
  const lost: string[] = [];
  const plan = wavChunks(kept.options, kept.carried, RIFF, lost);
  const chunksFor = (history: string | undefined): OutputChunk[] =>
    plan.chunks({ ...LONGEST_ENDING, history }).filter(({ id }) => id !== "MD5 ");
  const blocksFor: Blocks = (history) => foreignBlocks(chunksFor(history));
  const fits =
    4 + lengthOf(chunksFor(LONGEST_ENDING.history), RIFF) < UNKNOWN_SIZE &&
    blocksFor(LONGEST_ENDING.history).every(({ size }) => size <= MOST_BLOCK_BYTES);
  if (!fits) return undefined;
  warnings.push(...lost);
  return blocksFor;
}

/** Gives the blocks for a line of history. The comments come first. */
export function flacMetadata(options: CreateAudioOptions, carried: Carried, warnings: string[]): Blocks {
  const { source } = options;
  const native = source?.info.container === "flac";
  const renewed = renewedForeign(options, carried, warnings);
  const foreign = new Set(source?.stored.foreign?.chunks);
  const isCopied = (block: Chunk) =>
    native &&
    !foreign.has(block) &&
    !RENEWED.includes(block.id) &&
    (block.id === "CUESHEET" ? !carried.markersChanged : block.id === "PICTURE" || !carried.excerpt);
  const blocks = unwrappedChunks(source).filter((block) => !(renewed && foreign.has(block)));
  const copied = source ? blocks.filter(isCopied).map((block) => copiedChunk(source.stored.file, block)) : [];
  warnOfDropped(
    blocks.filter((block) => !isCopied(block)),
    warnings,
  );

  const comments = lastingComments(options, carried, warnings);
  return (history) => {
    const provenance = provenanceTags(carried, options, history);
    const all = [
      ...comments.filter(({ name }) => !provenance.has(name)),
      ...[...provenance].flatMap(([name, value]) => (value ? newComment(name, value) : [])),
    ];
    return [
      newChunk("VORBIS_COMMENT", commentBlock(`Runout ${VERSION}`, all)),
      ...copied,
      ...(renewed?.(history) ?? []),
    ];
  };
}

function lastingComments(
  { source, format }: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Comment[] {
  const hasKeptMarkers = Boolean(source?.stored.foreign?.metadata.markers.length);
  const newMarkers = source?.info.container !== "flac" || carried.markersChanged || hasKeptMarkers;
  // A cue sheet in a tag describes the whole recording.
  const isStale = (name: string) =>
    name === CHANNEL_MASK || (newMarkers && isChapterField(name)) || (carried.excerpt && name === "cuesheet");
  const kept = (source?.stored.chunks ?? [])
    .flatMap(({ id, body }) => (id === "VORBIS_COMMENT" && body ? parseComments(body).comments : []))
    .filter(({ name }) => isCommentName(name) && !isStale(name) && !carried.changedTags.has(name));
  const keptNames = new Set(kept.map(({ name }) => name));
  const added = [...carried.tags].filter(([name]) => !keptNames.has(name));
  const fits = ([name]: [string, string]) => isCommentName(name) && !isStale(name);
  const lost = added.filter((tag) => !fits(tag)).map(([name]) => JSON.stringify(name));
  if (lost.length > 0) warnings.push(`These tags were not carried over: ${lost.join(", ")}.`);

  const mask = source?.info.channels === format.channels ? source.stored.channelMask : undefined;
  const unusual = mask && mask !== USUAL_MASKS[format.channels];
  return [
    ...kept,
    ...added.filter(fits).map(([name, value]) => newComment(name, value)),
    ...(newMarkers ? chapterComments(carried.markers, Math.round(format.sampleRate)) : []),
    ...(unusual ? [newComment(CHANNEL_MASK, `0x${mask.toString(16).toUpperCase().padStart(4, "0")}`)] : []),
  ];
}
