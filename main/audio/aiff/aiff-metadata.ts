/** Tags and markers of AIFF files. */
import type { AudioMetadata, Marker } from "../../../shared/contract/audio.ts";
import { newChunk, type OutputChunk } from "../chunks/chunk-encoder.ts";
import { type Chunk, UNKNOWN_SIZE } from "../chunks/dialect.ts";
import type { InputFile } from "../input-file.ts";
import { checkCount, MAX_TAGS } from "../limits.ts";
import { isId3, liftProvenance } from "../metadata/carried.ts";
import { parseId3 } from "../metadata/id3.ts";
import { addTag, decodeText, type Tags } from "../metadata/text.ts";
import { pascalString } from "./common-chunk.ts";

export const TEXT_CHUNKS = new Map([
  ["NAME", "title"],
  ["AUTH", "artist"],
  ["(c) ", "copyright"],
  ["ANNO", "comment"],
]);
/** Marker ids are positive 16-bit numbers. */
const MOST_MARKERS = 32_767;

/** Leaves the body on each chunk that it reads. */
export async function readAiffMetadata(file: InputFile, chunks: Chunk[]): Promise<AudioMetadata> {
  const tags: Tags = new Map();
  const id3Tags: Tags = new Map();
  let markers: Marker[] = [];
  for (const chunk of chunks) {
    const name = TEXT_CHUNKS.get(chunk.id);
    if (!name && chunk.id !== "MARK" && !isId3(chunk)) continue;
    chunk.body = await file.readMetadata(chunk);
    if (name) addTag(tags, name, decodeText(chunk.body));
    else if (chunk.id === "MARK") markers = parseMarkers(chunk.body);
    else parseId3(chunk.body).tags.forEach((value, key) => id3Tags.set(key, value));
  }
  checkCount(file.path, "tags", id3Tags.size, MAX_TAGS);
  return { markers, ...liftProvenance(new Map([...tags, ...id3Tags])) };
}

function parseMarkers(body: Buffer): Marker[] {
  const markers: Marker[] = [];
  for (let at = 2; at + 7 <= body.length && markers.length < body.readUInt16BE(0);) {
    const length = body[at + 6];
    const name = decodeText(body.subarray(at + 7, at + 7 + length));
    markers.push({ position: body.readUInt32BE(at + 2), length: 0, name });
    at += 6 + ((length + 2) & ~1);
  }
  return markers.sort((a, b) => a.position - b.position);
}

export function markChunks(all: Marker[], warnings: string[]): OutputChunk[] {
  const markers = all.filter(({ position }) => position <= UNKNOWN_SIZE).slice(0, MOST_MARKERS);
  if (markers.length < all.length)
    warnings.push(`Only ${markers.length} of the ${all.length} markers fit in AIFF.`);
  if (markers.some(({ length }) => length > 0)) {
    warnings.push("AIFF markers have no length, so each region became a marker at its start.");
  }
  if (markers.some(({ name }) => Buffer.byteLength(name) > 255))
    warnings.push("Marker names were cut to 255 bytes.");
  if (markers.length === 0) return [];
  const entries = markers.flatMap(({ position, name }, i) => {
    const head = Buffer.alloc(6);
    head.writeUInt16BE(i + 1, 0);
    head.writeUInt32BE(position, 2);
    return [head, pascalString(name)];
  });
  return [newChunk("MARK", Buffer.concat([Buffer.of(markers.length >> 8, markers.length), ...entries]))];
}
