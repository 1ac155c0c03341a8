/** Has the workers examine those tiles of a rendition that have no findings. */
import type { Alarm, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { hull } from "../../../shared/engine/basics/spans.ts";
import type { TileFindings } from "../../../shared/evaluation/spots/tiles.ts";
import { type Account, openRendition, type Patched, repairsIn } from "../../../shared/rendition/rendition.ts";
import { type Examined, examineTiles } from "../../workers/spots.ts";
import type { WorkerPool } from "../../workers/worker-pool.ts";
import { perLibrary, unlessAborted } from "../finish/shared-work.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { type KeyedTile, keyedTiles, readTile, saveTile } from "./stored-tiles.ts";

const TILES_A_THREAD = 6;

/** By recording, the batch under way. Another waits for it, and so never examines the same tiles. */
const batchesOf = perLibrary(() => new Map<number, Promise<unknown>>());

export interface Examination {
  master: AudioSource;
  workers: WorkerPool;
  signal?: AbortSignal;
  /** Awaited after each batch, with the share that is done. */
  between?(share: number): Promise<void>;
}

export function sideOf(account: Account, patched: Patched, master: AudioSource): Examined {
  return {
    master,
    restored: openRendition(patched, master),
    repairsIn: (span) =>
      repairsIn(account, span).map(({ channel, start, end, kind, score, confidence, origin }): Alarm => {
        return { channel, start, end, kind, score, confidence, origin, state: "active" };
      }),
  };
}

async function examineBatch(rendition: StoredRendition, batch: KeyedTile[], how: Examination): Promise<void> {
  const tiles = batch.filter((tile) => !readTile(rendition, tile));
  if (tiles.length === 0) return;
  const spans = tiles.map(({ start, end }) => ({ start, end }));
  const found: TileFindings[] = [];
  for await (const findings of examineTiles(
    how.workers,
    sideOf(rendition, rendition, how.master),
    spans,
    how.signal,
  ))
    found.push(findings);
  rendition.store.stage(() => {
    // A step that was undone and dropped meanwhile has lost its layers, and then other samples were read.
    const keys = new Set(keyedTiles(rendition, hull(tiles)).map(({ key }) => key));
    const isThere = rendition.store.count("restorations WHERE id = ?", rendition.restoration.id) > 0;
    tiles.forEach((tile, i) => isThere && keys.has(tile.key) && saveTile(rendition, tile, found[i]));
  });
}

/** Stores the findings of the tiles that meet `span`. */
export async function examine(
  library: Library,
  rendition: StoredRendition,
  span: Span,
  how: Examination,
): Promise<void> {
  const { recordingId } = rendition.restoration;
  const batches = batchesOf(library);
  const lacking = keyedTiles(rendition, span).filter((tile) => !readTile(rendition, tile));
  const size = TILES_A_THREAD * how.workers.threads;
  for (let done = 0; done < lacking.length; done += size) {
    for (let other; (other = batches.get(recordingId));) await unlessAborted(other, how.signal);
    const batch = examineBatch(rendition, lacking.slice(done, done + size), how);
    batches.set(
      recordingId,
      batch.catch(() => undefined).then(() => batches.delete(recordingId)),
    );
    await batch;
    await how.between?.(Math.min(1, (done + size) / lacking.length));
  }
}
