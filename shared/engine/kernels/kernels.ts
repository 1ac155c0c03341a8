/** The WebAssembly SIMD kernels of `assembly/`, and scratch arrays in their memory. */
import { RunoutError } from "../../errors.ts";
import { base64 } from "./generated/binary.ts";
import type { instantiate } from "./generated/exports.d.ts";

export type Kernels = Awaited<ReturnType<typeof instantiate>>;

/** Below this lie the module's own constants. */
const FIRST_FREE_BYTE = 1 << 20;
/** Zeros after each array, so that a kernel may read a few whole vectors past its end. */
const SLACK_BYTES = 64;

let instance: Kernels | undefined;
let everyByte: Uint8Array<ArrayBuffer> | undefined;
let nextFreeByte = FIRST_FREE_BYTE;

function load(): Kernels {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
}

interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** A zeroed or copied array in the kernels' memory. Pass its `byteOffset` to a kernel. */
export function scratch<T extends { set(values: ArrayLike<number>): void }>(
  Type: ArrayType<T>,
  contents: number | ArrayLike<number>,
): T {
  everyByte ??= new Uint8Array((instance ??= load()).memory.buffer);
  const { buffer } = everyByte;
  const length = typeof contents === "number" ? contents : contents.length;
  const bytes = Math.ceil((length * Type.BYTES_PER_ELEMENT) / 16) * 16 + SLACK_BYTES;
  if (nextFreeByte + bytes > buffer.byteLength) {
    throw new RunoutError("limit", "these settings need more working memory than the engine has.");
  }
  const copiedBytes = typeof contents === "number" ? 0 : length * Type.BYTES_PER_ELEMENT;
  everyByte.fill(0, nextFreeByte + copiedBytes, nextFreeByte + bytes);
  const array = new Type(buffer, nextFreeByte, length);
  if (typeof contents !== "number") array.set(contents);
  nextFreeByte += bytes;
  return array;
}

/** Runs synchronous `work`, then frees the scratch arrays that it made: copy out what must last. */
export function withKernels<T>(work: (kernels: Kernels) => T): T {
  const mark = nextFreeByte;
  try {
    return work((instance ??= load()));
  } finally {
    nextFreeByte = mark;
  }
}
