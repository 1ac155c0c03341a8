/** Runs the tasks of `tasks.ts` on worker threads. A worker that dies fails its task and is replaced. */
import { availableParallelism } from "node:os";
import type { MessagePort } from "node:worker_threads";
import { Piscina } from "piscina";
import type { Alarm, Patch } from "../../shared/contract/alarm.ts";
import type { DetectTask, Inspection, RepairTask } from "../../shared/engine/block-work.ts";
import type { Workers } from "../../shared/engine/pipeline.ts";
import { messageOf, RunoutError } from "../../shared/errors.ts";
import { installedPath } from "../installation.ts";
import type { Order, Outcome, Tasks } from "./tasks.ts";
import { tuneV8 } from "./tune-v8.ts";

/** Linux counts niceness up; for Windows, -1 is THREAD_PRIORITY_BELOW_NORMAL. */
const BACKGROUND_PRIORITY = { linux: { niceIncrement: 5 }, win32: { niceIncrement: -1 } }[
  process.platform as string
];

/** Piscina reports a thread that exits, and Node one that runs out of memory, in words meant for programmers. */
function explainDeath(error: unknown): never {
  const died = /^worker exited|^Worker terminated/.test(messageOf(error));
  throw died
    ? new Error(`a worker stopped unexpectedly (${messageOf(error)}). Try again.`, { cause: error })
    : error;
}

export class WorkerPool implements Workers {
  readonly threads: number;
  readonly #pool: Piscina;

  /**
   * A short file needs few workers, so all but `ready` start on demand.
   * Those in the `background` give way to other threads, on Linux and Windows.
   */
  constructor(threads: number = availableParallelism(), { ready = 2, background = false } = {}) {
    tuneV8();
    this.threads = threads;
    this.#pool = new Piscina({
      filename: installedPath("dist/main/worker.cjs"),
      name: "runTask",
      minThreads: Math.min(threads, ready),
      maxThreads: threads,
      idleTimeout: 60_000,
      // Left alone, each worker's nursery grows to 50 MB or more, and gains no speed from it.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
      ...(background && BACKGROUND_PRIORITY),
    });
  }

  /** Aborting a task that has begun ends its worker. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { value } = await this.#send({ name, input, lent: [] }, signal);
    return value as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** For a task that reads audio through a port, which moves to its worker. */
  async runReading<Name extends "answer" | "fillSpool" | "measureCut">(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { value } = await this.#send({ name, input, lent: [] }, undefined, [input.restored.port]);
    return value as Awaited<ReturnType<Tasks[Name]>>;
  }

  detect(task: DetectTask): Promise<Alarm[]> {
    return this.#lendingBlock("detect", task) as Promise<Alarm[]>;
  }

  inspect(task: RepairTask): Promise<Inspection> {
    return this.#lendingBlock("inspect", task) as Promise<Inspection>;
  }

  repair(task: RepairTask): Promise<Patch[]> {
    return this.#lendingBlock("repair", task) as Promise<Patch[]>;
  }

  /**
   * Moves arrays of the input to the worker and back, as other arrays. Copies would pile up in every worker between
   * collections, and double the memory in use.
   */
  runLending<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    lent: Float64Array[],
  ): Promise<{ value: Awaited<ReturnType<Tasks[Name]>>; lent: Float64Array[] }> {
    return this.#send({ name, input, lent }) as Promise<never>;
  }

  async #lendingBlock(name: "detect" | "inspect" | "repair", input: DetectTask): Promise<unknown> {
    const { value, lent } = await this.runLending(name, input, input.block.channels);
    input.block.channels = lent;
    return value;
  }

  async #send(
    order: Order,
    signal?: AbortSignal,
    ports: MessagePort[] = [],
  ): Promise<Extract<Outcome, { value: unknown }>> {
    const transferList = [...order.lent.map(({ buffer }) => buffer as ArrayBuffer), ...ports];
    const outcome: Outcome = await this.#pool.run(order, { signal, transferList }).catch(explainDeath);
    if ("kind" in outcome) throw new RunoutError(outcome.kind, outcome.message);
    return outcome;
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}

export async function withWorkerPool<T>(
  threads: number | undefined,
  work: (pool: WorkerPool) => Promise<T>,
): Promise<T> {
  const pool = new WorkerPool(threads);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
