/** Keeps a deck supplied with the next seconds of its takes, so that switching between them never waits. */
import type { Span } from "../../shared/contract/alarm.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";
import { CHUNK_FRAMES, chunkAt, type DeckCommand, fadeFrames, type Passage } from "./deck.ts";
import type { Take } from "./take.ts";

const AHEAD_SECONDS = 1.5;
/** Leaves some of a browser's six connections to edits and drawing. */
const MOST_REQUESTS = 2;

/** The chunks that playing on from `position` will need, soonest first. */
export function chunksAhead(
  position: number,
  passage: Passage,
  sampleRate: number,
  frames: number,
): number[] {
  const indices = new Set<number>();
  const cover = (start: number, length: number): number => {
    const end = Math.min(passage.end, start + length);
    const last = chunkAt(Math.min(frames - 1, end + fadeFrames(sampleRate)));
    for (let index = chunkAt(start); index <= last; index++) indices.add(index);
    return length - (end - start);
  };
  const rest = cover(position, Math.ceil(AHEAD_SECONDS * sampleRate));
  if (passage.loop && rest > 0) cover(passage.start, rest);
  return [...indices];
}

interface Slot {
  take: string;
  index: number;
  /** A stale chunk plays on until its replacement arrives. */
  stale: boolean;
  unwanted: AbortController;
}

export class Feeder {
  readonly #takes: Map<string, Take>;
  readonly #send: (command: DeckCommand) => void;
  readonly #fail: (error: unknown) => void;
  readonly #slots = new Map<string, Slot>();
  #wanted: number[] = [];
  #order: string[] = [];
  readonly #requests = new Set<Slot>();

  constructor(
    takes: Record<string, Take>,
    send: (command: DeckCommand) => void,
    fail: (error: unknown) => void,
  ) {
    this.#takes = new Map(Object.entries(takes));
    this.#send = send;
    this.#fail = fail;
  }

  /** Loads these chunks, of the take being heard and then of those that stand by, and lets go of the others. */
  want(indices: number[], heard: string, standing: string[] = [...this.#takes.keys()]): void {
    this.#wanted = indices;
    this.#order = [heard, ...standing.filter((take) => take !== heard)];
    this.#abandon(({ take }) => !this.#order.includes(take));
    for (const [key, { take, index }] of this.#slots) {
      // The chunk just left may still hold a voice that is fading out.
      if (indices.includes(index) || index === indices[0] - 1) continue;
      this.#slots.delete(key);
      this.#send({ kind: "unload", take, index });
    }
    void this.#pump();
  }

  /** The old take plays on from what the deck holds of it. */
  replace(old: string, name: string, take: Take): void {
    this.#takes.delete(old);
    this.#takes.set(name, take);
    for (const [key, slot] of this.#slots) if (slot.take === old) this.#slots.delete(key);
    this.#abandon(({ take }) => take === old);
    this.#send({ kind: "discard", take: old });
  }

  /** The deck has gone, with all that it was sent. */
  forget(): void {
    this.#slots.clear();
    this.#wanted = [];
  }

  /** Resolves when the most urgent of the changed chunks has been replaced, or has to wait its turn. */
  async refresh(spans: Span[], takes: string[]): Promise<void> {
    for (const slot of this.#slots.values()) {
      const chunk = { start: slot.index * CHUNK_FRAMES, end: (slot.index + 1) * CHUNK_FRAMES };
      if (takes.includes(slot.take) && spans.some((span) => overlaps(span, chunk))) slot.stale = true;
    }
    await this.#pump().at(0);
  }

  /** A take that is slow to come must not delay one that is wanted now. */
  #abandon(isUnwanted: (slot: Slot) => boolean): void {
    for (const slot of this.#requests) {
      if (!isUnwanted(slot)) continue;
      this.#requests.delete(slot);
      slot.stale = true;
      slot.unwanted.abort();
    }
  }

  #pump(): Promise<void>[] {
    const started: Promise<void>[] = [];
    for (const take of this.#order) {
      const read = this.#takes.get(take);
      if (!read) continue;
      for (const index of this.#wanted) {
        if (this.#requests.size >= MOST_REQUESTS) return started;
        if (this.#slots.get(`${index} ${take}`)?.stale !== false) started.push(this.#load(take, index, read));
      }
    }
    return started;
  }

  async #load(take: string, index: number, read: Take): Promise<void> {
    const key = `${index} ${take}`;
    const slot = { take, index, stale: false, unwanted: new AbortController() };
    this.#slots.set(key, slot);
    this.#requests.add(slot);
    try {
      const channels = await read(index * CHUNK_FRAMES, CHUNK_FRAMES, slot.unwanted.signal);
      if (this.#slots.get(key) === slot) this.#send({ kind: "load", take, index, channels });
    } catch (error) {
      if (slot.unwanted.signal.aborted) return;
      slot.stale = true;
      this.#wanted = [];
      this.#fail(error);
    }
    this.#requests.delete(slot);
    void this.#pump();
  }
}
