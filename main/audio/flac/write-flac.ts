/** Writes FLAC: first the frames, at their final place, then the metadata in the room left for it. */
import { createHash } from "node:crypto";
import { RunoutError } from "../../../shared/errors.ts";
import type { AtomicFile } from "../../files/atomic-file.ts";
import { LONGEST_ENDING, newChunk, type OutputChunk, writeBody } from "../chunks/chunk-encoder.ts";
import type { Carried } from "../metadata/carried.ts";
import { encodeIntegers, packIntegers } from "../integers.ts";
import type { CreateAudioOptions, Encoder } from "../writer.ts";
import { BLOCK_HEADER_BYTES, blockHeader, MOST_BLOCK_BYTES } from "./blocks.ts";
import { encodeFrames } from "./encode-frames.ts";
import { flacMetadata } from "./flac-metadata.ts";
import { LEAST_BITS, type StreamInfo, streamInfoBlock } from "./stream-info.ts";

const MAGIC = "fLaC";
const BLOCK_SIZE = 4096;
const BATCH_BLOCKS = 16;
const SEEK_SECONDS = 10;
const MOST_SEEK_POINTS = 2 ** 14;
const SEEK_POINT_BYTES = 18;
/** So that a tagger need not rewrite the file. */
const PADDING_BYTES = 4096;

export async function flacEncoder(
  path: string,
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Promise<Encoder> {
  const { sampleRate, channels, sampleFormat } = options.format;
  if (sampleFormat.kind === "float") {
    const cause = `FLAC holds only integers, and this audio is ${sampleFormat.bits}-bit floating point`;
    throw new RunoutError("unsupported", `${path}: ${cause}. Write WAV or AIFF, which keep it exactly.`);
  }
  const metadata = flacMetadata(options, carried, warnings);
  if (metadata(LONGEST_ENDING.history)[0].size > MOST_BLOCK_BYTES) {
    throw new RunoutError("limit", `${path}: FLAC holds at most 16 MB of tags and markers. Write WAV.`);
  }
  const bits = await storedBits(carried.processed ? { ...options, source: undefined } : options, warnings);
  if (bits > 24) warnings.push(`Many programs cannot read FLAC of ${bits} bits. WAV is safer.`);
  const stream = {
    blockSize: BLOCK_SIZE,
    sampleRate: Math.round(sampleRate),
    channels,
    bits,
    samples: options.frames,
    md5: Buffer.alloc(16),
  };
  return new FlacEncoder(stream, metadata);
}

/** Some files have signal below the bits that they call valid, which a narrower stream would round away. */
async function storedBits(
  { format, frames, source, sourceStart = 0 }: CreateAudioOptions,
  warnings: string[],
): Promise<number> {
  const { bits, validBits } = format.sampleFormat;
  if (validBits < bits && source?.stored.pcm && source.info.sampleFormat.validBits === validBits) {
    const scale = 2 ** (validBits - 1);
    for (let done = 0; done < frames; done += 2 ** 16) {
      const channels = await source.read(sourceStart + done, Math.min(2 ** 16, frames - done));
      if (channels.every((samples) => samples.every((value) => Number.isInteger(value * scale)))) continue;
      warnings.push(`The source declares ${validBits} bits but uses more, so ${bits} were kept.`);
      return bits;
    }
  }
  return Math.max(validBits, LEAST_BITS);
}

class FlacEncoder implements Encoder {
  readonly #stream: StreamInfo;
  readonly #metadata: (history: string | undefined) => OutputChunk[];
  readonly #md5 = createHash("md5");
  readonly #batch: Int32Array;
  readonly #packed: Buffer;
  readonly #seekTable: Buffer;
  readonly #framesPerSeekPoint: number;
  readonly #audioStart: number;
  #batched = 0;
  #frames = 0;
  #audioBytes = 0;
  #leastFrameBytes = 0;
  #mostFrameBytes = 0;

  constructor(stream: StreamInfo, metadata: (history: string | undefined) => OutputChunk[]) {
    this.#stream = stream;
    this.#metadata = metadata;
    this.#batch = new Int32Array(BATCH_BLOCKS * BLOCK_SIZE * stream.channels);
    this.#packed = Buffer.allocUnsafeSlow(this.#batch.byteLength);
    const spacing = Math.max(SEEK_SECONDS * stream.sampleRate, stream.samples / MOST_SEEK_POINTS);
    this.#framesPerSeekPoint = Math.ceil(spacing / BLOCK_SIZE);
    this.#seekTable = Buffer.alloc(
      SEEK_POINT_BYTES * Math.ceil(stream.samples / BLOCK_SIZE / this.#framesPerSeekPoint),
    );
    this.#audioStart =
      endOf(this.#blocks(stream, LONGEST_ENDING.history)) + BLOCK_HEADER_BYTES + PADDING_BYTES;
  }

  async write(file: AtomicFile, channels: Float64Array[]): Promise<void> {
    const stride = channels.length;
    for (let done = 0; done < channels[0].length;) {
      const end = Math.min(channels[0].length, done + (this.#batch.length - this.#batched) / stride);
      const piece = channels.map((samples) => samples.subarray(done, end));
      encodeIntegers(piece, this.#stream.bits, 4, new Uint8Array(this.#batch.buffer, 4 * this.#batched));
      this.#batched += (end - done) * stride;
      done = end;
      if (this.#batched === this.#batch.length) await this.#flush(file);
    }
  }

  async finish(file: AtomicFile, history: string | undefined): Promise<void> {
    await this.#flush(file);
    const blocks = this.#blocks({ ...this.#stream, md5: this.#md5.digest() }, history);
    const padding = newChunk("PADDING", Buffer.alloc(this.#audioStart - endOf(blocks) - BLOCK_HEADER_BYTES));
    await file.write(MAGIC, 0);
    let at = MAGIC.length;
    for (const block of [...blocks, padding]) {
      await file.write(blockHeader(block, block === padding), at);
      await writeBody(file, block, at + BLOCK_HEADER_BYTES);
      at += BLOCK_HEADER_BYTES + block.size;
    }
  }

  #blocks(stream: StreamInfo, history: string | undefined): OutputChunk[] {
    return [
      newChunk("STREAMINFO", streamInfoBlock(stream, this.#leastFrameBytes, this.#mostFrameBytes)),
      ...(this.#seekTable.length > 0 ? [newChunk("SEEKTABLE", this.#seekTable)] : []),
      ...this.#metadata(history),
    ];
  }

  async #flush(file: AtomicFile): Promise<void> {
    const words = this.#batch.subarray(0, this.#batched);
    this.#batched = 0;
    this.#md5.update(packIntegers(words, Math.ceil(this.#stream.bits / 8), this.#packed));
    const { bytes, lengths } = encodeFrames(words, this.#stream, this.#frames);
    const position = this.#audioStart + this.#audioBytes;
    for (const length of lengths) this.#count(length);
    await file.write(bytes, position);
  }

  #count(frameBytes: number): void {
    if (this.#frames % this.#framesPerSeekPoint === 0) {
      const at = (this.#frames / this.#framesPerSeekPoint) * SEEK_POINT_BYTES;
      const sample = this.#frames * BLOCK_SIZE;
      this.#seekTable.writeBigUInt64BE(BigInt(sample), at);
      this.#seekTable.writeBigUInt64BE(BigInt(this.#audioBytes), at + 8);
      this.#seekTable.writeUInt16BE(Math.min(BLOCK_SIZE, this.#stream.samples - sample), at + 16);
    }
    this.#frames++;
    this.#audioBytes += frameBytes;
    this.#leastFrameBytes = Math.min(this.#leastFrameBytes || frameBytes, frameBytes);
    this.#mostFrameBytes = Math.max(this.#mostFrameBytes, frameBytes);
  }
}

function endOf(blocks: OutputChunk[]): number {
  return blocks.reduce((end, { size }) => end + BLOCK_HEADER_BYTES + size, MAGIC.length);
}
