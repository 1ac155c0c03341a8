/** Native FLAC files (RFC 9639). */
import type { AudioFormat, AudioMetadata } from "../../../shared/contract/audio.ts";
import type { Chunk } from "../chunks/dialect.ts";
import type { InputFile } from "../input-file.ts";
import { checkCount, checkFormat, MAX_MARKERS, MAX_TAGS } from "../limits.ts";
import { liftProvenance } from "../metadata/carried.ts";
import { parseId3 } from "../metadata/id3.ts";
import { addTag, type Tags } from "../metadata/text.ts";
import type { ParsedAudio } from "../reader.ts";
import { readBlocks, trailingTags } from "./blocks.ts";
import { CHANNEL_MASK, MAX_COMMENTS, parseComments, USUAL_MASKS, valueOf } from "./comments.ts";
import { measureStream } from "./extent.ts";
import { readForeignChunks } from "./foreign-chunks.ts";
import { Frames } from "./frames.ts";
import { cueSheetMarkers, takeChapters } from "./markers.ts";
import { SampleReader } from "./sample-reader.ts";
import { LEAST_BITS, parseStreamInfo, STREAM_INFO_BYTES, type StreamInfo } from "./stream-info.ts";

/** `start` is where the stream begins, past any ID3 tag. */
export async function readFlac(file: InputFile, start: number): Promise<ParsedAudio> {
  const chunks = await readBlocks(file, start);
  const stream = await readStreamInfo(file, chunks);
  const { sampleRate, channels, bits } = stream;
  const format: AudioFormat = {
    sampleRate,
    channels,
    sampleFormat: { kind: "int", bits: Math.ceil(bits / 8) * 8, validBits: bits },
  };
  checkFormat(file.path, format);

  const warnings: string[] = [];
  const id3 = parseId3(await file.readMetadata({ offset: 0, size: start }));
  const tags = new Map([...id3.tags, ...(await readComments(file, chunks, warnings))]);
  const mask = tags.get(CHANNEL_MASK) ?? "";
  const channelMask = /^0x0*[\da-f]{1,8}$/i.test(mask) ? Number(mask) : USUAL_MASKS[channels];
  tags.delete(CHANNEL_MASK);
  const foreign = await readForeignChunks(file, chunks, warnings);
  const metadata = await readMetadata(file, chunks, stream, tags, foreign?.metadata);

  const { offset, size } = chunks[chunks.length - 1];
  const trailing = await trailingTags(file, offset + size);
  const frames = new Frames(file, stream, trailing.start);
  const extent = await measureStream(frames, offset + size);
  const reader = new SampleReader(frames, extent);
  const strays = [...new Set(id3.others.map((id) => `ID3 ${id}`)), ...extent.strays, ...trailing.names];
  warnings.push(...extent.warnings);
  return {
    info: { container: "flac", ...format, frames: extent.end.sample, metadata, warnings },
    stored: { file, chunks, channelMask, strays, foreign, startDigest: () => reader.startDigest() },
    decode: (from, output) => reader.read(from, output),
  };
}

async function readStreamInfo(file: InputFile, chunks: Chunk[]): Promise<StreamInfo> {
  const block = chunks.find(({ id, size }) => id === "STREAMINFO" && size >= STREAM_INFO_BYTES);
  const stream = block && parseStreamInfo(await file.peek(block.offset, STREAM_INFO_BYTES));
  if (stream && stream.bits >= LEAST_BITS) return stream;
  throw file.error("malformed", "the header is damaged: its STREAMINFO block is missing or invalid.");
}

/** Leaves the body on each block that it reads. */
async function readComments(file: InputFile, chunks: Chunk[], warnings: string[]): Promise<Tags> {
  const tags: Tags = new Map();
  let count = 0;
  for (const chunk of chunks.filter(({ id }) => id === "VORBIS_COMMENT")) {
    chunk.body = await file.readMetadata(chunk);
    const { comments, whole } = parseComments(chunk.body);
    checkCount(file.path, "comments", (count += comments.length), MAX_COMMENTS);
    if (!whole) warnings.push(`The tags are damaged: only the first ${comments.length} were read.`);
    for (const comment of comments) addTag(tags, comment.name, valueOf(comment));
  }
  return tags;
}

/** Taggers edit FLAC's own comments, so those win over what `kept` chunks say. */
async function readMetadata(
  file: InputFile,
  chunks: Chunk[],
  stream: StreamInfo,
  tags: Tags,
  kept: AudioMetadata | undefined,
): Promise<AudioMetadata> {
  let markers = takeChapters(tags, stream.sampleRate);
  if (kept && markers.length === 0) markers = kept.markers;
  const cueSheet = chunks.find(({ id }) => id === "CUESHEET");
  if (cueSheet && markers.length === 0) markers = cueSheetMarkers(await file.readMetadata(cueSheet));
  checkCount(file.path, "markers", markers.length, MAX_MARKERS);
  checkCount(file.path, "tags", tags.size, MAX_TAGS);
  const own = liftProvenance(tags);
  const earlier = kept?.codingHistory ?? [];
  const later = (own.codingHistory ?? []).filter((line, i) => line !== earlier[i]);
  const bext = kept?.bext ? { ...kept.bext, ...own.bext } : own.bext;
  return {
    markers,
    tags: { ...kept?.tags, ...own.tags },
    ...(bext && { bext }),
    ...(earlier.length + later.length > 0 && { codingHistory: [...earlier, ...later] }),
    ...(stream.md5.some(Boolean) && { md5: stream.md5.toString("hex") }),
  };
}
