/** Writes bits, most significant first. It stores up to 8 bytes past the last one. */
import { swapped } from "./bytes";

let next: usize = 0;
/** Its lowest `count` bits, fewer than 8, do not yet fill a byte. */
let pending: u64 = 0;
let count = 0;

export function startWriting(at: usize): void {
  next = at;
  count = 0;
}

/** Pads to a whole byte, and gives the address after it. */
export function alignWriter(): usize {
  if (count > 0) write(0, 8 - count);
  return next;
}

/** The lowest 1 to 56 bits of a value. */
export function write(value: i64, bits: i32): void {
  pending = (pending << bits) | (value & (((<i64>1) << bits) - 1));
  count += bits;
  store<u64>(next, swapped(pending << (64 - count)));
  next += count >> 3;
  count &= 7;
}

/** Codes the unsigned 32-bit integers from `at` to `end`. The inner loop is `write`, with its state in registers. */
export function writeRice(at: usize, end: usize, parameter: i32): void {
  const stop = (<u64>1) << parameter;
  const mostZeros = <u64>(55 - parameter);
  while (at < end) {
    let to = next;
    let word = pending;
    let filled = <u64>count;
    for (; at < end; at += 4) {
      const value = <u64>load<u32>(at);
      const zeros = value >> parameter;
      if (zeros > mostZeros) break;
      const length = zeros + 1 + parameter;
      word = (word << length) | stop | (value & (stop - 1));
      filled += length;
      store<u64>(to, swapped(word << (64 - filled)));
      to += <usize>(filled >> 3);
      filled &= 7;
    }
    next = to;
    pending = word;
    count = <i32>filled;
    if (at === end) return;
    const value = <u64>load<u32>(at);
    for (let zeros = <i64>(value >> parameter); zeros > 0; zeros -= 32) write(0, <i32>min(zeros, 32));
    write(stop | value, parameter + 1);
    at += 4;
  }
}
