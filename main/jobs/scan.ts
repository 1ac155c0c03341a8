/** Scans a file for clicks: the app's damage strip and "needs restoration" column, and `runout scan`. */
import { type Scan, type ScanOptions, scanSource } from "../../shared/engine/classify/scan.ts";
import { openAudio } from "../audio/open-audio.ts";
import type { WorkerPool } from "./worker-pool.ts";

export interface FileScan extends Scan {
  /** What had to be salvaged from the file. */
  warnings: string[];
}

export async function scanFile(path: string, pool: WorkerPool, options: ScanOptions = {}): Promise<FileScan> {
  const audio = await openAudio(path);
  try {
    const scan = await scanSource(
      audio,
      { threads: pool.threads, classify: (task) => pool.run("classify", task) },
      options,
    );
    return { ...scan, warnings: audio.info.warnings };
  } finally {
    await audio.close();
  }
}
