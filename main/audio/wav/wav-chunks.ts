/** Decides which chunks a WAV output holds: the source's, in their order, and what the options add. */
import {
  type ChunkPlan,
  copiedChunk,
  lengthOf,
  LONGEST_ENDING,
  newChunk,
  type OutputChunk,
} from "../chunks/chunk-encoder.ts";
import { type Chunk, type Dialect, paddingAfter, UNKNOWN_SIZE } from "../chunks/dialect.ts";
import { bextFromRifx, historyLine, newBext, withFields, withHistoryLine } from "../metadata/bext.ts";
import { type Carried, isId3, listType, warnOfDropped } from "../metadata/carried.ts";
import { updateId3 } from "../metadata/id3.ts";
import { unwrappedChunks } from "../metadata/unwrapped.ts";
import { frameBytes, type PcmLayout } from "../pcm.ts";
import type { CreateAudioOptions } from "../writer.ts";
import { formatChunk } from "./format-chunk.ts";
import { infoChunks, infoId, markerChunks, words } from "./lists.ts";

/** Peak levels, which a repair changes. */
const STALE = ["PEAK", "levl"];
/** Chunks that refer to cue points by id. */
const CUE_USERS = ["cue ", "plst"];
/** Text, which means the same in either byte order. */
const ORDERLESS = ["iXML", "axml", "_PMX", "JUNK", "junk"];

export function wavChunks(
  options: CreateAudioOptions,
  carried: Carried,
  dialect: Dialect,
  warnings: string[],
): Omit<ChunkPlan, "head" | "dialect"> {
  const { format, frames, source } = options;
  const container = source?.info.container ?? "";
  const related = ["wav", "rf64", "bw64", "wave64", "rifx"].includes(container);
  const native = related && container !== "rifx";
  const sourceChunks = related ? unwrappedChunks(source) : [];
  const first = (name: string) => sourceChunks.find(({ id }) => id === name);
  const [fmt, data, bext, id3] = [first("fmt "), first("data"), first("bext"), sourceChunks.find(isId3)];
  const sameFormat = native && describe(format) === describe(source?.info ?? format);
  const newInfo = !native || carried.changedTags.size > 0;
  const newMarkers = !native || carried.markersChanged;

  const audio: OutputChunk = { id: "data", size: frames * frameBytes(format), holdsAudio: true };
  const channelMask = source?.info.channels === format.channels ? source.stored.channelMask : undefined;
  const newFormat = newChunk("fmt ", formatChunk(format, channelMask ?? 0));
  const fact = newChunk("fact", words(Math.min(frames, UNKNOWN_SIZE)));
  const factHolds = container === "wav" && !carried.excerpt && source?.info.warnings.length === 0;
  const oldBext = bext?.body && (native ? bext.body : bextFromRifx(bext.body));
  const bextFields = oldBext ? carried.changedBext : (carried.bext ?? {});
  const bextBase = oldBext
    ? carried.addedHistory.reduce(withHistoryLine, oldBext)
    : newBext(carried.codingHistory);
  const bextBody = withFields(bextBase, bextFields, warnings);
  const bextChunk = newChunk("bext", bextBody);

  /** What stands in a source chunk's place; undefined if it is dropped. */
  function successor(chunk: Chunk): OutputChunk | undefined {
    const copy = source && copiedChunk(source.stored.file, chunk);
    if (chunk === data) return audio;
    if (chunk === fmt) return sameFormat ? copy : newFormat;
    // Further sections of audio have joined the first.
    if (chunk.id === "data" || chunk.id === "fmt ") return undefined;
    if (chunk === bext) return bextChunk;
    if (chunk === id3 && carried.changedTags.size > 0) {
      return newChunk(chunk.id, updateId3(chunk.body, carried.changedTags, warnings));
    }
    if (isId3(chunk) || chunk.id === "MD5 ") return copy;
    if (chunk.id === "fact") return factHolds ? copy : fact;
    if (chunk.id === "ds64" || STALE.includes(chunk.id) || (chunk.guid && dialect.headerBytes === 8))
      return undefined;
    if (listType(chunk) === "INFO") return newInfo ? undefined : copy;
    if (listType(chunk) === "adtl" || CUE_USERS.includes(chunk.id)) return newMarkers ? undefined : copy;
    return carried.excerpt || !(native || ORDERLESS.includes(chunk.id)) ? undefined : copy;
  }

  const successors = sourceChunks.map(successor);
  const chunks = successors.filter((chunk) => chunk !== undefined);
  if (!related) chunks.push(newFormat, ...(format.sampleFormat.kind === "float" ? [fact] : []), audio);
  const dropped = unwrappedChunks(source).filter((_, i) => !successors[i]);
  const stale = dropped.filter(({ id }) => STALE.includes(id));
  warnings.push(
    ...stale.map(({ id }) => `The ${id} chunk was left out, because its peak levels would be stale.`),
  );
  warnOfDropped(
    dropped.filter((chunk) => !stale.includes(chunk)),
    warnings,
  );

  // Some programs stop reading at the audio, so a copy leaves room before it for the history that it may gain.
  if (!bext && (carried.bext || source)) chunks.splice(chunks.indexOf(audio), 0, bextChunk);
  // Some readers fail on a list that follows the tags.
  if (newMarkers) chunks.push(...markerChunks(carried.markers, warnings));
  if (newInfo) chunks.push(...infoChunks(carried.tags));
  if (newInfo && !id3 && [...carried.tags].some(needsId3)) {
    chunks.push(newChunk("id3 ", updateId3(undefined, carried.tags, warnings)));
  }
  if (options.md5 && !first("MD5 ")) chunks.push(newChunk("MD5 ", LONGEST_ENDING.md5));

  const withLine = (history: string) => withHistoryLine(bextBody, historyLine(format, history));
  const bextLeads = chunks.includes(bextChunk) && chunks.indexOf(bextChunk) < chunks.indexOf(audio);
  function finishedBext(history: string | undefined): OutputChunk[] {
    const body = history ? withLine(history) : bextBody;
    const wanted = history || carried.bext || carried.codingHistory.length > 0;
    if (!bextLeads) return wanted ? [newChunk("bext", body)] : [];
    const filled = fillRoom(body, bextBody, withLine(LONGEST_ENDING.history ?? "").length, dialect);
    return wanted
      ? filled
      : [newChunk("JUNK", Buffer.alloc(lengthOf(filled, dialect) - dialect.headerBytes))];
  }

  const topByte = sameFormat ? source?.stored.pcm?.topByte : undefined;
  return {
    pcm: { ...format, bigEndian: false, unsigned: format.sampleFormat.bits === 8, topByte },
    needsMd5: chunks.some(({ id }) => id === "MD5 "),
    chunks({ history, md5 }) {
      // New audio keeps a plain 44-byte header, and any history goes last.
      return (chunks.includes(bextChunk) ? chunks : [...chunks, bextChunk]).flatMap((chunk) => {
        if (chunk.id === "MD5 ") return newChunk("MD5 ", Buffer.from(md5).reverse());
        return chunk === bextChunk ? finishedBext(history) : chunk;
      });
    },
  };
}

/** The audio's place is fixed before the history is known, so a `bext` chunk in front of it has a fixed room. */
function fillRoom(body: Buffer, original: Buffer, longest: number, dialect: Dialect): OutputChunk[] {
  if (longest === original.length) return [newChunk("bext", body)];
  const padded = (size: number) => size + paddingAfter(size, dialect);
  const room = padded(longest) + dialect.headerBytes;
  if (body !== original) return [newChunk("bext", Buffer.concat([body], room))];
  const filler = Buffer.alloc(room - padded(body.length) - dialect.headerBytes);
  return [newChunk("bext", body), newChunk("JUNK", filler)];
}

/** `INFO` has few names, and no encoding that readers agree on beyond ASCII. */
function needsId3([name, value]: [string, string]): boolean {
  return !infoId(name) || Buffer.byteLength(value) !== value.length;
}

function describe({ sampleRate, channels, sampleFormat }: Omit<PcmLayout, "bigEndian" | "unsigned">): string {
  return [sampleRate, channels, sampleFormat.kind, sampleFormat.bits, sampleFormat.validBits].join();
}
