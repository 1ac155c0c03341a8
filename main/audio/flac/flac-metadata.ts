/** Decides which comments and other blocks a FLAC output holds. A FLAC source keeps its own, byte for byte. */
import { VERSION } from "../../../shared/version.ts";
import { copiedChunk, newChunk, type OutputChunk } from "../chunks/chunk-encoder.ts";
import type { Chunk } from "../chunks/dialect.ts";
import { type Carried, provenanceTags, warnOfDropped } from "../metadata/carried.ts";
import type { CreateAudioOptions } from "../writer.ts";
import {
  CHANNEL_MASK,
  type Comment,
  commentBlock,
  isCommentName,
  newComment,
  parseComments,
  USUAL_MASKS,
} from "./comments.ts";
import { chapterComments, isChapterField } from "./markers.ts";

const RENEWED = ["STREAMINFO", "SEEKTABLE", "PADDING", "VORBIS_COMMENT"];

/** Gives the blocks for a line of history. The comments come first. */
export function flacMetadata(
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): (history: string | undefined) => OutputChunk[] {
  const { source } = options;
  const native = source?.info.container === "flac";
  const isCopied = ({ id }: Chunk) =>
    native &&
    !RENEWED.includes(id) &&
    (id === "CUESHEET" ? !carried.markersChanged : id === "PICTURE" || !carried.excerpt);
  const blocks = source?.stored.chunks ?? [];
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
    return [newChunk("VORBIS_COMMENT", commentBlock(`Runout ${VERSION}`, all)), ...copied];
  };
}

function lastingComments(
  { source, format }: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Comment[] {
  const newMarkers = source?.info.container !== "flac" || carried.markersChanged;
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
