/** The `fmt ` chunk: WAVEFORMAT, and WAVEFORMATEXTENSIBLE. */
import type { AudioFormat } from "../../../shared/contract/audio.ts";
import type { InputFile } from "../input-file.ts";
import { checkFormat } from "../limits.ts";
import { frameBytes, type PcmLayout } from "../pcm.ts";

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const SUBFORMAT_TAIL = Buffer.from("000000001000800000aa00389b71", "hex");

const LOSSY_CODECS: Record<number, string> = {
  0x02: "Microsoft ADPCM",
  0x06: "A-law",
  0x07: "mu-law",
  0x10: "OKI ADPCM",
  0x11: "IMA ADPCM",
  0x20: "Yamaha ADPCM",
  0x31: "GSM 6.10",
  0x45: "G.726 ADPCM",
  0x50: "MPEG audio (MP2)",
  0x55: "MP3",
  0xff: "AAC",
  0x161: "Windows Media Audio",
  0x2000: "AC-3",
  0x2001: "DTS",
};

export interface WaveFormat {
  pcm: PcmLayout;
  extensible: boolean;
  /** Which loudspeakers the channels are for; 0 if not stated. */
  channelMask: number;
}

export function parseFormatChunk(file: InputFile, body: Buffer, bigEndian: boolean): WaveFormat {
  if (body.length < 16)
    throw file.error("malformed", 'the header is damaged: its "fmt " chunk is too short.');
  const number = (at: number, bytes: number) => body[bigEndian ? "readUIntBE" : "readUIntLE"](at, bytes);
  const extensible = number(0, 2) === EXTENSIBLE && body.length >= 28;
  // Big-endian writers disagree on whether the GUID starts with one 32-bit field or two of 16.
  const codec = extensible ? number(24, 2) || number(26, 2) : number(0, 2);
  if (codec !== PCM && codec !== FLOAT) {
    const name = LOSSY_CODECS[codec];
    const what = name ? `${name}, a lossy format` : `compressed (WAV format 0x${codec.toString(16)})`;
    throw file.error("unsupported", `the audio is ${what}. Convert it to PCM first.`);
  }
  const [channels, sampleRate, blockAlign, statedBits] = [
    number(2, 2),
    number(4, 4),
    number(12, 2),
    number(14, 2),
  ];
  const leastBits = Math.ceil(statedBits / 8) * 8;
  const alignedBits = (blockAlign * 8) / channels;
  // The block alignment is the only sign of 24 bits stored in 32; otherwise it is more often wrong than right.
  const bits = statedBits === 0 || (leastBits === 24 && alignedBits === 32) ? alignedBits : leastBits;
  const kind = codec === FLOAT ? "float" : "int";
  const validBits =
    kind === "float" ? bits : Math.min(bits, (extensible && number(18, 2)) || statedBits || bits);
  const format: AudioFormat = { sampleRate, channels, sampleFormat: { kind, bits, validBits } };
  checkFormat(file.path, format);
  const pcm = { ...format, bigEndian, unsigned: bits === 8 };
  return { pcm, extensible, channelMask: extensible ? number(20, 4) : 0 };
}

/** The plain form wherever it says enough, because more programs read it. */
export function formatChunk(format: AudioFormat, channelMask: number): Buffer {
  const { kind, bits, validBits } = format.sampleFormat;
  const codec = kind === "float" ? FLOAT : PCM;
  const extensible = format.channels > 2 || validBits !== bits;
  const rate = Math.round(format.sampleRate);
  const body = Buffer.alloc(extensible ? 40 : kind === "float" ? 18 : 16);
  body.writeUInt16LE(extensible ? EXTENSIBLE : codec, 0);
  body.writeUInt16LE(format.channels, 2);
  body.writeUInt32LE(rate, 4);
  body.writeUInt32LE(rate * frameBytes(format), 8);
  body.writeUInt16LE(frameBytes(format), 12);
  body.writeUInt16LE(bits, 14);
  if (extensible) {
    body.writeUInt16LE(22, 16);
    body.writeUInt16LE(validBits, 18);
    body.writeUInt32LE(channelMask, 20);
    body.writeUInt16LE(codec, 24);
    SUBFORMAT_TAIL.copy(body, 26);
  }
  return body;
}
