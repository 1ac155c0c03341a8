/** Writes AIFF, or AIFF-C for floats. An AIFF source keeps its chunks. */
import { extname } from "node:path";
import { RunoutError } from "../../../shared/errors.ts";
import {
  type ChunkPlan,
  chunkEncoder,
  copiedChunk,
  lengthOf,
  LONGEST_ENDING,
  newChunk,
  type OutputChunk,
} from "../chunks/chunk-encoder.ts";
import { type Chunk, IFF, UNKNOWN_SIZE } from "../chunks/dialect.ts";
import { type Carried, isId3, provenanceTags, warnOfDropped } from "../metadata/carried.ts";
import { updateId3 } from "../metadata/id3.ts";
import { unwrappedChunks } from "../metadata/unwrapped.ts";
import { frameBytes } from "../pcm.ts";
import type { CreateAudioOptions, Encoder } from "../writer.ts";
import { markChunks, TEXT_CHUNKS } from "./aiff-metadata.ts";
import { commonChunk } from "./common-chunk.ts";

const AIFC_VERSION = Buffer.from("a2805140", "hex");
/** Chunks that refer to markers by id. */
const MARKER_USERS = ["MARK", "INST", "COMT"];

export function aiffEncoder(
  path: string,
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Encoder {
  const { format, frames, source } = options;
  const aifc = format.sampleFormat.kind === "float" || extname(path).toLowerCase() === ".aifc";
  const native = source?.info.container === "aiff" || source?.info.container === "aifc";
  const sourceChunks = unwrappedChunks(source);
  const id3 = native ? sourceChunks.find(isId3) : undefined;
  const newTags = native ? carried.changedTags : carried.tags;
  const newMarkers = !native || carried.markersChanged;

  function isCopied(chunk: Chunk): boolean {
    if (!native || chunk === id3 || ["FVER", "COMM", "SSND", "PEAK", "MD5 "].includes(chunk.id)) return false;
    const tag = TEXT_CHUNKS.get(chunk.id);
    if (tag) return !newTags.has(tag);
    return !carried.excerpt && !(newMarkers && MARKER_USERS.includes(chunk.id));
  }
  warnOfDropped(
    sourceChunks.filter((chunk) => chunk !== id3 && !isCopied(chunk)),
    warnings,
  );

  const fixed: OutputChunk[] = [
    ...(aifc ? [newChunk("FVER", AIFC_VERSION)] : []),
    newChunk("COMM", commonChunk(format, Math.min(frames, UNKNOWN_SIZE), aifc)),
    ...(source ? sourceChunks.filter(isCopied).map((chunk) => copiedChunk(source.stored.file, chunk)) : []),
    ...[...TEXT_CHUNKS].flatMap(([id, name]) =>
      newTags.get(name) ? newChunk(id, Buffer.from(newTags.get(name) ?? "")) : [],
    ),
    ...(newMarkers ? markChunks(carried.markers, warnings) : []),
    { id: "SSND", size: 8 + frames * frameBytes(format), body: Buffer.alloc(8), holdsAudio: true },
  ];
  const existing = id3?.body && updateId3(id3.body, newTags, warnings);
  const plan: ChunkPlan = {
    dialect: IFF,
    pcm: { ...format, bigEndian: true, unsigned: false },
    needsMd5: false,
    head: (length) =>
      Buffer.concat([IFF.header({ id: "FORM", size: 4 + length }), Buffer.from(aifc ? "AIFC" : "AIFF")]),
    chunks({ history }) {
      const tags = new Map([...newTags, ...provenanceTags(carried, options, history)]);
      const body = tags.size > 0 ? updateId3(existing, tags, warnings) : id3?.body;
      return body ? [...fixed, newChunk("ID3 ", body)] : fixed;
    },
  };
  if (4 + lengthOf(plan.chunks(LONGEST_ENDING), IFF) >= UNKNOWN_SIZE) {
    throw new RunoutError(
      "limit",
      `${path}: AIFF holds at most 4 GB, and this audio needs more. Write WAV or FLAC.`,
    );
  }
  return chunkEncoder(plan);
}
