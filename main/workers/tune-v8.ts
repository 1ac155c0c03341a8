/** Settings of V8's compilers. They change no result, and are made only for the version that they were tested on. */
import { setFlagsFromString } from "node:v8";

const isTested = !process.versions.electron && process.versions.v8.startsWith("13.6.");
export const hasWideVectors =
  isTested &&
  process.arch === "x64" &&
  Boolean(Reflect.get(process.config.variables, "v8_enable_wasm_simd256_revec"));

/**
 * Joins pairs of the kernels' 128-bit operations into one of AVX2's, which rounds each lane in the same way. V8 calls it
 * experimental, hence the way out, and some shapes of code crash it. Without inlining, a function is compiled the same
 * way whatever audio has run through it, so a test that compiles each one shows that none does.
 * `--no-wasm-inlining` would crash the threads that share a module compiled before it was set.
 */
export const WIDE_VECTORS = "--experimental-wasm-revectorize --wasm-inlining-max-size=0";
/** Where a thread compiles its own code, the last tier pays only for code that is ten times as busy. */
const LATER_OPTIMISING = "--invocation-count-for-turbofan=30000 --invocation-count-for-osr=5000";

let isTuned = false;

/** It holds for every thread, and for the code that is compiled from now on. */
export function tuneV8(): void {
  if (isTuned || !isTested) return;
  isTuned = true;
  if (hasWideVectors && process.env.RUNOUT_WIDE_VECTORS !== "0") setFlagsFromString(WIDE_VECTORS);
  if (process.execArgv.includes("--single-threaded")) setFlagsFromString(LATER_OPTIMISING);
}
