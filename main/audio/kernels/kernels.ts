/** FLAC's and PCM's WebAssembly kernels. They work in the engine's scratch memory, so a thread reserves only one. */
import { linkKernels, withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { base64 } from "./generated/binary.ts";
import type { instantiate } from "./generated/exports.d.ts";

export { scratch } from "../../../shared/engine/kernels/kernels.ts";

export type AudioKernels = Awaited<ReturnType<typeof instantiate>>;

let instance: AudioKernels | undefined;

/** Runs synchronous `work`, then frees the scratch arrays that it made: copy out what must last. */
export function withAudioKernels<T>(work: (kernels: AudioKernels) => T): T {
  return withKernels(() => work((instance ??= linkKernels(base64) as AudioKernels)));
}
