/**
 * Halves a high rate and doubles it again, so that the stages spend nothing on ultrasound. Every other tap of a
 * half-band filter is zero, so the even samples pass straight through and only the odd ones are filtered.
 */
import { type Kernels, scratch } from "../../../kernels/kernels.ts";
import { windowedSinc } from "../../output/windowed-sinc.ts";

/** All below this is flat, and free of aliases, to 100 dB. */
export const TOP_HERTZ = 20_500;
const LOWEST_RATE = 44_000;
/** Kaiser's formulas for 100 dB: the window's shape, and its length times the transition's width in cycles a sample. */
const BETA = 10.06;
const LENGTH_BY_WIDTH = 6.41;
/** The kernel `singleFilter` takes its taps, and gives its outputs, in such multiples. */
const TAP_STEP = 16;
const OUTPUT_STEP = 32;

/** The odd taps, doubled, of each halving that the rate allows. */
export function halvingsOf(sampleRate: number): Float32Array[] {
  if (sampleRate / 2 < LOWEST_RATE) return [];
  const width = 0.5 - (2 * TOP_HERTZ) / sampleRate;
  const count = TAP_STEP * Math.ceil(LENGTH_BY_WIDTH / width / 2 / TAP_STEP);
  const response = windowedSinc(0.25, count, BETA);
  const taps = new Float64Array(count).map((_, i) => response(2 * i + 1 - count));
  // With a sum of exactly 1, strong bass leaves no image at all.
  const sum = taps.reduce((a, b) => a + b);
  return [Float32Array.from(taps, (tap) => tap / sum), ...halvingsOf(sampleRate / 2)];
}

/** How many samples of the full rate are spoilt at each end, by going down or by going up. */
export const reachOf = (halvings: Float32Array[]): number =>
  halvings.reduce((sum, { length }, depth) => sum + length * 2 ** depth, 0);

/** out[n] is the value between x[n - 1] and x[n]. `fill` writes x. */
function between(
  kernels: Kernels,
  taps: Float32Array,
  length: number,
  fill: (x: Float32Array) => void,
): Float32Array {
  const count = OUTPUT_STEP * Math.ceil((length + 1) / OUTPUT_STEP);
  const padded = scratch(Float32Array, count + taps.length, taps.length + OUTPUT_STEP);
  fill(padded.subarray(taps.length / 2, taps.length / 2 + length));
  const out = scratch(Float32Array, count, 1);
  kernels.singleFilter(
    out.byteOffset,
    count,
    padded.byteOffset,
    scratch(Float32Array, taps).byteOffset,
    taps.length,
  );
  return out;
}

/** In the kernels' memory. */
export function halved(kernels: Kernels, samples: Float64Array, halvings: Float32Array[]): Float32Array {
  if (halvings.length === 0) return scratch(Float32Array, samples);
  const first = halvedOnce(kernels, samples, halvings[0]);
  return halvings.slice(1).reduce((x, taps) => halvedOnce(kernels, x, taps), first);
}

function halvedOnce(kernels: Kernels, x: Float64Array | Float32Array, taps: Float32Array): Float32Array {
  const length = x.length >> 1;
  const out = between(kernels, taps, length, (odd) => {
    for (let n = 0; n < length; n++) odd[n] = x[2 * n + 1];
  });
  for (let n = 0; n < length; n++) out[n] = 0.5 * (out[n] + x[2 * n]);
  return out.subarray(0, length);
}

export function doubled(kernels: Kernels, samples: Float32Array, halvings: Float32Array[]): Float32Array {
  return halvings.reduceRight((x, taps) => {
    const odd = between(kernels, taps, x.length, (even) => even.set(x));
    const out = scratch(Float32Array, 2 * x.length, 1);
    for (let n = 0; n < x.length; n++) {
      out[2 * n] = x[n];
      out[2 * n + 1] = odd[n + 1];
    }
    return out;
  }, samples);
}
