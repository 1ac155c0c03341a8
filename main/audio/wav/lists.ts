/** Tags in `LIST`/`INFO`, and markers in `cue ` with `LIST`/`adtl`. */
import type { Marker } from "../../../shared/contract/audio.ts";
import { newChunk, type OutputChunk } from "../chunks/chunk-encoder.ts";
import { type Dialect, RIFF, UNKNOWN_SIZE } from "../chunks/dialect.ts";
import { MAX_MARKERS } from "../limits.ts";
import { addTag, decodeText, inverted, type Tags } from "../metadata/text.ts";

/** Where two ids share a name, the first is written. */
const INFO_NAMES = new Map(
  Object.entries({
    INAM: "title",
    IART: "artist",
    IPRD: "album",
    ICRD: "date",
    ICMT: "comment",
    IGNR: "genre",
    ICOP: "copyright",
    ITRK: "tracknumber",
    IPRT: "tracknumber",
    ISFT: "encoder",
    IENG: "engineer",
    ITCH: "technician",
    IARL: "archival_location",
    ICMS: "commissioned",
    IKEY: "keywords",
    IMED: "medium",
    ISBJ: "subject",
    ISRC: "source",
    ISRF: "source_form",
    ILNG: "language",
  }),
);
const INFO_IDS = inverted(INFO_NAMES);
const POINT_BYTES = 24;

interface Entry {
  id: string;
  body: Buffer;
}

function* entriesOf(list: Buffer, dialect: Dialect): Generator<Entry> {
  for (let at = 4, count = 0; at + 8 <= list.length && count < 4 * MAX_MARKERS; count++) {
    const header = dialect.parseHeader(list.subarray(at, at + 8));
    if (!header) return;
    yield { id: header.id, body: list.subarray(at + 8, at + 8 + header.size) };
    at += 8 + header.size;
    // The pad byte may be missing, or be any byte that cannot begin an id.
    if (header.size % 2 === 1 && !/^(I[A-Z0-9]{3}|labl|note|ltxt)/.test(list.toString("latin1", at, at + 4)))
      at++;
  }
}

function listChunk(type: string, entries: Entry[]): OutputChunk {
  const parts = entries.flatMap(({ id, body }) => [
    RIFF.header(newChunk(id, body)),
    body,
    Buffer.alloc(body.length % 2),
  ]);
  return newChunk("LIST", Buffer.concat([Buffer.from(type), ...parts]));
}

export function parseInfo(list: Buffer, dialect: Dialect, tags: Tags): void {
  for (const { id, body } of entriesOf(list, dialect)) {
    addTag(tags, INFO_NAMES.get(id) ?? `riff_${id.trim().toLowerCase()}`, decodeText(body));
  }
}

export function infoId(name: string): string | undefined {
  return INFO_IDS.get(name) ?? /^riff_([a-z0-9]{4})$/.exec(name)?.[1].toUpperCase();
}

/** Holds those tags that have an `infoId`. */
export function infoChunks(tags: Tags): OutputChunk[] {
  const entries = [...tags].flatMap(([name, value]) => {
    const id = infoId(name);
    return id ? [{ id, body: Buffer.from(`${value}\0`) }] : [];
  });
  return entries.length > 0 ? [listChunk("INFO", entries)] : [];
}

export function cueCount(cue: Buffer, dialect: Dialect): number {
  return cue.length < 4 ? 0 : Math.min(word(cue, 0, dialect), Math.floor((cue.length - 4) / POINT_BYTES));
}

export function parseMarkers(cue: Buffer, lists: Buffer[], dialect: Dialect): Marker[] {
  const markers: Marker[] = [];
  const byId = new Map<number, Marker>();
  for (let i = 0, count = cueCount(cue, dialect); i < count; i++) {
    const at = 4 + i * POINT_BYTES;
    // Writers fill in the sample offset, the play-order position, or both.
    markers.push({
      position: word(cue, at + 20, dialect) || word(cue, at + 4, dialect),
      length: 0,
      name: "",
    });
    byId.set(word(cue, at, dialect), markers[i]);
  }
  for (const list of lists) {
    for (const { id, body } of entriesOf(list, dialect)) {
      const marker = body.length >= 4 && byId.get(word(body, 0, dialect));
      if (!marker) continue;
      if (id === "labl") marker.name = decodeText(body.subarray(4)) || marker.name;
      if (id === "note") marker.name ||= decodeText(body.subarray(4));
      if (id === "ltxt" && body.length >= 8) {
        marker.length = word(body, 4, dialect);
        marker.name ||= decodeText(body.subarray(20));
      }
    }
  }
  return markers.sort((a, b) => a.position - b.position);
}

export function markerChunks(all: Marker[], warnings: string[]): OutputChunk[] {
  const markers = all.filter(({ position, length }) => position + length <= UNKNOWN_SIZE);
  if (markers.length < all.length) warnings.push("Not carried over: markers past frame 4,294,967,295.");
  if (markers.length === 0) return [];
  const points = markers.flatMap(({ position }, i) => [
    words(i + 1, position),
    Buffer.from("data"),
    words(0, 0, position),
  ]);
  const entries = markers.flatMap(({ name, length }, i) => [
    ...(name ? [{ id: "labl", body: Buffer.concat([words(i + 1), Buffer.from(`${name}\0`)]) }] : []),
    ...(length ? [{ id: "ltxt", body: Buffer.concat([words(i + 1, length), Buffer.from("rgn ")], 20) }] : []),
  ]);
  const cue = newChunk("cue ", Buffer.concat([words(markers.length), ...points]));
  return entries.length > 0 ? [cue, listChunk("adtl", entries)] : [cue];
}

function word(bytes: Buffer, at: number, { bigEndian }: Dialect): number {
  return bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
}

export function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}
