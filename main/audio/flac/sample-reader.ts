/** Random access to a FLAC stream's samples, with the latest of them kept for windows that overlap. */
import { type Boundary, damagedAt, type StreamExtent } from "./extent.ts";
import type { Frames, Run } from "./frames.ts";
import { SampleDigest } from "./sample-digest.ts";

const RUN_SAMPLES = 2 ** 16;
/** Over all channels: 16 MB. */
const KEPT_SAMPLES = 2 ** 22;
const KEPT_RUNS = 256;
const KEPT_BOUNDARIES = 2 ** 16;

interface Decoded {
  start: number;
  channels: Int32Array[];
}

export class SampleReader {
  readonly #frames: Frames;
  readonly #extent: StreamExtent;
  /** Those met so far, in order. A seek table is not needed, and so cannot mislead. */
  #boundaries: Boundary[];
  /** The most recently used is last. */
  readonly #kept: Decoded[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #digest: SampleDigest | undefined;

  constructor(frames: Frames, extent: StreamExtent) {
    this.#frames = frames;
    this.#extent = extent;
    this.#boundaries = [extent.start, extent.end];
  }

  read(start: number, output: Float64Array[]): Promise<void> {
    return this.#inTurn(() => this.#fill(start, output));
  }

  /** What is read in order from now on goes into the digest, and only the rest is decoded to complete it. */
  startDigest(): () => Promise<Buffer> {
    const digest = (this.#digest = new SampleDigest(this.#frames.stream));
    return () =>
      this.#inTurn(async () => {
        while (digest.samples < this.#extent.end.sample) {
          const { start, channels } = await this.#holding(digest.samples);
          digest.add(start, channels);
        }
        return digest.finish();
      });
  }

  /** Calls take turns, so that each finds what the one before decoded. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  async #holding(sample: number): Promise<Decoded> {
    return this.#recall(sample) ?? this.#decodeAround(sample);
  }

  async #fill(start: number, output: Float64Array[]): Promise<void> {
    const scale = 2 ** (1 - this.#frames.stream.bits);
    for (let done = 0; done < output[0].length;) {
      const decoded = await this.#holding(start + done);
      this.#digest?.add(decoded.start, decoded.channels);
      const skip = start + done - decoded.start;
      const count = Math.min(decoded.channels[0].length - skip, output[0].length - done);
      output.forEach((samples, i) =>
        scaleInto(samples.subarray(done, done + count), decoded.channels[i].subarray(skip), scale),
      );
      done += count;
    }
  }

  #recall(sample: number): Decoded | undefined {
    const at = this.#kept.findLastIndex(
      ({ start, channels }) => sample >= start && sample < start + channels[0].length,
    );
    if (at >= 0) this.#kept.push(...this.#kept.splice(at, 1));
    return at < 0 ? undefined : this.#kept.at(-1);
  }

  #keep(decoded: Decoded): Decoded {
    const kept = this.#kept;
    const samples = () => kept.reduce((sum, { channels }) => sum + channels.length * channels[0].length, 0);
    kept.push(decoded);
    while (kept.length > KEPT_RUNS || samples() > KEPT_SAMPLES) kept.shift();
    return decoded;
  }

  async #decodeAround(sample: number): Promise<Decoded> {
    const frames = this.#frames;
    for (let from = await this.#seek(sample); ;) {
      let run: Run | string | undefined = await frames.runAt(from.offset, RUN_SAMPLES);
      // Damage matters only if it takes the samples that are wanted.
      if (typeof run === "string") run = await frames.firstIn(from.offset + 1, this.#extent.end.offset);
      const start = run ? this.#extent.sampleOf(run) : NaN;
      if (!run || start < from.sample || start > sample) throw damagedAt(frames, from);
      from = { offset: run.endOffset, sample: start + run.channels[0].length };
      // The last sample comes early where files were joined end to end.
      const { end } = this.#extent;
      if (from.sample >= end.sample && from.offset !== end.offset) throw damagedAt(frames, from);
      this.#note(from);
      if (sample < from.sample) return this.#keep({ start, channels: run.channels });
    }
  }

  /** A boundary at or shortly before a sample. Guesses from the bit rate alternate with halving, which bounds them. */
  async #seek(sample: number): Promise<Boundary> {
    const next = this.#indexAfter(sample);
    let [low, high] = [this.#boundaries[next - 1], this.#boundaries[next]];
    for (let step = 0; sample - low.sample > RUN_SAMPLES && high.offset - low.offset > 1; step++) {
      const share = step % 2 ? 0.5 : (sample - RUN_SAMPLES / 4 - low.sample) / (high.sample - low.sample);
      const guess = low.offset + Math.max(1, Math.floor(share * (high.offset - low.offset)));
      const run = await this.#frames.firstIn(guess, high.offset);
      const found = run && { offset: run.offset, sample: this.#extent.sampleOf(run) };
      if (found && (found.sample <= low.sample || found.sample > high.sample))
        throw damagedAt(this.#frames, low);
      if (found) this.#note(found);
      if (found && found.sample <= sample) low = found;
      else high = { offset: guess, sample: found?.sample ?? high.sample };
    }
    return low;
  }

  #note(boundary: Boundary): void {
    if (boundary.sample >= this.#extent.end.sample) return;
    if (this.#boundaries.length === KEPT_BOUNDARIES)
      this.#boundaries = [this.#extent.start, this.#extent.end];
    const at = this.#indexAfter(boundary.sample);
    if (this.#boundaries[at - 1].sample < boundary.sample) this.#boundaries.splice(at, 0, boundary);
  }

  #indexAfter(sample: number): number {
    return this.#boundaries.findLastIndex((boundary) => boundary.sample <= sample) + 1;
  }
}

function scaleInto(samples: Float64Array, integers: Int32Array, scale: number): void {
  for (let i = 0; i < samples.length; i++) samples[i] = integers[i] * scale;
}
