/** Reads bits from untrusted bytes. It loads at most 8 bytes past their end, and then gives only ones. */
import { swapped } from "./bytes";

/** A 64-bit load at any bit position holds at least this many bits. */
const WINDOW = 57;

let base: usize = 0;
let position: u32 = 0;
let limit: u32 = 0;

export function startReading(at: usize, end: usize): void {
  base = at;
  position = 0;
  limit = (<u32>(end - at)) << 3;
}

export function ranOut(): bool {
  return position > limit;
}

/** Skips to a whole byte, and gives its address. */
export function alignReader(): usize {
  position = (position + 7) & ~7;
  return base + (position >> 3);
}

function peek(): u64 {
  return position > limit ? ~(<u64>0) : swapped(load<u64>(base + (position >> 3))) << (position & 7);
}

export function readSigned(bits: i32): i64 {
  const value = bits === 0 ? 0 : (<i64>peek()) >> (64 - bits);
  position += bits;
  return value;
}

export function readUnsigned(bits: i32): i32 {
  return <i32>(readSigned(bits) & (((<i64>1) << bits) - 1));
}

export function readUnary(): u32 {
  const start = position;
  while (peek() === 0) position += WINDOW;
  position += <u32>clz(peek()) + 1;
  return position - start - 1;
}

function unfolded(value: u64): i64 {
  return (value >> 1) ^ (0 - (value & 1));
}

/** Fills 64-bit integers from `out` to `end`, taking as many codes from each load as it holds. */
export function readRice(out: usize, end: usize, parameter: i32): void {
  const mask = ((<u64>1) << parameter) - 1;
  while (out < end) {
    let window = peek();
    let used = 0;
    do {
      const zeros = clz(window);
      const length = <i32>zeros + 1 + parameter;
      if (used + length > WINDOW) break;
      store<i64>(out, unfolded((zeros << parameter) | (rotl(window, <u64>length) & mask)));
      window <<= length;
      used += length;
      out += 8;
    } while (out < end);
    position += used;
    if (used > 0) continue;
    const high = (<u64>readUnary()) << parameter;
    store<i64>(out, unfolded(high | (<u64>readUnsigned(parameter))));
    out += 8;
  }
}
