/** The entry of the thread that copies a database. It does one task, and ends. */
import { parentPort, workerData } from "node:worker_threads";
import type { ErrorKind } from "../../../shared/errors.ts";
import { fileError } from "../../files/system-errors.ts";
import { copyDatabase, moveIntoPlace, overwriteDatabase } from "./copying.ts";

const tasks = { copyDatabase, moveIntoPlace, overwriteDatabase };

export type CopyTasks = typeof tasks;

/** Cloning an error keeps only its message, so a RunoutError crosses as data. */
export type CopyOutcome = { path: string | null } | { kind: ErrorKind; message: string };

const { name, order, target } = workerData as { name: keyof CopyTasks; order: never; target: string };
const answer = (outcome: CopyOutcome): void => parentPort?.postMessage(outcome);
tasks[name](order).then(
  (path) => answer({ path }),
  (error: unknown) => {
    const { kind, message } = fileError(target, error);
    answer({ kind, message });
  },
);
