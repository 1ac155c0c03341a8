/** Interleaved, signed, little-endian integers of `width` bytes, to and from channels of doubles. */
import { type AudioKernels, scratch, withAudioKernels } from "./kernels/kernels.ts";

/** Samples pass through the kernels' memory in pieces small enough for the processor's cache. */
const CACHED_FRAMES = 4096;

/** A sample of any width is read as four bytes. */
const READ_AHEAD = 3;

type Converter = (kernels: AudioKernels, first: number, stored: Uint8Array, samples: Float64Array) => void;

/** Gives each piece its first frame, and room for its bytes and for one channel's samples. */
function inPieces(frames: number, step: number, convert: Converter): void {
  withAudioKernels((kernels) => {
    const stored = scratch(Uint8Array, CACHED_FRAMES * step + READ_AHEAD);
    const samples = scratch(Float64Array, CACHED_FRAMES);
    for (let first = 0; first < frames; first += CACHED_FRAMES) {
      const count = Math.min(CACHED_FRAMES, frames - first);
      convert(kernels, first, stored.subarray(0, count * step), samples.subarray(0, count));
    }
  });
}

export function decodeIntegers(bytes: Uint8Array, width: number, channels: Float64Array[]): void {
  const step = width * channels.length;
  inPieces(channels[0].length, step, (kernels, first, stored, samples) => {
    stored.set(bytes.subarray(first * step, first * step + stored.length));
    for (let i = 0; i < channels.length; i++) {
      kernels.readIntegers(samples.byteOffset, samples.length, stored.byteOffset + i * width, step, width);
      channels[i].set(samples, first);
    }
  });
}

/** Rounds to integers of `bits` bits, clamping what is out of range. NaN becomes 0. */
export function encodeIntegers(
  channels: Float64Array[],
  bits: number,
  width: number,
  bytes: Uint8Array,
): void {
  const step = width * channels.length;
  inPieces(channels[0].length, step, (kernels, first, stored, samples) => {
    for (let i = 0; i < channels.length; i++) {
      samples.set(channels[i].subarray(first, first + samples.length));
      kernels.writeIntegers(
        samples.byteOffset,
        samples.length,
        stored.byteOffset + i * width,
        step,
        width,
        bits,
      );
    }
    bytes.set(stored, first * step);
  });
}

/** Gives the part of the aligned `room` that the words fill. */
export function packIntegers(words: Int32Array, width: number, room: Buffer): Buffer {
  const bytes = room.subarray(0, words.length * width);
  if (width === 1) bytes.set(words);
  else if (width === 2) new Int16Array(bytes.buffer, bytes.byteOffset, words.length).set(words);
  else if (width === 4) new Int32Array(bytes.buffer, bytes.byteOffset, words.length).set(words);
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
