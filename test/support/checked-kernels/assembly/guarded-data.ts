/** Stands in for `memory.data`, so that a kernel's fixed buffers have red zones too. */

declare function fixed(address: usize, bytes: usize): void;

const RED_ZONE: usize = 512;

/** The compiler leaves the lowest addresses unused. */
const FIRST_CONSTANT = <usize>max(1024, ASC_MEMORY_BASE);

fixed(FIRST_CONSTANT, __data_end - FIRST_CONSTANT);
let next = __heap_base;

export function guardedData(bytes: usize, alignment: usize = 16): usize {
  const address = (next + RED_ZONE + alignment - 1) & ~(alignment - 1);
  next = address + bytes;
  fixed(address, bytes);
  return address;
}
