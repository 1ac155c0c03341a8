/** Has the workers examine a side's tiles for spots. */
import type { Alarm, Span } from "../../shared/contract/alarm.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { mapInOrder } from "../../shared/engine/basics/in-order.ts";
import { finiteSamples, quantumOf, release } from "../../shared/engine/basics/samples.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { contextOf, type TileFindings } from "../../shared/evaluation/spots/tiles.ts";
import type { WorkerPool } from "./worker-pool.ts";

export interface Examined {
  master: AudioSource;
  restored: AudioSource;
  /** The active alarms that touch the span. */
  repairsIn(span: Span): Alarm[] | Promise<Alarm[]>;
}

/** In the tiles' order. */
export function examineTiles(
  pool: WorkerPool,
  side: Examined,
  tiles: Span[],
  signal?: AbortSignal,
): AsyncGenerator<TileFindings> {
  const { info } = side.master;
  const { sampleRate, frames, sampleFormat } = info;
  async function read(source: AudioSource, span: Span): Promise<Float64Array[]> {
    const channels = await source.read(span.start, spanLength(span));
    return sampleFormat.kind === "int" ? channels : channels.map(finiteSamples);
  }
  return mapInOrder(tiles, pool.threads + 1, async (tile) => {
    signal?.throwIfAborted();
    const context = contextOf(tile, info);
    const repairs = await side.repairsIn(context);
    const [original, restored] = [await read(side.master, context), await read(side.restored, context)];
    const audio = { sampleRate, quantum: quantumOf(sampleFormat), frames, start: context.start };
    const { value, lent } = await pool.runLending(
      "examineTile",
      { ...audio, original, restored, repairs, tile },
      [...original, ...restored],
    );
    release(lent);
    return value;
  });
}
