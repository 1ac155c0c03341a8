/**
 * A change of rate by any real ratio, with no delay. A sharp low-pass removes what the lower rate cannot hold, working
 * at twice that rate or more. There a short interpolator can read it at any position.
 */
import type { AudioSource } from "../../../contract/audio.ts";
import { release } from "../../basics/samples.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { convolutionSizeFor, prepareConvolution } from "../filters/convolution.ts";
import { blockSource, readPadded } from "../streams/blocks.ts";
import { windowedSinc } from "./windowed-sinc.ts";

/** Flat to 0.907 of the lower Nyquist, and 140 dB down at it. In cycles a sample, and samples, of the lower rate. */
const LOW_PASS = { cutoff: (1 + 0.907) / 4, reach: 104, beta: 15 };
/** As `interpolatePair` has them. */
const TAPS = 20;
const PHASES = 64;
const TAPS_TOGETHER = 4;
const INTERPOLATOR_BETA = 15.5;
/** A convolution is this many times as long as its filter, or more. */
const LEAST_LENGTHS = 8;
/** Of the higher rate. */
const BLOCK_FRAMES = 1 << 15;

let parabolas: Float64Array | undefined;

/** In the order that `interpolatePair` reads. Each parabola is exact at its phase's ends and middle. */
function tabulateInterpolator(): Float64Array {
  const weightAt = windowedSinc(0.5, TAPS / 2, INTERPOLATOR_BETA);
  const table = new Float64Array(3 * TAPS * PHASES);
  for (let phase = 0; phase < PHASES; phase++) {
    for (let tap = 0; tap < TAPS; tap++) {
      const [a, b, c] = [0, 0.5, 1].map((along) => weightAt((phase + along) / PHASES + TAPS / 2 - 1 - tap));
      const lane = tap % TAPS_TOGETHER;
      const at = 3 * (TAPS * phase + tap - lane) + lane;
      table[at] = a;
      table[at + TAPS_TOGETHER] = 4 * b - 3 * a - c;
      table[at + 2 * TAPS_TOGETHER] = 2 * (a + c) - 4 * b;
    }
  }
  return table;
}

/** `stretch` is the working rate over the lower one. */
function lowPassTaps(stretch: number, gain: number): Float64Array {
  const reach = Math.floor(LOW_PASS.reach * stretch);
  const weightAt = windowedSinc(LOW_PASS.cutoff / stretch, reach, LOW_PASS.beta);
  return new Float64Array(2 * reach + 1).map((_, tap) => gain * weightAt(tap - reach));
}

/** Output frame m lies at the source's position m · its rate / `rate`. */
export function resampled(source: AudioSource, rate: number): AudioSource {
  const { sampleRate, frames } = source.info;
  if (rate === sampleRate) return source;
  const step = sampleRate / rate;
  /** The working rate over the source's. */
  const zoom = step < 2 ? 2 : 1;
  const taps = lowPassTaps(zoom * Math.max(1, step), zoom);
  const delay = (taps.length - 1) / 2;
  const size = convolutionSizeFor(LEAST_LENGTHS * (taps.length + TAPS));
  const convolution = prepareConvolution(taps, size);
  const table = (parabolas ??= tabulateInterpolator());

  // A part is what one convolution gives. An output needs `margin` frames of the source on each side.
  const margin = Math.ceil((delay + TAPS / 2 + 1) / zoom);
  const inputOfPart = size / zoom;
  const outputOfPart = Math.min(BLOCK_FRAMES, Math.floor((inputOfPart - 2 * margin - 1) / step));
  const blockFrames = outputOfPart * Math.ceil(BLOCK_FRAMES / Math.max(1, step) / outputOfPart);
  const positionOf = (frame: number) => (frame * sampleRate) / rate;
  const firstNeededBy = (frame: number) => Math.floor(positionOf(frame)) - margin;

  /** One channel or two. `input` begins with the first frame that `start` needs. */
  const resamplePair = (input: Float64Array[], start: number): Float64Array[] =>
    withKernels((kernels) => {
      const convolve = convolution(kernels);
      const tableAt = scratch(Float64Array, table).byteOffset;
      const narrow = scratch(Float64Array, inputOfPart, 0);
      const works = input.map(() => scratch(Float64Array, size, 0));
      const outputs = input.map(() => scratch(Float64Array, blockFrames, 0));
      // A channel on its own is taken as both of the pair.
      const [left, right = left] = works.map((work) => work.byteOffset);
      for (let done = 0; done < blockFrames; done += outputOfPart) {
        const from = firstNeededBy(start + done);
        const offset = from - firstNeededBy(start);
        works.forEach((work, channel) => {
          (zoom === 1 ? work : narrow).set(input[channel].subarray(offset, offset + inputOfPart));
          if (zoom === 2) kernels.spread(narrow.byteOffset, work.byteOffset, inputOfPart);
          convolve(work);
        });
        const [leftOut, rightOut = leftOut] = outputs.map((output) => output.subarray(done).byteOffset);
        const first = (positionOf(start + done) - from) * zoom + delay - (TAPS / 2 - 1);
        kernels.interpolatePair(left, right, leftOut, rightOut, outputOfPart, first, step * zoom, tableAt);
      }
      return outputs.map((output) => output.slice());
    });

  const info = { ...source.info, sampleRate: rate, frames: Math.round((frames * rate) / sampleRate) };
  return blockSource(info, { blockFrames, keptFrames: blockFrames }, async (start) => {
    const first = firstNeededBy(start);
    const end = firstNeededBy(start + blockFrames - outputOfPart) + inputOfPart;
    const input = await readPadded(source, first, end - first);
    const output = input.flatMap((_, channel) =>
      channel % 2 ? [] : resamplePair(input.slice(channel, channel + 2), start),
    );
    release(input);
    return output;
  });
}
