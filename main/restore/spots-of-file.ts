/** The spots of a restoration that `restore` or `apply` has just made. */
import type { AudioSource } from "../../shared/contract/audio.ts";
import { rankSpots, remainingOf } from "../../shared/evaluation/spots/rank.ts";
import { type TileFindings, tilesOf } from "../../shared/evaluation/spots/tiles.ts";
import type { SpotList } from "../../shared/formats/spots-file.ts";
import { examineTiles } from "../workers/spots.ts";
import type { WorkerPool } from "../workers/worker-pool.ts";
import type { SegmentSpool } from "./segment-spool.ts";

export async function findSpots(
  master: AudioSource,
  spool: SegmentSpool,
  pool: WorkerPool,
  onProgress: (share: number) => void,
): Promise<SpotList> {
  const { sampleRate, frames } = master.info;
  const findings: TileFindings[] = [];
  for await (const found of examineTiles(pool, spool.open(master, pool.threads), tilesOf(master.info))) {
    findings.push(found);
    onProgress(found.tile.end / frames);
  }
  const whole = { start: 0, end: frames };
  return {
    sampleRate,
    remaining: remainingOf(findings, whole),
    spots: rankSpots(findings, whole, sampleRate),
  };
}
