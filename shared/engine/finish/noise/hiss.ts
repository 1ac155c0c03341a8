/** Turns steady noise down, by Wiener gains over a floor. */
import type { AudioSource } from "../../../contract/audio.ts";
import type { Spectrum } from "../../../contract/finish.ts";
import { binPower, planFft } from "../../dsp/fft.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { blockSource, readPadded } from "../streams/blocks.ts";
import { frameSize } from "./densities.ts";

export interface Hiss {
  reductionDb: number;
  noise: Spectrum;
}

export function hissReduced(source: AudioSource, { reductionDb, noise }: Hiss): AudioSource {
  const { sampleRate } = source.info;
  const size = frameSize(0.043, sampleRate);
  const [blockFrames, context, floor] = [32 * size, 4 * size, 10 ** (-reductionDb / 20)];
  const window = Float64Array.from({ length: size }, (_, t) => Math.sin((Math.PI * t) / size));
  const powers = noise.db.map((row) =>
    Float64Array.from({ length: size / 2 + 1 }, (_, k) => {
      const db = row.at(noise.hertz.findIndex((hertz) => hertz >= (k * sampleRate) / size)) ?? 0;
      return (10 ** (db / 10) * sampleRate * size) / 4;
    }),
  );
  const reduced = (samples: Float64Array, channel: number): Float64Array =>
    withKernels((kernels) => {
      const fft = planFft(kernels, size);
      const expected = powers[channel % powers.length];
      const [output, last] = [new Float64Array(samples.length), new Float64Array(expected.length)];
      for (let start = 0; start + size <= samples.length; start += size / 2) {
        for (let t = 0; t < size; t++) fft.samples[t] = window[t] * samples[start + t];
        fft.forward();
        for (let k = 0; k < expected.length; k++) {
          const ratio = binPower(fft.spectrum, k) / expected[k];
          const prior = 0.92 * last[k] + 0.08 * Math.max(0, ratio - 1);
          const gain = Math.max(floor, prior / (1 + prior));
          last[k] = gain * gain * ratio;
          fft.spectrum[2 * k] *= gain;
          fft.spectrum[2 * k + 1] *= gain;
        }
        fft.inverse();
        for (let t = 0; t < size; t++) output[start + t] += window[t] * fft.samples[t];
      }
      return output.subarray(context);
    });
  return blockSource(source.info, { blockFrames, keptFrames: blockFrames }, async (start) =>
    (await readPadded(source, start - context, context + blockFrames + size)).map(reduced),
  );
}
