/** One stack of scratch memory, for the kernels and their callers. `withKernels` unwinds it. */

/** Holds the address of the first free byte. */
const nextFree = memory.data(4, 4);
/** Zeros after each array, so that a kernel may read a few whole vectors past its end. */
const SLACK_BYTES = 64;
/** The length of a cache line, which a load should not cross. */
const ALIGNMENT = 64;

/** Tells the tests' bounds-checked build of a new array. The shipped build has no such import. */
declare function allocated(address: usize, bytes: i32): void;

export function nextFreeAddress(): usize {
  return nextFree;
}

/** For a caller that writes each byte before it reads it. The tests' build fills it with NaNs. */
export function reserve(bytes: i32): usize {
  const address = load<usize>(nextFree);
  const size = ((bytes + ALIGNMENT - 1) & -ALIGNMENT) + SLACK_BYTES;
  store<usize>(nextFree, address + size);
  if (!ASC_NO_ASSERT) {
    allocated(address, bytes);
    memory.fill(address, 0xff, bytes);
  }
  memory.fill(address + bytes, 0, size - bytes);
  return address;
}

/** Zeroed. */
export function allocate(bytes: i32): usize {
  const address = reserve(bytes);
  memory.fill(address, 0, bytes);
  return address;
}
