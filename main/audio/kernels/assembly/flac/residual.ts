/** Plans and writes the partitioned Rice code of a residual (RFC 9639, section 9.2.7). */
import { write, writeRice } from "./bit-writer";

const FINEST_ORDER = 6;
/** A binary tree in an array: partition p of order o is node 2^o + p. */
const SUMS = memory.data((2 << FINEST_ORDER) * 8, 16);
const PARAMETERS = memory.data(2 << FINEST_ORDER);

let plannedOrder = 0;

/** `folded` holds `size` unsigned integers, the first `order` of them zero. Gives about the bits that they need. */
export function planResidual(folded: usize, size: i32, order: i32): i64 {
  let finest = min(FINEST_ORDER, ctz(size));
  while (size >> finest <= order) finest--;
  for (let node = 1 << finest, at = folded; node < 2 << finest; node++) {
    let sum: i64 = 0;
    for (const end = at + ((size >> finest) << 2); at < end; at += 4) sum += <i64>load<u32>(at);
    store<i64>(SUMS + (node << 3), sum);
  }
  let least = i64.MAX_VALUE;
  for (let level = finest; level >= 0; level--) {
    let bits: i64 = 6;
    for (let node = 1 << level; node < 2 << level; node++) {
      const children = SUMS + (node << 4);
      if (level < finest) store<i64>(SUMS + (node << 3), load<i64>(children) + load<i64>(children, 8));
      bits += planPartition(node, (size >> level) - (node === 1 << level ? order : 0));
    }
    if (bits > least) continue;
    least = bits;
    plannedOrder = level;
  }
  return least;
}

function planPartition(node: i32, count: i64): i64 {
  const sum = load<i64>(SUMS + (node << 3));
  // One more bit of parameter costs `count` bits, and saves half of the unary part.
  const parameter = min(30, 63 - clz(((sum + (count >> 1)) / count) | 1));
  store<u8>(PARAMETERS + node, parameter);
  const roundedAway = (count - (count >> parameter)) >> 1;
  return 4 + count * (parameter + 1) + (sum >> parameter) - roundedAway;
}

/** Follows the last plan. */
export function writeResidual(folded: usize, size: i32, order: i32): void {
  const partitions = 1 << plannedOrder;
  let wide = 0;
  for (let i = 0; i < partitions; i++) if (load<u8>(PARAMETERS + partitions + i) > 14) wide = 1;
  write((wide << 4) | plannedOrder, 6);
  for (let i = 0, at = folded + (order << 2); i < partitions; i++) {
    const parameter = <i32>load<u8>(PARAMETERS + partitions + i);
    const end = folded + (((i + 1) * (size >> plannedOrder)) << 2);
    write(parameter, 4 + wide);
    writeRice(at, end, parameter);
    at = end;
  }
}
