/** The header of a FLAC frame (RFC 9639, section 9.1). Here a frame is FLAC's: a block of samples. */
import type { StreamInfo } from "./stream-info.ts";

export interface FrameHeader {
  bytes: number;
  /** Counts frames, or samples where their size varies. */
  number: number;
  variable: boolean;
  /** Samples of each channel. */
  size: number;
  /** Below 8, one less than the channels; otherwise a way to code a stereo pair. */
  assignment: number;
}

export const LONGEST_HEADER = 16;
/** By code. 0 is reserved, or stands for a value that is given elsewhere. */
const SIZES = [0, 192, 576, 1152, 2304, 4608, 0, 0, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
const RATES = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];
const WIDTHS = [0, 8, 12, 0, 16, 20, 24, 32];
/** The codes after those of `RATES` announce a field of so many bytes, in a unit of so many hertz. */
const RATE_FIELDS = [
  { bytes: 1, unit: 1000 },
  { bytes: 2, unit: 1 },
  { bytes: 2, unit: 10 },
];

/** Undefined unless a whole, intact header of this stream's format lies at `start`. */
export function parseFrameHeader(bytes: Buffer, start: number, stream: StreamInfo): FrameHeader | undefined {
  if (start + 6 > bytes.length || bytes[start] !== 0xff || bytes[start + 1] >> 1 !== 0x7c) return undefined;
  const [sizeCode, rateCode] = [bytes[start + 2] >> 4, bytes[start + 2] & 15];
  const [assignment, widthCode] = [bytes[start + 3] >> 4, (bytes[start + 3] >> 1) & 7];
  if (assignment > 10 || (assignment < 8 ? assignment + 1 : 2) !== stream.channels) return undefined;
  if (sizeCode === 0 || rateCode === 15 || (widthCode > 0 && WIDTHS[widthCode] !== stream.bits))
    return undefined;

  let at = start + 4;
  const field = (length: number) =>
    at + length > bytes.length ? NaN : bytes.readUIntBE((at += length) - length, length);
  // The number is coded as UTF-8 codes a character, with up to 36 bits.
  const ones = Math.clz32(~(bytes[at] << 24));
  if (ones === 1 || ones > 7) return undefined;
  let number = bytes[at++] & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = number * 64 + (bytes[at++] & 63);
  const size = SIZES[sizeCode] || field(sizeCode - 5) + 1;
  const rateField = RATE_FIELDS[rateCode - RATES.length];
  const rate = rateField ? field(rateField.bytes) * rateField.unit : RATES[rateCode] || stream.sampleRate;
  if (!size || rate !== stream.sampleRate || crc8(bytes.subarray(start, at)) !== bytes[at]) return undefined;
  return { bytes: at + 1 - start, number, variable: (bytes[start + 1] & 1) === 1, size, assignment };
}

/** For a stream whose frames, but for the last, have one size. */
export function frameHeader(stream: StreamInfo, number: number, size: number, assignment: number): number[] {
  const { sampleRate, bits } = stream;
  const bigEndian = (value: number, bytes: number) => [value >> 8, value & 255].slice(2 - bytes);
  const sizeCode = SIZES.includes(size) ? SIZES.indexOf(size) : 7;
  const field = RATE_FIELDS.findIndex(
    ({ bytes, unit }) => sampleRate % unit === 0 && sampleRate / unit < 256 ** bytes,
  );
  const rateCode = RATES.includes(sampleRate)
    ? RATES.indexOf(sampleRate)
    : field < 0
      ? 0
      : RATES.length + field;
  const rateField = RATE_FIELDS[rateCode - RATES.length];
  const header = [
    ...[0xff, 0xf8, (sizeCode << 4) | rateCode, (assignment << 4) | (Math.max(0, WIDTHS.indexOf(bits)) << 1)],
    ...codedNumber(number),
    ...(sizeCode === 7 ? bigEndian(size - 1, 2) : []),
    ...(rateField ? bigEndian(sampleRate / rateField.unit, rateField.bytes) : []),
  ];
  return [...header, crc8(header)];
}

function codedNumber(number: number): number[] {
  if (number < 0x80) return [number];
  const tail: number[] = [];
  for (; number >= 0x40 >> tail.length; number >>= 6) tail.unshift(0x80 | (number & 63));
  return [((0xff80 >> tail.length) & 255) | number, ...tail];
}

/** x⁸ + x² + x + 1. */
function crc8(bytes: Iterable<number>): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? 0x107 : 0);
  }
  return crc;
}
