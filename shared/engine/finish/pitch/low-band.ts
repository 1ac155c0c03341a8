/** The audio below about 3 kHz, at a rate to match, and its spectra: all that hum and tuning need. */
import type { AudioSource } from "../../../contract/audio.ts";
import { release } from "../../basics/samples.ts";
import { binPower, planFft } from "../../dsp/fft.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { readPadded } from "../streams/blocks.ts";

const LEAST_RATE = 7300;
/** The filter's reach on each side, in frames of the low band. */
const REACH = 4;
const READ_FRAMES = 1 << 15;

export interface LowBand {
  rate: number;
  frames: number;
  /** Frame n is the source's frame n·factor. */
  factor: number;
  read(start: number, frames: number): Promise<Float64Array[]>;
}

export function lowBandOf(source: AudioSource): LowBand {
  const { sampleRate, channels } = source.info;
  const factor = Math.max(1, Math.floor(sampleRate / LEAST_RATE));
  const reach = REACH * factor;
  const taps = Float64Array.from({ length: 2 * reach }, (_, k) => {
    const angle = (Math.PI * (k - reach)) / factor;
    return ((angle === 0 ? 1 : Math.sin(angle) / angle) * Math.cos(angle / (2 * REACH)) ** 2) / factor;
  });
  const step = Math.ceil(READ_FRAMES / factor);
  return {
    rate: sampleRate / factor,
    frames: Math.ceil(source.info.frames / factor),
    factor,
    async read(start, frames) {
      const band = Array.from({ length: channels }, () => new Float64Array(frames));
      for (let at = 0; at < frames; at += step) {
        const count = Math.min(step, frames - at);
        const input = await readPadded(source, (start + at) * factor - reach, count * factor + 2 * reach);
        input.forEach((samples, channel) =>
          withKernels((kernels) => {
            const out = scratch(Float64Array, count);
            const [x, weights] = [samples, taps].map((values) => scratch(Float64Array, values).byteOffset);
            kernels.decimate(out.byteOffset, count, x, factor, weights, taps.length);
            band[channel].set(out, at);
          }),
        );
        release(input);
      }
      return band;
    },
  };
}

export function hannWindow(length: number): Float64Array {
  return new Float64Array(length).map((_, n) => Math.sin((Math.PI * (n + 0.5)) / length) ** 2);
}

/** The first `bins` powers of the windowed samples from each of `starts`, in a transform of `size`. */
export function powerSpectra(
  samples: Float64Array,
  starts: number[],
  window: Float64Array,
  size: number,
  bins: number,
): Float64Array[] {
  return withKernels((kernels) => {
    const fft = planFft(kernels, size);
    const { samples: input, spectrum } = fft;
    return starts.map((start) => {
      for (let n = 0; n < window.length; n++) input[n] = window[n] * samples[start + n];
      input.fill(0, window.length);
      fft.forward();
      const powers = new Float64Array(bins);
      for (let bin = 0; bin < bins; bin++) powers[bin] = binPower(spectrum, bin);
      return powers;
    });
  });
}
