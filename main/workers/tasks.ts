/** The workers' entry: everything that may be asked of a worker, by name. */
import { move, transferableSymbol, valueSymbol } from "piscina";
import type { Patch } from "../../shared/contract/alarm.ts";
import {
  detectInBlock,
  inspectInBlock,
  type Inspection,
  repairInBlock,
} from "../../shared/engine/block-work.ts";
import { classifyInBlock } from "../../shared/engine/classify/classify.ts";
import { release } from "../../shared/engine/basics/samples.ts";
import { type ErrorKind, RunoutError } from "../../shared/errors.ts";
import type { TileTask } from "../../shared/evaluation/spots/tiles.ts";
import type { fileTasks } from "./file-tasks.ts";
import type { finishTasks } from "./finish/tasks.ts";

// The first buffer that a thread gives away makes V8 discard all its compiled code that reads typed arrays.
release([new Float64Array(1)]);

/** Each takes one argument. Arguments and results must survive structured cloning. */
const blockTasks = {
  detect: detectInBlock,
  inspect: inspectInBlock,
  repair: repairInBlock,
  classify: classifyInBlock,
  examineTile: async (task: TileTask) =>
    (await import("../../shared/evaluation/spots/examine.ts")).examineTile(task),
};

export type Tasks = typeof blockTasks & typeof fileTasks & typeof finishTasks;

/** A worker that only restores starts sooner without the code that reads files or finishes. */
async function taskNamed(name: keyof Tasks): Promise<Tasks[keyof Tasks]> {
  let tasks: Partial<Tasks> = blockTasks;
  if (!(name in tasks)) tasks = (await import("./finish/tasks.ts")).finishTasks;
  if (!(name in tasks)) tasks = (await import("./file-tasks.ts")).fileTasks;
  return (tasks as Tasks)[name];
}

export interface Order {
  name: keyof Tasks;
  input: unknown;
  /** Channels of the input that were moved here without copying, and go back the same way. */
  lent: Float64Array[];
}

/** Cloning an error keeps only its message, so a RunoutError crosses as data. */
export type Outcome = { value: unknown; lent: Float64Array[] } | { kind: ErrorKind; message: string };

/** A block's patches are views of one array, which a copy would leave behind for the collector. */
function patchedSamples(name: keyof Tasks, value: unknown): Float64Array[] {
  const patches =
    name === "inspect" ? (value as Inspection).patches : name === "repair" ? (value as Patch[]) : [];
  return patches.slice(0, 1).map(({ samples }) => samples);
}

export async function runTask({ name, input, lent }: Order): Promise<unknown> {
  try {
    const task = await taskNamed(name);
    const outcome = { value: await task(input as never), lent } satisfies Outcome;
    const moved = [...lent, ...patchedSamples(name, outcome.value)];
    const movable = {
      [transferableSymbol]: moved.map(({ buffer }) => buffer as ArrayBuffer),
      [valueSymbol]: outcome,
    };
    return move(movable);
  } catch (error) {
    if (error instanceof RunoutError) return { kind: error.kind, message: error.message } satisfies Outcome;
    throw error;
  }
}
