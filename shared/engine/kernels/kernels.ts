/** The WebAssembly SIMD kernels of `assembly/`, and scratch arrays in their memory. */
import { RunoutError } from "../../errors.ts";
import { base64 } from "./generated/binary.ts";
import type { instantiate } from "./generated/exports.d.ts";
import { startModule } from "./start-module.ts";

export type Kernels = Awaited<ReturnType<typeof instantiate>>;

/** Below this lie the modules' own constants. */
const FIRST_FREE_BYTE = 1 << 20;
/** Zeros after each array, so that a kernel may read a few whole vectors past its end. */
const SLACK_BYTES = 64;
/** The length of a cache line, which a load should not cross. */
const ALIGNMENT = 64;

let instance: Kernels | undefined;
let everyByte: Uint8Array<ArrayBuffer>;
/** Holds the address of the first free byte. Kernels that make records move it too. */
let nextFree: Uint32Array;

function load(): Kernels {
  const kernels = startModule(base64) as Kernels;
  everyByte = new Uint8Array(kernels.memory.buffer);
  nextFree = new Uint32Array(everyByte.buffer, kernels.nextFreeAddress(), 1).fill(FIRST_FREE_BYTE);
  return kernels;
}

/** The exports of a further module, in base 64, that imports this one's memory. */
export function linkKernels(binary: string): unknown {
  instance ??= load();
  return startModule(binary, { env: { memory: instance.memory } });
}

interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/**
 * A zeroed or copied array in the kernels' memory. Pass its `byteOffset` to a kernel.
 * Given a `margin`, only that many values at each end are zeroed, and the caller fills the rest.
 */
export function scratch<T extends { set(values: ArrayLike<number>): void }>(
  Type: ArrayType<T>,
  contents: number | ArrayLike<number>,
  margin?: number,
): T {
  instance ??= load();
  const { buffer } = everyByte;
  const nextFreeByte = nextFree[0];
  const length = typeof contents === "number" ? contents : contents.length;
  const bytes = Math.ceil((length * Type.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT + SLACK_BYTES;
  if (nextFreeByte + bytes > buffer.byteLength) {
    throw new RunoutError("limit", "these settings need more working memory than the engine has.");
  }
  const zeroed = Type.BYTES_PER_ELEMENT * (margin ?? (typeof contents === "number" ? length : 0));
  if (margin) everyByte.fill(0, nextFreeByte, nextFreeByte + zeroed);
  everyByte.fill(0, nextFreeByte + length * Type.BYTES_PER_ELEMENT - zeroed, nextFreeByte + bytes);
  const array = new Type(buffer, nextFreeByte, length);
  if (typeof contents !== "number") array.set(contents);
  nextFree[0] += bytes;
  return array;
}

/** An array that a kernel has made. */
export function viewOf<T>(Type: ArrayType<T>, address: number, length: number): T {
  return new Type(everyByte.buffer, address, length);
}

/** Runs synchronous `work`, then frees the scratch arrays that it made: copy out what must last. */
export function withKernels<T>(work: (kernels: Kernels) => T): T {
  const kernels = (instance ??= load());
  const mark = nextFree[0];
  try {
    return work(kernels);
  } finally {
    nextFree[0] = mark;
  }
}
