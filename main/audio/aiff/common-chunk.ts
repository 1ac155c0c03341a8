/** The `COMM` chunk of AIFF and AIFF-C. */
import type { AudioFormat, SampleFormat } from "../../../shared/contract/audio.ts";
import type { InputFile } from "../input-file.ts";
import { checkFormat } from "../limits.ts";
import type { PcmLayout } from "../pcm.ts";

type Encoding = Partial<Pick<PcmLayout, "bigEndian" | "unsigned"> & Pick<SampleFormat, "kind" | "bits">>;

const ENCODINGS = new Map<string, Encoding>([
  ["none", {}],
  ["twos", {}],
  ["sowt", { bigEndian: false }],
  ["raw ", { bits: 8, unsigned: true }],
  ["in24", { bits: 24 }],
  ["in32", { bits: 32 }],
  ["42ni", { bits: 24, bigEndian: false }],
  ["23ni", { bits: 32, bigEndian: false }],
  ["fl32", { bits: 32, kind: "float" }],
  ["fl64", { bits: 64, kind: "float" }],
]);
const LOSSY_CODECS = new Map([
  ["ulaw", "mu-law"],
  ["alaw", "A-law"],
  ["ima4", "IMA ADPCM"],
  ["mac3", "MACE"],
  ["mac6", "MACE"],
  ["gsm ", "GSM 6.10"],
]);
const EXPONENT_BIAS = 16383;

export function parseCommonChunk(
  file: InputFile,
  body: Buffer,
  aifc: boolean,
): { pcm: PcmLayout; frames: number } {
  if (body.length < 18)
    throw file.error("malformed", 'the header is damaged: its "COMM" chunk is too short.');
  const type = aifc && body.length >= 22 ? body.toString("latin1", 18, 22) : "NONE";
  const encoding = ENCODINGS.get(type.toLowerCase());
  if (!encoding) {
    const name = LOSSY_CODECS.get(type.toLowerCase());
    const what = name ? `${name}, a lossy format` : `compressed (AIFF-C type ${JSON.stringify(type)})`;
    throw file.error("unsupported", `the audio is ${what}. Convert it to PCM first.`);
  }
  const validBits = encoding.bits ?? body.readUInt16BE(6);
  const { kind = "int", bits = Math.ceil(validBits / 8) * 8, bigEndian = true, unsigned = false } = encoding;
  // An 80-bit float: sign and exponent, then a mantissa whose first bit is worth 1.
  const sampleRate = Number(body.readBigUInt64BE(10)) * 2 ** (body.readInt16BE(8) - EXPONENT_BIAS - 63);
  const pcm = {
    sampleRate,
    channels: body.readUInt16BE(0),
    sampleFormat: { kind, bits, validBits },
    bigEndian,
    unsigned,
  };
  checkFormat(file.path, pcm);
  return { pcm, frames: body.readUInt32BE(2) };
}

export function commonChunk(
  { sampleRate, channels, sampleFormat }: AudioFormat,
  frames: number,
  aifc: boolean,
): Buffer {
  const { kind, bits, validBits } = sampleFormat;
  const body = Buffer.alloc(18);
  body.writeUInt16BE(channels, 0);
  body.writeUInt32BE(frames, 2);
  // The sample size also gives the bytes that a sample takes.
  body.writeUInt16BE(validBits > bits - 8 ? validBits : bits, 6);
  const exponent = 31 - Math.clz32(sampleRate);
  body.writeUInt16BE(exponent + EXPONENT_BIAS, 8);
  body.writeBigUInt64BE(BigInt(sampleRate * 2 ** (63 - exponent)), 10);
  if (!aifc) return body;
  const [type, name] =
    kind === "float" ? [`fl${bits}`, `${bits}-bit floating point`] : ["NONE", "not compressed"];
  return Buffer.concat([body, Buffer.from(type), pascalString(name)]);
}

/** A count and at most 255 bytes of whole characters, padded to an even length. */
export function pascalString(text: string): Buffer {
  const bytes = Buffer.alloc(256);
  bytes[0] = bytes.write(text, 1);
  return bytes.subarray(0, (bytes[0] + 2) & ~1);
}
