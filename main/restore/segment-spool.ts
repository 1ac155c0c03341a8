/** A restoration kept in a scratch file, as a finish reads the restored audio more than once, and out of order. */
import { deserialize, serialize } from "node:v8";
import type { Span } from "../../shared/contract/alarm.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { firstWhere } from "../../shared/engine/basics/spans.ts";
import { remembering } from "../../shared/engine/finish/streams/blocks.ts";
import { patchesWithin } from "../../shared/rendition/patches.ts";
import { openRendition, type RenditionAlarm } from "../../shared/rendition/rendition.ts";
import type { Segment } from "../../shared/rendition/segment.ts";
import { AtomicFile } from "../files/atomic-file.ts";
import { onFile } from "../files/system-errors.ts";

/** Each thread's reads step back over a segment's end. */
const KEPT_SEGMENTS_A_THREAD = 2;

interface Entry {
  span: Span;
  /** In the file. */
  alarms: Span;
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
    const shapes = alarms.map(({ channel, start, end, kind, state }) => ({
      channel,
      start,
      end,
      kind,
      state,
    }));
    this.#entries.push({ span, alarms: await this.#write(shapes), patches: await this.#write(patches) });
  }

  async *alarms(): AsyncGenerator<Pick<RenditionAlarm, "channel" | "start" | "end" | "kind" | "state">[]> {
    for (const entry of this.#entries) yield await this.#read(entry.alarms);
  }

  openRestored(master: AudioSource, threads: number): AudioSource {
    const entries = this.#entries;
    const patchesOf = remembering(KEPT_SEGMENTS_A_THREAD * threads, (index) =>
      this.#read<Segment["patches"][number]>(entries[index].patches),
    );
    return {
      info: master.info,
      async read(start, frames) {
        const first = firstWhere(entries, ({ span }) => span.end > start);
        const length = firstWhere(entries, ({ span }) => span.start >= start + frames) - first;
        const patches = (await Promise.all(Array.from({ length }, (_, i) => patchesOf(first + i)))).flat();
        return openRendition({ patchesIn: (span) => patchesWithin(patches, span) }, master).read(
          start,
          frames,
        );
      },
    };
  }

  discard(): Promise<void> {
    return this.#file.discard();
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
