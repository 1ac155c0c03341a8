/** The MD5 of a FLAC stream's samples (RFC 9639, section 8.2), taken from runs as they are decoded. */
import { createHash } from "node:crypto";
import { packIntegers } from "../integers.ts";

const PIECE_SAMPLES = 2 ** 13;

export class SampleDigest {
  /** How many of each channel have been taken in. */
  samples = 0;
  readonly #md5 = createHash("md5");
  readonly #width: number;
  readonly #words: Int32Array;
  readonly #packed: Buffer;

  constructor({ bits, channels }: { bits: number; channels: number }) {
    this.#width = Math.ceil(bits / 8);
    this.#words = new Int32Array(PIECE_SAMPLES * channels);
    this.#packed = Buffer.allocUnsafeSlow(this.#words.byteLength);
  }

  /** Takes whatever part of a run comes next. A run that lies elsewhere is ignored. */
  add(start: number, channels: Int32Array[]): void {
    while (start <= this.samples && this.samples < start + channels[0].length) {
      const from = this.samples - start;
      const count = Math.min(PIECE_SAMPLES, channels[0].length - from);
      const words = this.#words.subarray(0, count * channels.length);
      channels.forEach((samples, i) =>
        interleave(samples.subarray(from, from + count), words, i, channels.length),
      );
      this.#md5.update(packIntegers(words, this.#width, this.#packed));
      this.samples += count;
    }
  }

  finish(): Buffer {
    return this.#md5.digest();
  }
}

function interleave(samples: Int32Array, words: Int32Array, at: number, stride: number): void {
  for (let i = 0; i < samples.length; i++, at += stride) words[at] = samples[i];
}
