/**
 * Interleaved PCM bytes to and from channels of doubles. Integers are scaled by their whole container, so
 * stray bits below the valid ones survive. The typed arrays assume a little-endian machine, as Electron does.
 */
import type { AudioFormat } from "../../shared/contract/audio.ts";
import { decodeIntegers, encodeIntegers } from "./integers.ts";

export interface PcmLayout extends AudioFormat {
  bigEndian: boolean;
  /** 8-bit WAV samples are offset by 128. */
  unsigned: boolean;
  /** ALSA's S24_LE keeps 24 bits at the bottom of 32; this says what fills the byte above them. */
  topByte?: "zero" | "sign";
}

export function frameBytes({ channels, sampleFormat }: AudioFormat): number {
  return (channels * sampleFormat.bits) / 8;
}

/** `bytes` must be aligned, and is changed. */
export function decodePcm(bytes: Buffer, layout: PcmLayout, channels: Float64Array[]): void {
  const { kind, bits } = layout.sampleFormat;
  if (layout.bigEndian) swapBytes(bytes, bits);
  if (layout.unsigned) flipSignBits(bytes);
  if (layout.topByte) {
    const words = wordsOf(bytes);
    for (let i = 0; i < words.length; i++) words[i] <<= 8;
  }
  if (kind === "int") decodeIntegers(bytes, bits / 8, channels);
  else channels.forEach((samples, channel) => FLOAT_DECODERS[bits](bytes, channel, channels.length, samples));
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
    encodeIntegers(channels, layout.topByte ? 24 : bits, bits / 8, bytes);
    if (layout.topByte === "zero") for (let i = 3; i < bytes.length; i += 4) bytes[i] = 0;
  }
  if (layout.unsigned) flipSignBits(bytes);
  if (layout.bigEndian) swapBytes(bytes, bits);
  return bytes;
}

type Decoder = (bytes: Buffer, at: number, stride: number, samples: Float64Array) => void;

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
