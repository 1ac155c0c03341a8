/** The workers' entry: everything that may be asked of a worker, by name. */
import { detectInBlock, repairInBlock } from "../../shared/engine/block-work.ts";
import { classifyInBlock } from "../../shared/engine/classify/classify.ts";
import { type ErrorKind, RunoutError } from "../../shared/errors.ts";
import { studyFile } from "./study.ts";

/** Each takes one argument. Arguments and results must survive structured cloning. */
const tasks = {
  detect: detectInBlock,
  repair: repairInBlock,
  classify: classifyInBlock,
  study: studyFile,
};

export type Tasks = typeof tasks;

/** Cloning an error keeps only its message, so a RunoutError crosses as data. */
export type Outcome = { value: unknown } | { kind: ErrorKind; message: string };

export async function runTask({ name, input }: { name: keyof Tasks; input: never }): Promise<Outcome> {
  try {
    return { value: await tasks[name](input) };
  } catch (error) {
    if (error instanceof RunoutError) return { kind: error.kind, message: error.message };
    throw error;
  }
}
