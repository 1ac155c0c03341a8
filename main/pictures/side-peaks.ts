/** The peaks of one master and of one of its restorations: measured once, kept on disk, and mended after edits. */
import { join } from "node:path";
import type { Span } from "../../shared/contract/alarm.ts";
import { mapInOrder } from "../../shared/engine/basics/in-order.ts";
import { joinSpans, spanLength } from "../../shared/engine/basics/spans.ts";
import { readCacheFile, writeCacheFile } from "./cache-file.ts";
import { measureMaster, type PeaksTask } from "../workers/measure-peaks.ts";
import { BASE_FRAMES, Pyramid } from "../../shared/engine/dsp/peak-pyramid.ts";
import type { PatchLayer } from "../../shared/rendition/pages/patch-layer.ts";

const TASK_FRAMES = 4096 * BASE_FRAMES;
/** Shorter stretches are measured on this thread, so that an edit never waits behind the queue's work. */
const SHORT_FRAMES = 64 * BASE_FRAMES;
const SAVE_DELAY_MS = 2000;

export interface Master {
  path: string;
  sha256: string;
  channels: number;
  frames: number;
}

/** A restoration, as it stands now. */
export interface Repairs {
  id: number;
  revision: number;
  /** Tells it from any other state, also in a library brought back from a backup. */
  stamp: string;
  layersIn(span: Span): Map<number, PatchLayer[]>;
}

export interface Surroundings {
  folder: string;
  inWorker(task: PeaksTask): Promise<Float32Array[]>;
}

export class SidePeaks {
  /** One for each channel, and a last for the sharpness. */
  original: Pyramid[];
  /** Until a stretch has been measured, the original's peaks stand in. */
  restored: Pyramid[] | undefined;
  /** Of the long work under way, from 0 to 1; 1 when there is none. */
  progress = 1;
  #master: Master;
  readonly #surroundings: Surroundings;
  #hasOriginal = false;
  #measured: Repairs | undefined;
  /** Where each revision since `#measured` differs from the one before. */
  readonly #edits = new Map<number, Span[]>();
  #work: Promise<void> = Promise.resolve();
  #failure: unknown;
  #onLongWork = new Set<() => void>();
  #saving: NodeJS.Timeout | undefined;

  constructor(master: Master, surroundings: Surroundings) {
    this.#master = master;
    this.#surroundings = surroundings;
    const bins = Math.ceil(master.frames / BASE_FRAMES);
    this.original = Array.from({ length: master.channels + 1 }, () => new Pyramid(bins));
  }

  noteEdit(restorationId: number, revision: number, spans: Span[]): void {
    if (restorationId === this.#measured?.id) this.#edits.set(revision, spans);
  }

  /** Nothing is left to be saved later. */
  close(): void {
    clearTimeout(this.#saving);
  }

  /** Resolves when the peaks are right, or as soon as it is clear that this takes long: see `progress`. */
  async update(master: Master, repairs: Repairs | undefined): Promise<void> {
    this.#master = master;
    if (this.progress === 1 && !this.#failure) {
      await new Promise<void>((resolve) => {
        this.#onLongWork.add(resolve);
        this.#work = this.#work
          .then(() => this.#catchUp(repairs))
          .catch((error) => void (this.#failure = error))
          .finally(() => {
            this.progress = 1;
            this.#onLongWork.delete(resolve);
            resolve();
          });
      });
    }
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }

  async #catchUp(repairs: Repairs | undefined): Promise<void> {
    const { sha256, frames } = this.#master;
    const whole = [{ start: 0, end: frames }];
    if (!this.#hasOriginal) {
      const stored = await this.#read(undefined);
      if (stored) this.original = stored;
      else await this.#measure(this.original, whole, undefined, [0, repairs ? 0.5 : 1]);
      if (!stored)
        await writeCacheFile(
          this.#pathOf(undefined),
          sha256,
          this.original.map(({ base }) => base),
        );
      this.#hasOriginal = true;
    }
    if (!repairs || repairs.stamp === this.#measured?.stamp) return;
    const edited = this.#editedSince(repairs);
    const stored = edited ? undefined : await this.#read(repairs);
    const restored =
      stored ?? (edited && this.restored) ?? this.original.map(({ base }) => new Pyramid(base.slice()));
    clearTimeout(this.#saving);
    this.restored = restored;
    this.#measured = { ...repairs, stamp: "", revision: NaN };
    if (!stored) await this.#measure(restored, edited ?? whole, repairs, [this.progress % 1, 1]);
    this.#measured = repairs;
    for (const revision of this.#edits.keys()) if (revision <= repairs.revision) this.#edits.delete(revision);
    const save = (): Promise<void> =>
      writeCacheFile(
        this.#pathOf(repairs),
        repairs.stamp,
        restored.map(({ base }) => base),
      );
    if (edited) this.#saving = setTimeout(() => void save(), SAVE_DELAY_MS).unref();
    else if (!stored) await save();
  }

  /** Undefined unless every edit since the last measurement is known: another process may have made one. */
  #editedSince({ id, revision }: Repairs): Span[] | undefined {
    if (id !== this.#measured?.id) this.#edits.clear();
    if (id !== this.#measured?.id || !(revision > this.#measured.revision)) return undefined;
    const steps = Array.from({ length: revision - this.#measured.revision }, (_, back) =>
      this.#edits.get(revision - back),
    );
    return steps.every((spans) => spans !== undefined)
      ? steps.flat().sort((a, b) => a.start - b.start)
      : undefined;
  }

  async #measure(
    pyramids: Pyramid[],
    spans: Span[],
    repairs: Repairs | undefined,
    [from, to]: number[],
  ): Promise<void> {
    const { path, frames } = this.#master;
    const parts = joinSpans(spans, SHORT_FRAMES).flatMap((span) => cutIntoTasks(span, frames));
    const isLong = parts.length > 8 || parts.some((span) => spanLength(span) > SHORT_FRAMES);
    const measured = mapInOrder(parts, 2, async (span) => {
      const task = { path, span, layers: repairs?.layersIn(span) ?? new Map() };
      const first = span.start / BASE_FRAMES;
      if (repairs && task.layers.size === 0) {
        const end = 2 * Math.ceil(span.end / BASE_FRAMES);
        return { first, peaks: this.original.map(({ base }) => base.subarray(2 * first, end)) };
      }
      return { first, peaks: await (isLong ? this.#surroundings.inWorker(task) : measureMaster(task)) };
    });
    let done = 0;
    if (isLong) this.progress = from;
    if (isLong) this.#onLongWork.forEach((resolve) => resolve());
    for await (const { first, peaks } of measured) {
      pyramids.forEach((pyramid, channel) => pyramid.write(first, peaks[channel]));
      if (isLong) this.progress = from + ((to - from) * ++done) / (parts.length + 1);
    }
  }

  async #read(repairs: Repairs | undefined): Promise<Pyramid[] | undefined> {
    const { sha256, channels } = this.#master;
    const stored = await readCacheFile(this.#pathOf(repairs), repairs?.stamp ?? sha256);
    if (!stored) return undefined;
    const values = new Float32Array(stored.buffer, stored.byteOffset, stored.length / 4);
    const length = values.length / (channels + 1);
    return this.original.map((_, i) => new Pyramid(values.subarray(i * length, (i + 1) * length)));
  }

  /** A master has one file for its own peaks, and one for those of the restoration last opened. */
  #pathOf(repairs: Repairs | undefined): string {
    return join(this.#surroundings.folder, `${this.#master.sha256}${repairs ? ".restored" : ""}.peaks`);
  }
}

function cutIntoTasks(span: Span, frames: number): Span[] {
  const end = Math.min(frames, Math.ceil(span.end / BASE_FRAMES) * BASE_FRAMES);
  const parts = [];
  for (let start = span.start - (span.start % BASE_FRAMES); start < end; start += TASK_FRAMES) {
    parts.push({ start, end: Math.min(end, start + TASK_FRAMES) });
  }
  return parts;
}
