/** Has the workers examine those tiles of a rendition that have no findings. */
import type { Alarm, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { hull, intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import type { TileFindings } from "../../../shared/evaluation/spots/tiles.ts";
import { pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import { type Account, openRendition, isRepair, type Patched } from "../../../shared/rendition/rendition.ts";
import { type Examined, examineTiles } from "../../workers/spots.ts";
import type { WorkerPool } from "../../workers/worker-pool.ts";
import { perLibrary, unlessAborted } from "../finish/shared-work.ts";
import { Breather } from "../in-slices.ts";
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
  /** For work that gives way: it goes a tile at a time, and awaits this after each. */
  between?(): Promise<void>;
}

/** A tile's original is read first and its restored audio next, and one reading of the master serves both. */
export function sideOf(
  account: Pick<Account, "marks" | "alarmsIn">,
  patched: Patched,
  master: AudioSource,
): Examined {
  const { info } = master;
  const { breathe } = new Breather();
  const copies = new Map<string, Float64Array[]>();
  async function readAndCopy(start: number, frames: number): Promise<Float64Array[]> {
    const channels = await master.read(start, frames);
    copies.set(
      `${start} ${frames}`,
      channels.map((samples) => samples.slice()),
    );
    return channels;
  }
  /** A page at a time, as decoding a whole tile's patches would hold up other requests. */
  async function readRestored(start: number, frames: number): Promise<Float64Array[]> {
    const channels = copies.get(`${start} ${frames}`) ?? (await master.read(start, frames));
    copies.delete(`${start} ${frames}`);
    const inPlace = openRendition(patched, {
      info,
      read: async (from, length) => channels.map((x) => x.subarray(from - start, from - start + length)),
    });
    const span = { start, end: start + channels[0].length };
    for (const page of pagesOf(span)) {
      const part = intersection(span, spanOfPage(page));
      await inPlace.read(part.start, spanLength(part));
      await breathe();
    }
    return channels;
  }
  return {
    master: { info, read: readAndCopy },
    restored: { info, read: readRestored },
    repairsIn: (span) =>
      account
        .alarmsIn(span)
        .filter((alarm) => isRepair(account, alarm))
        .map(({ channel, start, end, kind, score, confidence, origin }): Alarm => {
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
  const size = how.between ? 1 : TILES_A_THREAD * how.workers.threads;
  for (let done = 0; done < lacking.length; done += size) {
    for (let other; (other = batches.get(recordingId));) await unlessAborted(other, how.signal);
    const batch = examineBatch(rendition, lacking.slice(done, done + size), how);
    batches.set(
      recordingId,
      batch.catch(() => undefined).then(() => batches.delete(recordingId)),
    );
    await batch;
    await how.between?.();
  }
}
