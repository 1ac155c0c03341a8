/**
 * Finds and decodes FLAC frames at any byte offset.
 *
 * The codec is Runout's own, from RFC 9639. libflacjs 5.6 wraps libFLAC 1.3.4, from before that library handled
 * 32-bit audio; @wasm-audio-decoders/flac gives 32-bit floats, which round such audio, and does not encode.
 */
import { scratch, withAudioKernels } from "../kernels/kernels.ts";
import type { InputFile } from "../input-file.ts";
import { type FrameHeader, LONGEST_HEADER, parseFrameHeader } from "./frame-header.ts";
import { type StreamInfo, verbatimBytes } from "./stream-info.ts";

/** Frames that follow one another in the file, decoded. */
export interface Run {
  offset: number;
  endOffset: number;
  first: FrameHeader;
  /** Integers at the stream's width. */
  channels: Int32Array[];
}

export type Failure = "cut short" | "damaged";

const LARGEST_BLOCK = 2 ** 16;
const MOST_FRAME_BYTES = 2 ** 24;
const SCAN_BYTES = 2 ** 16;
/** Audio looks like a header, checksum and all, once in gigabytes: this many in one search is damage. */
const MOST_FALSE_HEADERS = 32;
const KERNEL_CUT_SHORT = -1;

export class Frames {
  readonly file: InputFile;
  readonly stream: StreamInfo;
  /** Where the frames end, and any tags begin. */
  readonly end: number;

  constructor(file: InputFile, stream: StreamInfo, end: number) {
    this.file = file;
    this.stream = stream;
    this.end = end;
  }

  /** The frame at `offset`, and those that intactly continue it, until `samples` of each channel are decoded. */
  async runAt(offset: number, samples = 1): Promise<Run | Failure> {
    const room = this.end - offset;
    // Music takes about two thirds of its plain size. A run that ends early is simply followed by another.
    let length = verbatimBytes(this.stream, Math.max(this.stream.blockSize, samples * 0.7, 16));
    for (; ; length *= 4) {
      const run = decodeRun(
        await this.file.read(offset, Math.min(length, room)),
        offset,
        this.stream,
        samples,
      );
      if (run !== "cut short" || length >= room) return run;
      if (length >= MOST_FRAME_BYTES) return "damaged";
    }
  }

  /** The first intact frame that begins from `from` to before `to`. */
  firstIn(from: number, to: number): Promise<Run | undefined> {
    return this.#search(from, to, false);
  }

  lastIn(from: number, to: number): Promise<Run | undefined> {
    return this.#search(from, to, true);
  }

  async #search(from: number, to: number, backwards: boolean): Promise<Run | undefined> {
    let failures = 0;
    for (let done = 0; done < to - from; done += SCAN_BYTES) {
      const length = Math.min(SCAN_BYTES, to - from - done);
      const start = backwards ? to - done - length : from + done;
      const bytes = await this.file.read(start, length + LONGEST_HEADER);
      const candidates: number[] = [];
      for (let at = bytes.indexOf(0xff); at >= 0 && at < length; at = bytes.indexOf(0xff, at + 1)) {
        if (parseFrameHeader(bytes, at, this.stream)) candidates.push(start + at);
      }
      for (const offset of backwards ? candidates.reverse() : candidates) {
        const run = await this.runAt(offset);
        if (typeof run !== "string") return run;
        if (++failures < MOST_FALSE_HEADERS) continue;
        throw this.file.error(
          "malformed",
          `the audio is damaged in many FLAC frames near byte ${offset}. Use another copy.`,
        );
      }
    }
    return undefined;
  }
}

function decodeRun(bytes: Buffer, offset: number, stream: StreamInfo, samples: number): Run | Failure {
  const first = parseFrameHeader(bytes, 0, stream);
  if (!first) return bytes.length < LONGEST_HEADER ? "cut short" : "damaged";
  return withAudioKernels(({ decodeFlacFrame }) => {
    // The kernel reads eight bytes at a time.
    const padded = scratch(Uint8Array, bytes.length + 8);
    padded.set(bytes);
    const input = padded.byteOffset;
    const largest = Math.min(LARGEST_BLOCK, Math.max(first.size, stream.blockSize));
    const stride = samples + largest;
    const work = scratch(Float64Array, 2 * largest + 4).byteOffset;
    const out = scratch(Int32Array, stream.channels * stride);
    let [at, count] = [0, 0];
    for (let header: FrameHeader | undefined = first; header && header.size <= largest && count < samples;) {
      const { size, number, assignment }: FrameHeader = header;
      const to = out.byteOffset + 4 * count;
      const length = decodeFlacFrame(
        input + at,
        header.bytes,
        input + bytes.length,
        size,
        assignment,
        stream.bits,
        work,
        to,
        stride,
      );
      if (length < 0 && count === 0) return length === KERNEL_CUT_SHORT ? "cut short" : "damaged";
      if (length < 0) break;
      at += length;
      count += size;
      header = parseFrameHeader(bytes, at, stream);
      // Frames that are numbered one by one must be of one size, but for the last.
      const follows =
        header?.number === number + size || (header?.number === number + 1 && size === first.size);
      if (!follows) break;
    }
    const channels = Array.from({ length: stream.channels }, (_, i) =>
      out.slice(i * stride, i * stride + count),
    );
    return { offset, endOffset: offset + at, first, channels };
  });
}
