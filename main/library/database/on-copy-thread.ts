/** Runs a task of `copying.ts` on a thread of its own, so that requests are answered meanwhile. */
import { once } from "node:events";
import { mkdir, rm } from "node:fs/promises";
import { Worker } from "node:worker_threads";
import { RunoutError } from "../../../shared/errors.ts";
import { forgetPartial, newPartialPath } from "../../files/partials.ts";
import { onFile } from "../../files/system-errors.ts";
import { installedPath } from "../../installation.ts";
import type { CopyOutcome, CopyTasks } from "./copy-thread.ts";

/** `target` is the file that a failure of the system is told of. */
export async function onCopyThread<Name extends keyof CopyTasks>(
  name: Name,
  order: Parameters<CopyTasks[Name]>[0],
  target: string,
): Promise<Awaited<ReturnType<CopyTasks[Name]>>> {
  const thread = new Worker(installedPath("dist/main/copy-thread.cjs"), {
    workerData: { name, order, target },
  });
  const [outcome] = (await onFile(target, once(thread, "message"))) as [CopyOutcome];
  if ("kind" in outcome) throw new RunoutError(outcome.kind, outcome.message);
  return outcome.path as Awaited<ReturnType<CopyTasks[Name]>>;
}

/** Lends a hidden folder beside `path`. A lone partial file would not do, as SQLite puts journals next to it. */
export async function withScratchBeside<T>(path: string, work: (scratch: string) => Promise<T>): Promise<T> {
  const scratch = await newPartialPath(path);
  try {
    await onFile(path, mkdir(scratch, { recursive: true }));
    return await work(scratch);
  } finally {
    await rm(scratch, { recursive: true, force: true }).catch(() => undefined);
    forgetPartial(scratch);
  }
}
