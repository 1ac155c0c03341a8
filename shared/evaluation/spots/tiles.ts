/** A side is examined in tiles on a fixed grid, each on its own, so an edit recomputes few and workers share the rest. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import type { AudioSource } from "../../contract/audio.ts";
import type { Spot } from "../../contract/spots.ts";
import { msToSamples } from "../../engine/basics/block.ts";
import { intersection } from "../../engine/basics/spans.ts";

/** Raise it whenever a tile's findings change: it keys their caches. */
export const SPOTS_REVISION = 2;

const TILE_SECONDS = 5;
/** Shortens the tiles of high rates and many channels, down to one second, to bound memory. */
const TILE_SAMPLES = 1 << 21;
/** Before a tile, more than one turn of an LP, so that a repeat of the groove can be seen. */
const CONTEXT_MS = { before: 2200, after: 250 };

type Side = Pick<AudioSource["info"], "sampleRate" | "channels" | "frames">;

export interface TileTask {
  sampleRate: number;
  /** The step between sample values. */
  quantum: number;
  /** The master's length. */
  frames: number;
  /** The master's frame of the arrays' first sample. They hold the tile's context. */
  start: number;
  original: Float64Array[];
  restored: Float64Array[];
  /** The active alarms that touch the context, on the master's frames. */
  repairs: Alarm[];
  tile: Span;
}

/** Small, plain JSON. */
export interface TileFindings {
  tile: Span;
  /** Those worth hearing. They may reach a little past the tile. */
  spots: Spot[];
  /** The mean noise-to-mask ratio in dB of each of the tile's equal parts, over all channels. */
  levels: number[];
}

/** The whole tiles that meet `span`, or all of the side's. */
export function tilesOf({ sampleRate, channels, frames }: Side, span?: Span): Span[] {
  const seconds = Math.floor(TILE_SAMPLES / (sampleRate * channels));
  const length = Math.ceil(sampleRate * Math.max(1, Math.min(TILE_SECONDS, seconds)));
  const wanted = intersection(span ?? { start: 0, end: frames }, { start: 0, end: frames });
  const tiles: Span[] = [];
  if (wanted.end <= wanted.start) return tiles;
  for (let start = Math.floor(wanted.start / length) * length; start < wanted.end; start += length)
    tiles.push({ start, end: Math.min(frames, start + length) });
  return tiles;
}

/** The audio on which a tile's findings depend. */
export function contextOf(tile: Span, { sampleRate, frames }: Omit<Side, "channels">): Span {
  return {
    start: Math.max(0, tile.start - msToSamples(CONTEXT_MS.before, sampleRate)),
    end: Math.min(frames, tile.end + msToSamples(CONTEXT_MS.after, sampleRate)),
  };
}
