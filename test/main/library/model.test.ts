/** `MODEL_RUNS` sets how many sequences are run, and `MODEL_SEED` which. */
import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { startBackend } from "../../support/backend.ts";
import { COMMANDS, runSequence, sequence } from "./sequences/commands.ts";
import { QUICK_TREATMENTS, writeSide } from "./sequences/side.ts";

const RUNS = Number(process.env.MODEL_RUNS ?? 40);
const SEED = Number(process.env.MODEL_SEED ?? 2);

test(
  "any sequence of edits, versions, finishes and reviews keeps people's decisions, and each verdict with its samples",
  { timeout: 180_000 + 2000 * RUNS },
  async () => {
    // Every step waits for the disk, and what reaches it is not under test here.
    if (existsSync("/dev/shm")) vi.stubEnv("TMPDIR", "/dev/shm");
    const { api, at } = await startBackend();
    const given = { api, path: await writeSide(at("side.wav")), treatments: QUICK_TREATMENTS };
    const made = [];
    await fc.assert(
      fc.asyncProperty(
        sequence(12, { finishes: true }),
        async (each) => void made.push(...(await runSequence(given, each))),
      ),
      { numRuns: RUNS, seed: SEED },
    );
    expect(new Set(made)).toEqual(new Set(Object.keys(COMMANDS)));
    if (process.env.MODEL_RUNS) console.log(`Seed ${SEED}: ${RUNS} sequences, ${made.length} commands.`);
  },
);
