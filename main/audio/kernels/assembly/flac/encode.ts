/** Encodes the body of a FLAC frame (RFC 9639, section 9.2) from interleaved 32-bit integers. */
import { alignWriter, startWriting, write } from "./bit-writer";
import { crc16 } from "./bytes";
import { foldResidual, order, shift, tap, useFitted, useFixed } from "./predictor";
import { planResidual, writeResidual } from "./residual";

/** The channel assignment whose second differences promise the fewest bits. */
export function chooseFlacStereo(words: usize, size: i32): i32 {
  // Left, right, their sum and their difference.
  const signs = f32x4(1, 1, 1, -1);
  const both = f32x4(0, 0, 1, 1);
  let totals = f32x4.splat(1);
  let used = i32x4.splat(0);
  for (let i = 2; i < size; i++) {
    const at = words + ((i - 2) << 3);
    const pair = v128.load64_splat(at, 8);
    const across = i32x4.mul(i32x4(0, 0, 1, -1), i32x4.shuffle(pair, pair, 1, 0, 1, 0));
    used = v128.or(used, i32x4.add(pair, across));
    const middle = f32x4.convert_i32x4_s(pair);
    const outer = f32x4.add(
      f32x4.convert_i32x4_s(v128.load64_splat(at)),
      f32x4.convert_i32x4_s(v128.load64_splat(at, 16)),
    );
    const bend = f32x4.sub(outer, f32x4.add(middle, middle));
    const crossed = f32x4.mul(both, f32x4.shuffle(bend, bend, 1, 0, 1, 0));
    totals = f32x4.add(totals, f32x4.abs(f32x4.add(f32x4.mul(signs, bend), crossed)));
  }
  // Low bits that a channel never uses cost nothing.
  const steps = f32x4.abs(f32x4.convert_i32x4_s(v128.and(used, i32x4.neg(used))));
  totals = f32x4.div(totals, f32x4.max(steps, f32x4(1, 1, 2, 1)));
  const left = <f64>f32x4.extract_lane(totals, 0);
  const right = <f64>f32x4.extract_lane(totals, 1);
  const mid = <f64>f32x4.extract_lane(totals, 2);
  const side = <f64>f32x4.extract_lane(totals, 3);
  const partner = min(mid, min(left, right));
  if (left * right <= side * partner) return 1;
  return partner === left ? 8 : partner === right ? 9 : 10;
}

/**
 * Continues a frame after its header, and gives its whole length. `window` holds `size` doubles, and `work` has
 * room for `3 * (size + 8)`.
 */
export function encodeFlacFrame(
  frame: usize,
  headerBytes: i32,
  words: usize,
  size: i32,
  assignment: i32,
  bits: i32,
  window: usize,
  work: usize,
): i32 {
  startWriting(frame + headerBytes);
  const channels = assignment < 8 ? assignment + 1 : 2;
  const samples = work + 32;
  for (let channel = 0; channel < channels; channel++) {
    const isSide = assignment >= 8 && channel === (assignment === 9 ? 0 : 1);
    const isMid = assignment === 10 && channel === 0;
    let anySet: i64 = 0;
    let allSet: i64 = -1;
    for (let i = 0, at = words; i < size; i++, at += channels << 2) {
      let value = <i64>load<i32>(at + (channel << 2));
      if (isSide) value = <i64>load<i32>(at) - <i64>load<i32>(at, 4);
      else if (isMid) value = (value + <i64>load<i32>(at, 4)) >> 1;
      anySet |= value;
      allSet &= value;
      store<f64>(samples + (i << 3), <f64>value);
    }
    const width = isSide ? bits + 1 : bits;
    if (anySet === allSet) {
      write(0, 8);
      write(anySet, width);
    } else writeSubframe(samples, size, width, <i32>ctz(anySet), window);
  }
  write(crc16(frame, alignWriter()), 16);
  return <i32>(alignWriter() - frame);
}

function writeSubframe(samples: usize, size: i32, bits: i32, wasted: i32, window: usize): void {
  const windowed = samples + ((size + 8) << 3);
  const folded = windowed + ((size + 8) << 3);
  if (wasted > 0) {
    const scale = 1 / <f64>((<i64>1) << wasted);
    for (let at = samples; at < samples + (size << 3); at += 8) store<f64>(at, load<f64>(at) * scale);
    bits -= wasted;
  }
  const precision = bits > 16 ? 15 : 13;
  let fitted = useFitted(samples, size, window, windowed, bits, precision);
  let magnitude = fitted ? foldResidual(samples, size, folded) : Infinity;
  // Fixed predictors win only where a fit fails or leaves next to nothing, as on ramps and steps.
  if (magnitude === Infinity || magnitude < size) {
    let best = -1;
    for (let candidate = 0; candidate <= min(4, size - 1); candidate++) {
      useFixed(candidate);
      const found = foldResidual(samples, size, windowed);
      if (found >= magnitude) continue;
      magnitude = found;
      best = candidate;
    }
    if (best >= 0) useFixed(best);
    fitted = best < 0 && useFitted(samples, size, window, windowed, bits, precision);
    if (best >= 0) foldResidual(samples, size, folded);
  }
  const preamble = order * bits + (fitted ? 9 + order * precision : 0);
  const verbatim = magnitude === Infinity || preamble + planResidual(folded, size, order) >= size * bits;

  write(verbatim ? 1 : fitted ? 31 + order : 8 + order, 7);
  write(wasted > 0 ? 1 : 0, 1);
  if (wasted > 0) write(1, wasted);
  const plain = verbatim ? size : order;
  for (let i = 0; i < plain; i++) write(<i64>load<f64>(samples + (i << 3)), bits);
  if (verbatim) return;
  if (fitted) {
    write(((precision - 1) << 5) | shift, 9);
    for (let lag = 0; lag < order; lag++) write(tap(lag), precision);
  }
  writeResidual(folded, size, order);
}
