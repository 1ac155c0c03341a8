/** Scans a file for clicks: the app's damage strip and "needs restoration" column, and `runout scan`. */
import { type Scan, type ScanOptions, scanSource } from "../../shared/engine/scan.ts";
import { withAudioFile } from "../audio/open-audio.ts";
import type { WorkerPool } from "./worker-pool.ts";

export interface FileScan extends Scan {
  /** What had to be salvaged from the file. */
  warnings: string[];
}

export function scanFile(path: string, pool: WorkerPool, options: ScanOptions = {}): Promise<FileScan> {
  return withAudioFile(path, async (audio) => {
    const scan = await scanSource(
      audio,
      { threads: pool.threads, classify: (task) => pool.run("classify", task) },
      options,
    );
    return { ...scan, warnings: audio.info.warnings };
  });
}
