/** The ways in which a patch's samples are coded, given the master's samples under it. */
import type { SampleFormat } from "../../contract/audio.ts";
import { type BitReader, type BitWriter, folded, unfolded } from "./bits.ts";
import { LARGEST_VALUE } from "./predictive-code.ts";

/** A layer stores its code's `kind` and `scaleBits`. */
export const CODES = { integers: 0, floats: 1, doubles: 2 } as const;

export interface SampleCode {
  kind: number;
  /** Differences from the master count steps of 2^-scaleBits. */
  scaleBits: number;
}

const FLOAT_SCALE_BITS = 23;
const word = new DataView(new ArrayBuffer(8));

export function codeFor({ kind, bits, validBits }: SampleFormat): SampleCode {
  if (kind === "int") return { kind: CODES.integers, scaleBits: validBits - 1 };
  return { kind: bits === 32 ? CODES.floats : CODES.doubles, scaleBits: FLOAT_SCALE_BITS };
}

const finite = (value: number): number => (Number.isFinite(value) ? value : 0);

/** Undefined if the code cannot hold these samples exactly. */
export function differencesOf(
  { kind, scaleBits }: SampleCode,
  samples: Float64Array,
  under: Float64Array,
): Float64Array | undefined {
  const scale = 2 ** scaleBits;
  const steps = new Float64Array(samples.length);
  for (let t = 0; t < samples.length; t++) {
    steps[t] = Math.round((samples[t] - finite(under[t])) * scale);
    const exact = kind === CODES.integers ? under[t] + steps[t] / scale + 0 : Math.fround(samples[t]);
    if (!(Math.abs(steps[t]) <= LARGEST_VALUE && Object.is(exact, samples[t]))) return undefined;
  }
  return steps;
}

/** Turns differences into samples: exactly for integers, and for floats to within the bits that `addRests` adds. */
export function addMaster({ scaleBits }: SampleCode, steps: Float64Array, under: Float64Array): Float64Array {
  const scale = 2 ** scaleBits;
  for (let t = 0; t < steps.length; t++) steps[t] = finite(under[t]) + steps[t] / scale + 0;
  return steps;
}

/** Neighbouring floats have neighbouring ordinals, and -0 comes just before 0. */
function ordinalOf(value: number): number {
  word.setFloat32(0, value);
  const bits = word.getInt32(0);
  return bits < 0 ? -1 - (bits & 0x7fffffff) : bits;
}

function floatAt(ordinal: number): number {
  word.setInt32(0, ordinal < 0 ? (-1 - ordinal) | 0x80000000 : ordinal);
  return word.getFloat32(0);
}

/** The lowest bits of floats, which the differences leave out. Each is told by its length, as they grow near zero. */
export function writeRests(bits: BitWriter, samples: Float64Array, rough: Float64Array): void {
  for (let t = 0, lastLength = 0; t < samples.length; t++) {
    const rest = folded(ordinalOf(samples[t]) - ordinalOf(rough[t]));
    const length = rest < 2 ** 32 ? 32 - Math.clz32(rest) : 33;
    bits.rice(folded(length - lastLength), 1);
    if (length > 1) bits.write(rest - 2 ** (length - 1), length - 1);
    lastLength = length;
  }
}

/** `rough` holds the run's samples from number `first` on. */
export function addRests(bits: BitReader, rough: Float64Array, first: number): void {
  for (let t = -first, length = 0; t < rough.length; t++) {
    length += unfolded(bits.rice(1));
    const rest = length > 1 ? 2 ** (length - 1) + bits.read(length - 1) : length;
    if (t >= 0) rough[t] = floatAt(ordinalOf(rough[t]) + unfolded(rest));
  }
}

export function writeDoubles(bits: BitWriter, samples: Float64Array): void {
  for (const sample of samples) {
    word.setFloat64(0, sample);
    for (const at of [0, 4]) bits.write(word.getUint32(at), 32);
  }
}

export function readDoubles(bits: BitReader, length: number): Float64Array {
  return Float64Array.from({ length }, () => {
    for (const at of [0, 4]) word.setUint32(at, bits.read(32));
    return word.getFloat64(0);
  });
}
