/** Tiles of one picture, fetched as drawing asks for them. Drawing never waits: it uses what has arrived. */
import type { Span } from "../../shared/contract/alarm.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";

const MOST_REQUESTS = 2;
const RETRY_MS = 3000;

export interface TileSource<Tile> {
  framesPerTile(level: number): number;
  load(level: number, index: number): Promise<Tile>;
  /** How many tiles to keep. */
  capacity: number;
}

interface Entry<Tile> {
  level: number;
  index: number;
  tile?: Tile;
  /** When it should next be fetched. A stale tile is drawn until its replacement arrives. */
  due: number;
  requests: number;
}

export class TileCache<Tile> {
  readonly #source: TileSource<Tile>;
  readonly #changed: (error?: unknown) => void;
  readonly #entries = new Map<number, Entry<Tile>>();
  #requests = 0;

  /** `changed` should draw again, which asks for whatever is still lacking: so no queue outlives its view. */
  constructor(source: TileSource<Tile>, changed: (error?: unknown) => void) {
    this.#source = source;
    this.#changed = changed;
  }

  get busy(): boolean {
    return this.#requests > 0;
  }

  peek(level: number, index: number): Tile | undefined {
    return this.#entries.get(32 * index + level)?.tile;
  }

  get(level: number, index: number): Tile | undefined {
    const key = 32 * index + level;
    const entry = this.#entries.get(key) ?? { level, index, due: 0, requests: 0 };
    const shouldLoad = this.#requests < MOST_REQUESTS && entry.due <= performance.now();
    if (shouldLoad) void this.#load(entry);
    // A map keeps the order of insertion, so its first key is the one longest unused.
    if (this.#entries.delete(key) || shouldLoad) this.#entries.set(key, entry);
    if (this.#entries.size > this.#source.capacity)
      this.#entries.delete(this.#entries.keys().next().value ?? key);
    return entry.tile;
  }

  /** Marks the tiles that show these spans as stale. */
  refresh(spans: Span[]): void {
    for (const entry of this.#entries.values()) {
      const frames = this.#source.framesPerTile(entry.level);
      const covered = { start: entry.index * frames, end: (entry.index + 1) * frames };
      if (spans.some((span) => overlaps(span, covered))) entry.due = 0;
    }
    this.#changed();
  }

  async #load(entry: Entry<Tile>): Promise<void> {
    const request = ++entry.requests;
    let failure: unknown;
    entry.due = Infinity;
    this.#requests++;
    try {
      const tile = await this.#source.load(entry.level, entry.index);
      if (request === entry.requests) entry.tile = tile;
    } catch (error) {
      entry.due = performance.now() + RETRY_MS;
      failure = error;
    }
    this.#requests--;
    this.#changed(failure);
  }
}
