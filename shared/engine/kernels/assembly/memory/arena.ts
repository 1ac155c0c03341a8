/** One stack of scratch memory, for the kernels and their callers. `withKernels` unwinds it. */

/** Holds the address of the first free byte. */
const nextFree = memory.data(4, 4);
/** Zeros after each array, so that a kernel may read a few whole vectors past its end. */
const SLACK_BYTES = 64;

/** Tells the tests' bounds-checked build of a new array. The shipped build has no such import. */
declare function allocated(address: usize, bytes: i32): void;

export function nextFreeAddress(): usize {
  return nextFree;
}

/** Zeroed. */
export function allocate(bytes: i32): usize {
  const address = load<usize>(nextFree);
  const size = ((bytes + 15) & ~15) + SLACK_BYTES;
  store<usize>(nextFree, address + size);
  if (!ASC_NO_ASSERT) allocated(address, bytes);
  memory.fill(address, 0, size);
  return address;
}
