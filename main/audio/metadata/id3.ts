/** The text of ID3v2.2 to 2.4 tags, which lead an MP3 file, and which WAV and AIFF files hold in a chunk. */
import { MAX_TAGS } from "../limits.ts";
import { addTag, decodeText, inverted, type Tags } from "./text.ts";

/** Frames by their ids in 2.3 or 2.4, then in 2.2. */
const FRAMES = {
  title: ["TIT2", "TT2"],
  subtitle: ["TIT3", "TT3"],
  artist: ["TPE1", "TP1"],
  albumartist: ["TPE2", "TP2"],
  conductor: ["TPE3", "TP3"],
  album: ["TALB", "TAL"],
  composer: ["TCOM", "TCM"],
  lyricist: ["TEXT", "TXT"],
  date: ["TDRC", "TYER", "TYE"],
  tracknumber: ["TRCK", "TRK"],
  discnumber: ["TPOS", "TPA"],
  genre: ["TCON", "TCO"],
  copyright: ["TCOP", "TCR"],
  organization: ["TPUB", "TPB"],
  isrc: ["TSRC", "TRC"],
  encodedby: ["TENC", "TEN"],
  encoder: ["TSSE", "TSS"],
  bpm: ["TBPM", "TBP"],
  comment: ["COMM", "COM"],
};
const NAMES = new Map(Object.entries(FRAMES).flatMap(([name, ids]) => ids.map((id) => [id, name] as const)));
const IDS = inverted(NAMES);

interface Frame {
  id: string;
  /** With its header. */
  bytes: Buffer;
  tag?: [name: string, value: string];
}

export interface Id3 {
  tags: Tags;
  /** Ids of the frames that are not plain text, such as pictures. */
  others: string[];
}

export function parseId3(body: Buffer): Id3 {
  const id3: Id3 = { tags: new Map(), others: [] };
  for (const { id, tag } of framesOf(body)) {
    if (tag) addTag(id3.tags, ...tag);
    else id3.others.push(id);
  }
  return id3;
}

/** A tag with `changes` laid over `existing`, whose other frames are kept. An empty value removes a tag. */
export function updateId3(existing: Buffer | undefined, changes: Tags, warnings: string[]): Buffer {
  let kept = existing ? framesOf(existing).filter(({ tag }) => !tag || !changes.has(tag[0])) : [];
  const version = existing?.[3] === 3 ? 3 : 4;
  if (existing?.[3] === 2) {
    const lost = kept.filter(({ tag }) => !tag).map(({ id }) => id);
    if (lost.length > 0) warnings.push(`These ID3v2.2 frames were not carried over: ${lost.join(", ")}.`);
    changes = new Map([...kept.flatMap(({ tag }) => (tag ? [tag] : [])), ...changes]);
    kept = [];
  }
  const added = [...changes].filter(([, value]) => value !== "").map((tag) => textFrame(...tag, version));
  return id3Tag([...kept.map(({ bytes }) => bytes), ...added], version);
}

/** Padded to `length` bytes, if that is given. */
export function id3Tag(frames: Buffer[], version: number, length?: number): Buffer {
  const body = Buffer.concat(frames, length && length - 10);
  return Buffer.concat([Buffer.from("ID3"), Buffer.of(version, 0, 0), sizeBytes(body.length, 7), body]);
}

export function textFrame(name: string, value: string, version: number): Buffer {
  // Version 2.3 has no UTF-8.
  const encode = (text: string) =>
    version === 4 ? Buffer.from(text) : Buffer.from(`\ufeff${text}`, "utf16le");
  const id = name === "date" && version === 3 ? "TYER" : (IDS.get(name) ?? "TXXX");
  const lead = id === "COMM" ? [Buffer.from("und"), encode("\0")] : [];
  if (id === "TXXX") lead.push(encode(`${name.toUpperCase()}\0`));
  return id3Frame(id, [Buffer.of(version === 4 ? 3 : 1), ...lead, encode(value)], version);
}

export function id3Frame(id: string, parts: Buffer[], version: number): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([
    Buffer.from(id),
    sizeBytes(body.length, version === 4 ? 7 : 8),
    Buffer.alloc(2),
    body,
  ]);
}

function framesOf(tag: Buffer): Frame[] {
  if (tag.length < 14 || tag.toString("latin1", 0, 3) !== "ID3" || tag[3] < 2 || tag[3] > 4) return [];
  const [version, flags] = [tag[3], tag[5]];
  let bytes = tag.subarray(10, 10 + sizeOf(tag.subarray(6, 10), 7));
  if (version < 4 && flags & 0x80) bytes = resynchronise(bytes);
  const [idLength, headerLength] = version === 2 ? [3, 6] : [4, 10];
  const bitsPerByte = version === 4 ? 7 : 8;
  const extendedHeader = sizeOf(bytes.subarray(0, 4), bitsPerByte) + (version === 3 ? 4 : 0);
  const frames: Frame[] = [];
  for (let at = flags & 0x40 ? extendedHeader : 0; frames.length < MAX_TAGS;) {
    const id = bytes.toString("latin1", at, at + idLength);
    const end = at + headerLength + sizeOf(bytes.subarray(at + idLength, at + 2 * idLength), bitsPerByte);
    if (end > bytes.length || !/^[A-Z0-9]{3,4}$/.test(id)) break;
    const body = plainBody(
      bytes.subarray(at + headerLength, end),
      version,
      version === 2 ? 0 : bytes[at + 9],
    );
    frames.push({ id, bytes: bytes.subarray(at, end), tag: body && tagOf(id, body) });
    at = end;
  }
  return frames;
}

/** Undefined if the frame is compressed, encrypted or grouped. */
function plainBody(body: Buffer, version: number, flags: number): Buffer | undefined {
  if (flags & (version === 4 ? 0x4c : 0xe0)) return undefined;
  if (version < 4) return body;
  return (flags & 2 ? resynchronise(body) : body).subarray(flags & 1 ? 4 : 0);
}

function tagOf(id: string, body: Buffer): Frame["tag"] {
  const name = NAMES.get(id);
  if (!name && id !== "TXXX" && id !== "TXX") return undefined;
  const strings = stringsOf(body.subarray(name === "comment" ? 4 : 1), body[0]);
  // A described comment, such as "iTunNORM", is some program's own field.
  const description = !name || name === "comment" ? strings.shift()?.toLowerCase() : undefined;
  return [description || (name ?? ""), strings.filter(Boolean).join("; ")];
}

function stringsOf(bytes: Buffer, encoding: number): string[] {
  if (encoding !== 1 && encoding !== 2) {
    return bytes
      .toString("latin1")
      .split("\0", MAX_TAGS)
      .map((text) => decodeText(Buffer.from(text, "latin1")));
  }
  const strings = bytes.toString("utf16le").split("\0", MAX_TAGS);
  return strings.map((text) => {
    const bigEndian = encoding === 2 || text.startsWith("\ufffe");
    return (bigEndian ? Buffer.from(text, "utf16le").swap16().toString("utf16le") : text).replace(
      /^\ufeff/,
      "",
    );
  });
}

function resynchronise(bytes: Buffer): Buffer {
  return Buffer.from(bytes.filter((byte, at) => byte !== 0 || bytes[at - 1] !== 0xff));
}

/** Most sizes keep to 7 bits a byte, so that they never look like an MP3 frame. */
export function sizeOf(bytes: Buffer, bitsPerByte: number): number {
  return bytes.reduce((size, byte) => size * 2 ** bitsPerByte + (byte % 2 ** bitsPerByte), 0);
}

function sizeBytes(size: number, bitsPerByte: number): Buffer {
  return Buffer.from([3, 2, 1, 0].map((place) => (size >>> (place * bitsPerByte)) % 2 ** bitsPerByte));
}
