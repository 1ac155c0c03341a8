/** The silent first frame that gives a stream's length, and what to drop at each end: Xing's header with LAME's tag. */
import { crc16, type FrameCounter, HEADER_BYTES, type Mp3Frame, parseHeader } from "./frames.ts";

/** The samples that LAME puts before the first. A decoder adds its own 529. */
const ENCODER_DELAY = 576;
const PADDING_BIT = 2;
/** Offsets from the word "Info". */
const AT = {
  flags: 4,
  frames: 8,
  bytes: 12,
  seekTable: 16,
  quality: 116,
  encoder: 120,
  method: 129,
  kilobits: 140,
  gaps: 141,
  mode: 144,
  musicBytes: 148,
  musicCrc: 152,
  tagCrc: 154,
  end: 156,
};
const HAS_EVERY_FIELD = 0xf;
const CONSTANT_BIT_RATE = 1;
/** 100 - 10 V - q, for LAME's defaults. */
const QUALITY = 57;
const JOINT_STEREO = 3 << 2;
const RATE_CODES: Partial<Record<number, number>> = { 44_100: 1 << 6, 48_000: 2 << 6 };

/** The info frame is like the audio's first, without a byte of padding. */
export function infoFrameShape(firstHeader: Buffer): { header: Buffer; frame: Mp3Frame } {
  const header = Buffer.from(firstHeader);
  header[2] &= ~PADDING_BIT;
  const frame = parseHeader(header);
  if (!frame) throw new RangeError("The encoder gave no MP3 frame.");
  return { header, frame };
}

export function infoFrame(audio: FrameCounter, samples: number): Buffer {
  const { header, frame } = infoFrameShape(audio.firstHeader ?? Buffer.alloc(0));
  const bytes = Buffer.concat([header], frame.bytes);
  const start = HEADER_BYTES + frame.sideInfoBytes;
  const tag = bytes.subarray(start);
  const length = Math.min(frame.bytes + audio.bytes, 2 ** 32 - 1);
  const padding = audio.frames * frame.samples - ENCODER_DELAY - samples;
  tag.write("Info");
  tag.writeUInt32BE(HAS_EVERY_FIELD, AT.flags);
  tag.writeUInt32BE(audio.frames, AT.frames);
  tag.writeUInt32BE(length, AT.bytes);
  for (let percent = 0; percent < 100; percent++) tag[AT.seekTable + percent] = (256 * percent) / 100;
  tag.writeUInt32BE(QUALITY, AT.quality);
  tag.write("LAME3.100", AT.encoder);
  tag[AT.method] = CONSTANT_BIT_RATE;
  tag[AT.kilobits] = Math.min(frame.kilobits, 255);
  tag.writeUIntBE(ENCODER_DELAY * 2 ** 12 + padding, AT.gaps, 3);
  tag[AT.mode] = (frame.channels === 2 ? JOINT_STEREO : 0) | (RATE_CODES[frame.sampleRate] ?? 0);
  tag.writeUInt32BE(length, AT.musicBytes);
  tag.writeUInt16BE(audio.crc, AT.musicCrc);
  tag.writeUInt16BE(crc16(bytes.subarray(0, start + AT.tagCrc)), AT.tagCrc);
  return bytes;
}

/** What an info frame declares of the audio that follows it. Undefined if it is none, or is damaged. */
export function parseInfoFrame(
  bytes: Buffer,
): { frame: Mp3Frame; frames: number; samples: number; crc: number } | undefined {
  const frame = parseHeader(bytes);
  if (!frame) return undefined;
  const start = HEADER_BYTES + frame.sideInfoBytes;
  const tag = bytes.subarray(start);
  if (tag.length < AT.end || tag.toString("latin1", 0, 4) !== "Info") return undefined;
  if (tag.readUInt16BE(AT.tagCrc) !== crc16(bytes.subarray(0, start + AT.tagCrc))) return undefined;
  const [frames, gaps] = [tag.readUInt32BE(AT.frames), tag.readUIntBE(AT.gaps, 3)];
  const samples = frames * frame.samples - (gaps >> 12) - (gaps & 0xfff);
  return { frame, frames, samples, crc: tag.readUInt16BE(AT.musicCrc) };
}
