/** Interleaved, signed, little-endian integers of `width` bytes, to and from channels of doubles. */
import { scratch, withKernels } from "../../shared/engine/kernels/kernels.ts";

/** Samples pass through the kernels' memory in pieces small enough for the processor's cache. */
const CACHED_FRAMES = 2048;

export function decodeIntegers(bytes: Uint8Array, width: number, channels: Float64Array[]): void {
  withKernels((kernels) => {
    const step = width * channels.length;
    const [stored, samples] = [
      scratch(Uint8Array, CACHED_FRAMES * step),
      scratch(Float64Array, CACHED_FRAMES),
    ];
    for (let done = 0; done < channels[0].length; done += CACHED_FRAMES) {
      const count = Math.min(CACHED_FRAMES, channels[0].length - done);
      stored.set(bytes.subarray(done * step, (done + count) * step));
      for (let i = 0; i < channels.length; i++) {
        kernels.readIntegers(samples.byteOffset, count, stored.byteOffset + i * width, step, width);
        channels[i].set(count < CACHED_FRAMES ? samples.subarray(0, count) : samples, done);
      }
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
  withKernels((kernels) => {
    const step = width * channels.length;
    const [stored, samples] = [
      scratch(Uint8Array, CACHED_FRAMES * step),
      scratch(Float64Array, CACHED_FRAMES),
    ];
    for (let done = 0; done < channels[0].length; done += CACHED_FRAMES) {
      const count = Math.min(CACHED_FRAMES, channels[0].length - done);
      for (let i = 0; i < channels.length; i++) {
        samples.set(channels[i].subarray(done, done + count));
        kernels.writeIntegers(samples.byteOffset, count, stored.byteOffset + i * width, step, width, bits);
      }
      bytes.set(count < CACHED_FRAMES ? stored.subarray(0, count * step) : stored, done * step);
    }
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
