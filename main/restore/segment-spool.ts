/** A restoration kept in a scratch file, as a finish and the search for spots read it again, and out of order. */
import { deserialize, serialize } from "node:v8";
import { type Alarm, longestDamage, type Patch, type Span } from "../../shared/contract/alarm.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { firstWhere, overlaps, widened } from "../../shared/engine/basics/spans.ts";
import { remembering } from "../../shared/engine/finish/streams/blocks.ts";
import { patchesWithin } from "../../shared/rendition/patches.ts";
import { openRendition } from "../../shared/rendition/rendition.ts";
import type { Segment } from "../../shared/rendition/segment.ts";
import { AtomicFile } from "../files/atomic-file.ts";
import { onFile } from "../files/system-errors.ts";
import type { Examined } from "../workers/spots.ts";

/** Each thread's reads step back over a segment's end. */
const KEPT_SEGMENTS_A_THREAD = 3;

interface Entry {
  span: Span;
  /** In the file. */
  repairs: Span;
  patches: Span;
}

export class SegmentSpool {
  readonly #file: AtomicFile;
  readonly #entries: Entry[] = [];

  private constructor(file: AtomicFile) {
    this.#file = file;
  }

  /** It lies hidden beside `path`. */
  static async create(path: string): Promise<SegmentSpool> {
    return new SegmentSpool(await AtomicFile.create(path));
  }

  async add({ span, alarms, patches }: Segment): Promise<void> {
    const repairs = await this.#write(alarms.filter(({ state }) => state === "active"));
    this.#entries.push({ span, repairs, patches: await this.#write(patches) });
  }

  async *repairs(): AsyncGenerator<Alarm[]> {
    for (const entry of this.#entries) yield await this.#read(entry.repairs);
  }

  open(master: AudioSource, threads: number): Examined {
    const patchesNear = this.#reader<Patch>("patches", threads);
    const repairsNear = this.#reader<Alarm>("repairs", threads);
    async function read(start: number, frames: number): Promise<Float64Array[]> {
      const patches = await patchesNear({ start, end: start + frames });
      return openRendition({ patchesIn: (span) => patchesWithin(patches, span) }, master).read(start, frames);
    }
    async function repairsIn(span: Span): Promise<Alarm[]> {
      const near = await repairsNear(widened(span, longestDamage(master.info.sampleRate)));
      return near.filter((alarm) => overlaps(alarm, span));
    }
    return { master, restored: { info: master.info, read }, repairsIn };
  }

  discard(): Promise<void> {
    return this.#file.discard();
  }

  /** Gives all that the segments which meet a span hold. */
  #reader<T>(list: "patches" | "repairs", threads: number): (wanted: Span) => Promise<T[]> {
    const entries = this.#entries;
    const listOf = remembering(KEPT_SEGMENTS_A_THREAD * threads, (index) =>
      this.#read<T>(entries[index][list]),
    );
    return async ({ start, end }) => {
      const first = firstWhere(entries, ({ span }) => span.end > start);
      const length = firstWhere(entries, ({ span }) => span.start >= end) - first;
      return (await Promise.all(Array.from({ length }, (_, i) => listOf(first + i)))).flat();
    };
  }

  async #write(list: unknown[]): Promise<Span> {
    const start = this.#file.length;
    if (list.length > 0) await this.#file.write(serialize(list));
    return { start, end: this.#file.length };
  }

  async #read<T>({ start, end }: Span): Promise<T[]> {
    if (end === start) return [];
    const { path, handle } = this.#file;
    const { buffer } = await onFile(path, handle.read(Buffer.alloc(end - start), 0, end - start, start));
    return deserialize(buffer);
  }
}
