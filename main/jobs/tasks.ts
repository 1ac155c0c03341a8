/** The workers' entry: everything that may be asked of a worker, by name. */
import { move, transferableSymbol, valueSymbol } from "piscina";
import { detectInBlock, repairInBlock } from "../../shared/engine/block-work.ts";
import { classifyInBlock } from "../../shared/engine/classify/classify.ts";
import { release } from "../../shared/engine/samples.ts";
import { type ErrorKind, RunoutError } from "../../shared/errors.ts";
import { writeDemoTransfer } from "../demo.ts";
import { checksumOf } from "../files/checksum.ts";
import { examineFile, findTracksInFile, learnFromFiles } from "./master-tasks.ts";
import { measureMaster } from "../analysis/measure.ts";
import { studyFile } from "./study.ts";
import { extendFromFiles, findGroovesInFile, fitSetsToFile, trySetOnFile } from "./workshop-tasks.ts";

// The first buffer that a thread gives away makes V8 discard all its compiled code that reads typed arrays.
release([new Float64Array(1)]);

/** Each takes one argument. Arguments and results must survive structured cloning. */
const tasks = {
  detect: detectInBlock,
  repair: repairInBlock,
  peaks: measureMaster,
  classify: classifyInBlock,
  study: studyFile,
  checksum: checksumOf,
  examine: examineFile,
  findTracks: findTracksInFile,
  learn: learnFromFiles,
  findGrooves: findGroovesInFile,
  extendSet: extendFromFiles,
  fitSets: fitSetsToFile,
  trySet: trySetOnFile,
  writeDemo: writeDemoTransfer,
};

export type Tasks = typeof tasks;

export interface Order {
  name: keyof Tasks;
  input: unknown;
  /** Channels of the input that were moved here without copying, and go back the same way. */
  lent: Float64Array[];
}

/** Cloning an error keeps only its message, so a RunoutError crosses as data. */
export type Outcome = { value: unknown; lent: Float64Array[] } | { kind: ErrorKind; message: string };

export async function runTask({ name, input, lent }: Order): Promise<unknown> {
  try {
    const outcome: Outcome = { value: await tasks[name](input as never), lent };
    const movable = {
      [transferableSymbol]: lent.map(({ buffer }) => buffer as ArrayBuffer),
      [valueSymbol]: outcome,
    };
    return move(movable);
  } catch (error) {
    if (error instanceof RunoutError) return { kind: error.kind, message: error.message } satisfies Outcome;
    throw error;
  }
}
