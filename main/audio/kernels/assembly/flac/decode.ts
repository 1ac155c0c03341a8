/** Decodes the body of a FLAC frame (RFC 9639, section 9.2). 64-bit integers hold every width exactly. */
import {
  alignReader,
  ranOut,
  readRice,
  readSigned,
  readUnary,
  readUnsigned,
  startReading,
} from "./bit-reader";
import { crc16 } from "./bytes";
import { fixedTap } from "./fixed";

const TAPS = memory.data(32 * 8, 16);
const CUT_SHORT = -1;
const DAMAGED = -2;

/**
 * Gives the frame's length in bytes, -1 if it runs past `end`, or -2 if it is damaged. `work` has room for
 * `2 * size + 4` 64-bit integers. Each channel goes to `out` as 32-bit integers, `stride` of them apart.
 */
export function decodeFlacFrame(
  frame: usize,
  headerBytes: i32,
  end: usize,
  size: i32,
  assignment: i32,
  bits: i32,
  work: usize,
  out: usize,
  stride: i32,
): i32 {
  startReading(frame + headerBytes, end);
  // The predictor reads a few values before a block.
  work += 4 * 8;
  const channels = assignment < 8 ? assignment + 1 : 2;
  const second = work + (size << 3);
  for (let channel = 0; channel < channels; channel++) {
    const isSide = assignment >= 8 && channel === (assignment === 9 ? 0 : 1);
    const samples = assignment >= 8 && channel === 1 ? second : work;
    if (!readSubframe(samples, size, isSide ? bits + 1 : bits)) return ranOut() ? CUT_SHORT : DAMAGED;
    if (assignment >= 8) continue;
    const to = out + ((channel * stride) << 2);
    for (let i = 0; i < size; i++) store<i32>(to + (i << 2), <i32>load<i64>(work + (i << 3)));
  }
  const checksum = alignReader();
  const stated = <u32>readUnsigned(16);
  if (ranOut()) return CUT_SHORT;
  if (crc16(frame, checksum) !== stated) return DAMAGED;
  if (assignment >= 8) splitStereo(work, second, size, assignment, out, out + (stride << 2));
  return <i32>(checksum + 2 - frame);
}

/** Assignment 8 is left and side, 9 is side and right, 10 is mid and side. */
function splitStereo(
  first: usize,
  second: usize,
  size: i32,
  assignment: i32,
  left: usize,
  right: usize,
): void {
  for (let i = 0; i < size; i++) {
    const a = load<i64>(first + (i << 3));
    const b = load<i64>(second + (i << 3));
    const r = assignment === 10 ? a - (b >> 1) : assignment === 8 ? a - b : b;
    store<i32>(left + (i << 2), <i32>(r + (assignment === 9 ? a : b)));
    store<i32>(right + (i << 2), <i32>r);
  }
}

function readSubframe(samples: usize, size: i32, bits: i32): bool {
  const kind = readUnsigned(7);
  const wasted = readUnsigned(1) ? <i32>readUnary() + 1 : 0;
  if (wasted >= bits) return false;
  bits -= wasted;
  const end = samples + (size << 3);
  if (kind === 0) {
    const value = readSigned(bits);
    for (let at = samples; at < end; at += 8) store<i64>(at, value);
  } else if (kind === 1) readPlain(samples, end, bits);
  else if (!readPredicted(samples, size, bits, kind)) return false;
  if (wasted > 0) for (let at = samples; at < end; at += 8) store<i64>(at, load<i64>(at) << wasted);
  return true;
}

function readPlain(at: usize, end: usize, bits: i32): void {
  for (; at < end; at += 8) store<i64>(at, readSigned(bits));
}

function readPredicted(samples: usize, size: i32, bits: i32, kind: i32): bool {
  const fixed = kind >= 8 && kind <= 12;
  const order = fixed ? kind - 8 : kind - 31;
  if ((!fixed && (order < 1 || order > 32)) || order > size) return false;
  readPlain(samples, samples + (order << 3), bits);
  const precision = fixed ? 0 : readUnsigned(4) + 1;
  const shift = fixed ? 0 : readSigned(5);
  if (precision === 16 || shift < 0) return false;
  memory.fill(TAPS, 0, 32 * 8);
  for (let lag = 0; lag < order; lag++) {
    store<i64>(TAPS + (lag << 3), fixed ? <i64>fixedTap(order, lag) : readSigned(precision));
  }
  if (!readResidual(samples, size, order)) return false;
  if (order > 0) addPrediction(samples + (order << 3), samples + (size << 3), order, shift);
  return true;
}

function readResidual(samples: usize, size: i32, order: i32): bool {
  const method = readUnsigned(2);
  const partitionOrder = readUnsigned(4);
  const length = size >> partitionOrder;
  if (method > 1 || length << partitionOrder !== size || length < order) return false;
  let at = samples + (order << 3);
  for (let partition = 1; partition <= 1 << partitionOrder; partition++) {
    const end = samples + ((partition * length) << 3);
    const parameter = readUnsigned(4 + method);
    if (parameter === (16 << method) - 1) readPlain(at, end, readUnsigned(5));
    else readRice(at, end, parameter);
    at = end;
  }
  return true;
}

/** The terms of four lags, from `lag` on. */
function fourTerms(at: usize, lag: i32): i64 {
  const taps = TAPS + (lag << 3);
  const past = at - 32 - (lag << 3);
  const far = load<i64>(taps, 24) * load<i64>(past) + load<i64>(taps, 16) * load<i64>(past, 8);
  return far + load<i64>(taps, 8) * load<i64>(past, 16) + load<i64>(taps) * load<i64>(past, 24);
}

/** Taps past the order are zero, so whatever lies just before the block does not count. */
function addPrediction(at: usize, end: usize, order: i32, shift: i64): void {
  for (; at < end; at += 8) {
    let sum: i64 = 0;
    for (let lag = 12; lag < order; lag += 4) sum += inline.always(fourTerms(at, lag));
    if (order > 8) sum += inline.always(fourTerms(at, 8));
    if (order > 4) sum += inline.always(fourTerms(at, 4));
    store<i64>(at, load<i64>(at) + ((sum + inline.always(fourTerms(at, 0))) >> shift));
  }
}
