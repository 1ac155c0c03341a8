import { memorySource } from "../../shared/engine/in-memory.ts";
import { findTrackStarts } from "../../shared/engine/tracks.ts";
import { albumSide, readAlbumParts, scoreStarts } from "../support/album-sides.ts";
import { checkTarget, printTable, requireReference } from "./support/report.ts";

export const summary = "finding the gaps between tracks, under real groove noise";
export const standard = false;

const KINDS = {
  "very worn, noise at -10 dB": { noiseDb: -10 },
  "worn, noise at -20 dB": { noiseDb: -20 },
  "good, noise at -35 dB": { noiseDb: -35 },
  "mint, noise at -50 dB": { noiseDb: -50 },
  "worn, passages at -20 dB": { noiseDb: -20, quietDb: -20 },
  "good, passages at -35 dB": { noiseDb: -35, quietDb: -35 },
  "good, hum at -35 dB": { noiseDb: -35, humDb: -35 },
  "good, no lead-in": { noiseDb: -35, leadIn: 0 },
  "one track with a quiet passage": { noiseDb: -35, quietDb: -25, tracks: 1, leadIn: 0 },
};
const SIDES = 4;

export async function run([firstSeed = "1"]) {
  requireReference();
  const parts = await readAlbumParts();
  const rows = [];
  for (const [side, kind] of Object.entries(KINDS)) {
    const row = { side, gaps: 0, found: 0, wrong: 0 };
    for (let i = 0; i < SIDES; i++) {
      const { clip, gaps } = albumSide(parts, { ...kind, seed: Number(firstSeed) + SIDES * rows.length + i });
      const starts = await findTrackStarts(memorySource(clip), {
        leastSilenceSeconds: 1.5,
        leastTrackSeconds: 2,
      });
      const { found, wrong } = scoreStarts(starts, gaps);
      Object.assign(row, {
        gaps: row.gaps + gaps.length,
        found: row.found + found,
        wrong: row.wrong + wrong,
      });
    }
    rows.push(row);
  }
  printTable(rows);
  const total = (key) => rows.reduce((sum, row) => sum + row[key], 0);
  checkTarget("gaps found", (100 * total("found")) / total("gaps"), { atLeast: 90, unit: "%", digits: 0 });
  checkTarget("wrong starts for each gap", total("wrong") / total("gaps"), { atMost: 0.1 });
}
