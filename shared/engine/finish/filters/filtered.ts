/** Audio through an analogue network, with no delay: overlap-save convolution on a fixed grid. */
import type { AudioSource } from "../../../contract/audio.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { blockSource } from "../streams/blocks.ts";
import { convolutionSizeFor, prepareConvolution } from "./convolution.ts";
import { withHeldEnds } from "./held-ends.ts";
import { impulseResponse } from "./impulse-response.ts";
import type { Response } from "./responses.ts";

const SMALLEST_SIZE = 1 << 15;
/** Of each convolution, the most that may go on its overlap with the one before. */
const MOST_OVERLAP = 0.6;
const KEPT_FRAMES = 1 << 17;

/** As the acoustic curve is, or a curve with its own undoing. */
function isFlat(response: Response): boolean {
  for (let hertz = 1; hertz < 1e6; hertz *= 2) {
    const [re, im] = response(hertz);
    if (!(Math.hypot(re - 1, im) < 1e-12)) return false;
  }
  return true;
}

export function filtered(source: AudioSource, response: Response): AudioSource {
  if (isFlat(response)) return source;
  const { taps, origin } = impulseResponse(response, source.info.sampleRate);
  const size = convolutionSizeFor(Math.max(SMALLEST_SIZE, taps.length / MOST_OVERLAP));
  const convolution = prepareConvolution(taps, size);
  const overlap = taps.length - 1;
  const read = withHeldEnds(source);
  return blockSource(source.info, { blockFrames: size - overlap, keptFrames: KEPT_FRAMES }, async (start) => {
    const channels = await read(start + origin - overlap, size);
    withKernels((kernels) => {
      const convolve = convolution(kernels);
      const work = scratch(Float64Array, size, 0);
      for (const samples of channels) {
        work.set(samples);
        convolve(work);
        samples.set(work.subarray(overlap));
      }
    });
    return channels;
  });
}
