/** Audio through an analogue network, with no delay: overlap-save convolution on a fixed grid. */
import type { AudioSource } from "../../../contract/audio.ts";
import { fftSizeFor, planFft } from "../../dsp/fft.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { blockSource } from "../streams/blocks.ts";
import { withHeldEnds } from "./held-ends.ts";
import { impulseResponse } from "./impulse-response.ts";
import type { Response } from "./responses.ts";

const SMALLEST_FFT = 1 << 15;
const LARGEST_FFT = 1 << 22;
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
  const size = Math.min(LARGEST_FFT, Math.max(SMALLEST_FFT, fftSizeFor(2 * taps.length)));
  const gains = withKernels((kernels) => {
    const plan = planFft(kernels, size);
    plan.samples.set(taps);
    plan.forward();
    return plan.spectrum.slice();
  });
  const overlap = taps.length - 1;
  const read = withHeldEnds(source);
  return blockSource(source.info, { blockFrames: size - overlap, keptFrames: KEPT_FRAMES }, async (start) => {
    const channels = await read(start + origin - overlap, size);
    return withKernels((kernels) => {
      const plan = planFft(kernels, size);
      const gainsAt = scratch(Float64Array, gains).byteOffset;
      return channels.map((samples) => {
        plan.samples.set(samples);
        plan.forward();
        kernels.multiplySpectra(plan.spectrum.byteOffset, gainsAt, size / 2 + 1);
        plan.inverse();
        samples.set(plan.samples.subarray(overlap));
        return samples;
      });
    });
  });
}
