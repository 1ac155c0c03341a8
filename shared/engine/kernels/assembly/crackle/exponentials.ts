/**
 * Logs and exponentials of whole arrays of vectors, whose `count` is even. They give the same bits on every machine.
 * Their constants are loaded before the loop, since a literal vector would be rebuilt at every use.
 */
import { mulAdd, term, vector } from "./lanes";

/** ln 2/2²³, 1, and a cubic for ln m - (m + 126)·ln 2. */
const LOG_TERMS = memory.data<f32>([8.2629583e-8, 1, 0.10774686, -0.72035886, 1.4067271, -88.8233043]);
/** The limit of a power of two and its negative, 1.5·2²³ + 127, and a cubic for 2^f. */
const EXP_TERMS = memory.data<f32>([43, -43, 12583039, 0.05508868, 0.24260405, 0.69327624, 0.99992894]);

/** A single's bits, read as a whole number, are 2²³·(exponent + m + 126), where m is the mantissa. */
function logOf(x: v128, scale: v128, one: v128, mask: v128, c3: v128, c2: v128, c1: v128, c0: v128): v128 {
  const m = v128.or(v128.and(x, mask), one);
  return mulAdd(m, mulAdd(m, mulAdd(m, c3, c2), c1), mulAdd(f32x4.convert_i32x4_s(x), scale, c0));
}

/** Of positive numbers, to within 0.001. */
export function takeLogs(out: usize, x: usize, count: i32): void {
  const scale = term(LOG_TERMS, 0);
  const one = term(LOG_TERMS, 1);
  const mask = i32x4.shr_u(i32x4.eq(one, one), 9);
  const c3 = term(LOG_TERMS, 2);
  const c2 = term(LOG_TERMS, 3);
  const c1 = term(LOG_TERMS, 4);
  const c0 = term(LOG_TERMS, 5);
  for (const end = vector(x, count); x < end; x += 32, out += 32) {
    const first = v128.load(x);
    const second = v128.load(x, 16);
    v128.store(out, inline.always(logOf(first, scale, one, mask, c3, c2, c1, c0)));
    v128.store(out, inline.always(logOf(second, scale, one, mask, c3, c2, c1, c0)), 16);
  }
}

/** Adding `rounder` rounds the power, and leaves the exponent of its whole part in the low bits. */
function twoTo(power: v128, rounder: v128, c3: v128, c2: v128, c1: v128, c0: v128): v128 {
  const rounded = f32x4.add(power, rounder);
  const f = f32x4.sub(power, f32x4.sub(rounded, rounder));
  return f32x4.mul(mulAdd(f, mulAdd(f, mulAdd(f, c3, c2), c1), c0), i32x4.shl(rounded, 23));
}

/** x = e^(scale·x), to one part in 10,000, with the power kept within about ±30. */
export function takeExponentials(x: usize, count: i32, scale: f32): void {
  const toBits = f32x4.splat(scale * Mathf.LOG2E);
  const most = term(EXP_TERMS, 0);
  const least = term(EXP_TERMS, 1);
  const rounder = term(EXP_TERMS, 2);
  const c3 = term(EXP_TERMS, 3);
  const c2 = term(EXP_TERMS, 4);
  const c1 = term(EXP_TERMS, 5);
  const c0 = term(EXP_TERMS, 6);
  for (const end = vector(x, count); x < end; x += 32) {
    const first = f32x4.pmax(f32x4.pmin(f32x4.mul(v128.load(x), toBits), most), least);
    const second = f32x4.pmax(f32x4.pmin(f32x4.mul(v128.load(x, 16), toBits), most), least);
    v128.store(x, inline.always(twoTo(first, rounder, c3, c2, c1, c0)));
    v128.store(x, inline.always(twoTo(second, rounder, c3, c2, c1, c0)), 16);
  }
}

/** x = 1/(1 + e^(-scale·x)). */
export function takeSigmoids(x: usize, count: i32, scale: f32): void {
  takeExponentials(x, count, -scale);
  const one = term(LOG_TERMS, 1);
  for (const end = vector(x, count); x < end; x += 32) {
    const first = f32x4.add(one, v128.load(x));
    const second = f32x4.add(one, v128.load(x, 16));
    v128.store(x, f32x4.div(one, first));
    v128.store(x, f32x4.div(one, second), 16);
  }
}
