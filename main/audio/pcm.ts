/**
 * Interleaved PCM bytes to and from channels of doubles. Integers are scaled by their whole container, so
 * stray bits below the valid ones survive. The typed arrays assume a little-endian machine, as Electron does.
 */
import type { AudioFormat } from "../../shared/contract/audio.ts";
import { MAX_CHANNELS } from "./limits.ts";

export interface PcmLayout extends AudioFormat {
  bigEndian: boolean;
  /** 8-bit WAV samples are offset by 128. */
  unsigned: boolean;
  /** ALSA's S24_LE keeps 24 bits at the bottom of 32; this says what fills the byte above them. */
  topByte?: "zero" | "sign";
}

/** Integers pass through a buffer small enough for the processor's cache. */
const CACHED_FRAMES = 2048;
const cachedWords = new Int32Array(CACHED_FRAMES * MAX_CHANNELS);

export function frameBytes({ channels, sampleFormat }: AudioFormat): number {
  return (channels * sampleFormat.bits) / 8;
}

/** Rounds to integers of `bits` bits, clamping what is out of range. NaN becomes 0. */
export function quantise(samples: Float64Array, bits: number, out: Int32Array, at = 0, stride = 1): void {
  const scale = 2 ** (bits - 1);
  const largest = scale - 1;
  for (let i = 0; i < samples.length; i++, at += stride) {
    const value = Math.floor(samples[i] * scale + 0.5);
    out[at] = value > largest ? largest : value < -scale ? -scale : value;
  }
}

/** `bytes` must be aligned, and is changed. */
export function decodePcm(bytes: Buffer, layout: PcmLayout, channels: Float64Array[]): void {
  const { kind, bits } = layout.sampleFormat;
  if (layout.bigEndian) swapBytes(bytes, bits);
  if (layout.unsigned) flipSignBits(bytes);
  const decode = kind === "float" ? FLOAT_DECODERS[bits] : INTEGER_DECODERS[bits];
  if (layout.topByte) {
    const words = wordsOf(bytes);
    for (let i = 0; i < words.length; i++) words[i] <<= 8;
  }
  channels.forEach((samples, channel) => decode(bytes, channel, channels.length, samples));
}

/** Gives the part of `room`, which must be aligned, that the samples fill. */
export function encodePcm(channels: Float64Array[], layout: PcmLayout, room: Buffer): Buffer {
  const { kind, bits } = layout.sampleFormat;
  const stride = channels.length;
  const bytes = room.subarray(0, channels[0].length * frameBytes(layout));
  if (kind === "float") {
    const encode = bits === 32 ? encodeFloat32 : encodeFloat64;
    channels.forEach((samples, channel) => encode(bytes, channel, stride, samples));
  } else {
    for (let done = 0; done < channels[0].length; done += CACHED_FRAMES) {
      const piece = channels.map((samples) => samples.subarray(done, done + CACHED_FRAMES));
      const words = cachedWords.subarray(0, piece[0].length * stride);
      piece.forEach((samples, at) => quantise(samples, layout.topByte ? 24 : bits, words, at, stride));
      if (layout.topByte === "zero") for (let i = 0; i < words.length; i++) words[i] &= 0xffffff;
      packIntegers(words, bits, bytes.subarray(done * frameBytes(layout)));
    }
  }
  if (layout.unsigned) flipSignBits(bytes);
  if (layout.bigEndian) swapBytes(bytes, bits);
  return bytes;
}

/** Signed little-endian integers of 8, 16, 24 or 32 bits. Gives the part of the aligned `room` that they fill. */
export function packIntegers(words: Int32Array, bits: number, room: Buffer): Buffer {
  const bytes = room.subarray(0, (words.length * bits) / 8);
  if (bits === 8) bytes.set(words);
  else if (bits === 16) new Int16Array(bytes.buffer, bytes.byteOffset, words.length).set(words);
  else if (bits === 32) wordsOf(bytes).set(words);
  else pack24(words, bytes);
  return bytes;
}

/** Four samples make three words. */
function pack24(words: Int32Array, bytes: Buffer): void {
  const whole = words.length & ~3;
  const packed = new Int32Array(bytes.buffer, bytes.byteOffset, (whole / 4) * 3);
  for (let i = 0, at = 0; i < whole; i += 4, at += 3) {
    const second = words[i + 1];
    const third = words[i + 2];
    packed[at] = (words[i] & 0xffffff) | (second << 24);
    packed[at + 1] = ((second >> 8) & 0xffff) | (third << 16);
    packed[at + 2] = ((third >> 16) & 0xff) | (words[i + 3] << 8);
  }
  for (let i = whole; i < words.length; i++) bytes.writeIntLE(words[i], i * 3, 3);
}

type Decoder = (bytes: Buffer, at: number, stride: number, samples: Float64Array) => void;

const INTEGER_DECODERS: Record<number, Decoder> = {
  8(bytes, at, stride, samples) {
    for (let i = 0; i < samples.length; i++, at += stride) samples[i] = (bytes[at] << 24) * 2 ** -31;
  },
  16(bytes, at, stride, samples) {
    const values = new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
    for (let i = 0; i < samples.length; i++, at += stride) samples[i] = values[at] * 2 ** -15;
  },
  24(bytes, first, stride, samples) {
    // One load takes a sample with the byte before it, which the first sample may not have.
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [count, step] = [samples.length, stride * 3];
    if (count > 0) samples[0] = bytes.readIntLE(first * 3, 3) * 2 ** -23;
    for (let i = 1, at = first * 3 + step - 1; i < count; i++, at += step) {
      samples[i] = (view.getInt32(at, true) >> 8) * 2 ** -23;
    }
  },
  32(bytes, at, stride, samples) {
    const values = wordsOf(bytes);
    for (let i = 0; i < samples.length; i++, at += stride) samples[i] = values[at] * 2 ** -31;
  },
};

// Floats move as bit patterns wherever arithmetic might change a NaN's payload.
const FLOAT_DECODERS: Record<number, Decoder> = {
  32(bytes, at, stride, samples) {
    const values = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    const [from, to] = [wordsOf(bytes), wordsOf(samples)];
    for (let i = 0; i < samples.length; i++, at += stride) {
      if (Number.isNaN(values[at])) {
        to[2 * i] = from[at] << 29;
        to[2 * i + 1] = (from[at] & 0x80000000) | 0x7ff00000 | ((from[at] & 0x7fffff) >> 3);
      } else samples[i] = values[at];
    }
  },
  64(bytes, at, stride, samples) {
    copyDoubles(wordsOf(bytes), at, stride, wordsOf(samples), 0, 1, samples.length);
  },
};

function encodeFloat32(bytes: Buffer, at: number, stride: number, samples: Float64Array): void {
  const values = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const [from, to] = [wordsOf(samples), wordsOf(bytes)];
  for (let i = 0; i < samples.length; i++, at += stride) {
    if (Number.isNaN(samples[i])) {
      const payload = ((from[2 * i + 1] & 0xfffff) << 3) | (from[2 * i] >>> 29);
      to[at] = (from[2 * i + 1] & 0x80000000) | 0x7f800000 | (payload || 0x400000);
    } else values[at] = samples[i];
  }
}

function encodeFloat64(bytes: Buffer, at: number, stride: number, samples: Float64Array): void {
  copyDoubles(wordsOf(samples), 0, 1, wordsOf(bytes), at, stride, samples.length);
}

function copyDoubles(
  from: Int32Array,
  fromAt: number,
  fromStride: number,
  to: Int32Array,
  toAt: number,
  toStride: number,
  count: number,
): void {
  for (let i = 0; i < count; i++, fromAt += fromStride, toAt += toStride) {
    to[2 * toAt] = from[2 * fromAt];
    to[2 * toAt + 1] = from[2 * fromAt + 1];
  }
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

function flipSignBits(bytes: Buffer): void {
  for (let i = 0; i < bytes.length; i++) bytes[i] ^= 0x80;
}

function swapBytes(bytes: Buffer, bits: number): void {
  if (bits === 16) bytes.swap16();
  else if (bits === 32) bytes.swap32();
  else if (bits === 64) bytes.swap64();
  else if (bits === 24) {
    for (let i = 0; i < bytes.length; i += 3) {
      const first = bytes[i];
      bytes[i] = bytes[i + 2];
      bytes[i + 2] = first;
    }
  }
}
