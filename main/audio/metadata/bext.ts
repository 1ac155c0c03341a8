/** The Broadcast Wave `bext` chunk (EBU Tech 3285) and its coding history (EBU R 98). */
import type { AudioFormat, AudioMetadata, Bext, BextFields } from "../../../shared/contract/audio.ts";
import type { Loudness } from "../../../shared/contract/finish.ts";
import { MAX_HISTORY_LINES } from "../limits.ts";
import { decodeText } from "./text.ts";

const TEXT_FIELDS = [
  ["description", 0, 256],
  ["originator", 256, 32],
  ["originatorReference", 288, 32],
  ["originationDate", 320, 10],
  ["originationTime", 330, 8],
] as const;
const TIME_REFERENCE = 338;
const VERSION = 346;
const UMID = 348;
const LOUDNESS = 412;
const RESERVED = 422;
const HISTORY = 602;
const LOUDNESS_FIELDS = ["integrated", "range", "maxTruePeak", "maxMomentary", "maxShortTerm"] as const;
const UNSET = 0x7fff;

export const EMPTY_BEXT: BextFields = {
  description: "",
  originator: "",
  originatorReference: "",
  originationDate: "",
  originationTime: "",
  timeReference: 0,
};

export function parseBext(chunk: Buffer): Pick<AudioMetadata, "bext" | "codingHistory"> {
  const body = atFullLength(chunk);
  const version = body.readUInt16LE(VERSION);
  const bext: Bext = { ...EMPTY_BEXT, timeReference: Number(body.readBigUInt64LE(TIME_REFERENCE)), version };
  for (const [name, at, length] of TEXT_FIELDS) bext[name] = decodeText(body.subarray(at, at + length));
  const umid = body.toString("hex", UMID, LOUDNESS).replace(/0{64}$/, "");
  if (version >= 1 && /[^0]/.test(umid)) bext.umid = umid;
  const loudness = LOUDNESS_FIELDS.map((name, i) => [name, body.readInt16LE(LOUDNESS + 2 * i)] as const);
  if (version >= 2 && loudness.some(([, value]) => value !== 0 && value !== UNSET)) {
    const set = loudness.filter(([, value]) => value !== UNSET);
    bext.loudness = Object.fromEntries(set.map(([name, value]) => [name, value / 100]));
  }
  return { bext, codingHistory: historyLines(decodeText(body.subarray(HISTORY))) };
}

export function historyLines(text: string): string[] {
  return text.split(/[\r\n]+/, MAX_HISTORY_LINES).filter((line) => line.trim() !== "");
}

export function bextFromRifx(chunk: Buffer): Buffer {
  const body = atFullLength(chunk);
  body.subarray(TIME_REFERENCE, VERSION).swap32();
  body.subarray(VERSION, UMID).swap16();
  body.subarray(LOUDNESS, RESERVED).swap16();
  return body;
}

export function newBext(codingHistory: string[]): Buffer {
  const body = Buffer.alloc(HISTORY);
  body.writeUInt16LE(1, VERSION);
  return Buffer.concat([body, Buffer.from(codingHistory.map((line) => `${line}\r\n`).join(""))]);
}

/** Every byte outside the given fields stays as it was. */
export function withFields(chunk: Buffer, fields: Partial<Bext>, warnings: string[]): Buffer {
  if (Object.keys(fields).length === 0) return chunk;
  const body = atFullLength(chunk);
  for (const [name, at, length] of TEXT_FIELDS) {
    const text = fields[name];
    if (text === undefined) continue;
    body.fill(0, at, at + length).write(text, at, length);
    if (Buffer.byteLength(text) > length) warnings.push(`The bext ${name} was cut to ${length} bytes.`);
  }
  const { timeReference, umid } = fields;
  if (timeReference !== undefined) {
    body.writeBigUInt64LE(BigInt.asUintN(64, BigInt(Math.round(timeReference))), TIME_REFERENCE);
  }
  if (umid !== undefined) body.fill(0, UMID, LOUDNESS).write(umid, UMID, LOUDNESS - UMID, "hex");
  if (fields.loudness) writeLoudness(body, fields.loudness);
  return body;
}

/** In hundredths, within the range that EBU Tech 3285 allows. They exist from version 2. */
function writeLoudness(body: Buffer, loudness: Loudness): void {
  body.writeUInt16LE(Math.max(2, body.readUInt16LE(VERSION)), VERSION);
  LOUDNESS_FIELDS.forEach((name, i) => {
    const value = loudness[name] ?? NaN;
    body.writeInt16LE(Math.abs(value) <= 99.99 ? Math.round(100 * value) : UNSET, LOUDNESS + 2 * i);
  });
}

/** Uses the NULs that follow the history before it lengthens the chunk. */
export function withHistoryLine(chunk: Buffer, line: string): Buffer {
  const body = atFullLength(chunk);
  const nul = body.indexOf(0, HISTORY);
  const end = nul < 0 ? body.length : nul;
  const open = end > HISTORY && body[end - 1] !== 0x0a;
  const added = Buffer.from(`${open ? "\r\n" : ""}${line}\r\n`);
  const length = Math.max(body.length, end + added.length);
  return Buffer.concat([body.subarray(0, end), added], length + (length % 2));
}

/** The line is ASCII, and commas part its fields, so the text can hold none. */
export function historyLine({ sampleRate, channels, sampleFormat }: AudioFormat, text: string): string {
  const mode = ["mono", "stereo"][channels - 1] ?? "multitrack";
  const plain = text
    .replaceAll(",", ";")
    .replace(/\s/g, " ")
    .replace(/[^ -~]/g, "?");
  return `A=PCM,F=${Math.round(sampleRate)},W=${sampleFormat.validBits},M=${mode},T=${plain}`;
}

/** A copy, long enough to hold every fixed field. */
function atFullLength(chunk: Buffer): Buffer {
  return Buffer.concat([chunk], Math.max(HISTORY, chunk.length));
}
