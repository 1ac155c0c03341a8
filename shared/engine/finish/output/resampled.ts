/**
 * A change of rate by any real ratio, with no delay. An FFT removes what the lower rate cannot hold, and brings the
 * rest to between two and four times that rate. There a short interpolator can read it at any position.
 */
import type { AudioSource } from "../../../contract/audio.ts";
import { fftSizeFor, planFft } from "../../dsp/fft.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { blockSource, readPadded } from "../streams/blocks.ts";
import { windowedSinc } from "./windowed-sinc.ts";

/** The low-pass is flat to 0.907 of the lower Nyquist, and 140 dB down at it. Its reach is in samples of the lower rate. */
const LOW_PASS = { cutoff: (1 + 0.907) / 4, reach: 104, beta: 15 };
const TAPS = 20;
const PHASES = 64;
const INTERPOLATOR_BETA = 15.5;
/** Samples of the higher rate in one FFT, which then stays in the cache, and in one block. */
const FFT_FRAMES = 1 << 12;
const BLOCK_FRAMES = 1 << 15;

let parabolas: Float64Array | undefined;

/** In the order that `interpolatePair` reads. Each parabola is exact at its phase's ends and middle. */
function tabulateInterpolator(): Float64Array {
  const weightAt = windowedSinc(0.5, TAPS / 2, INTERPOLATOR_BETA);
  const table = new Float64Array(3 * TAPS * PHASES);
  for (let phase = 0; phase < PHASES; phase++) {
    for (let tap = 0; tap < TAPS; tap++) {
      const [a, b, c] = [0, 0.5, 1].map((along) => weightAt((phase + along) / PHASES + TAPS / 2 - 1 - tap));
      const at = 3 * TAPS * phase + 6 * (tap >> 1) + (tap & 1);
      table[at] = a;
      table[at + 2] = 4 * b - 3 * a - c;
      table[at + 4] = 2 * (a + c) - 4 * b;
    }
  }
  return table;
}

/** The low-pass's real gains, for the bins under the lower Nyquist. `stretch` is the source's rate over the lower one. */
function lowPassGains(size: number, stretch: number, scale: number): Float64Array {
  const reach = LOW_PASS.reach * stretch;
  const weightAt = windowedSinc(LOW_PASS.cutoff / stretch, reach, LOW_PASS.beta);
  return withKernels((kernels) => {
    const plan = planFft(kernels, size);
    for (let t = 0; t <= reach; t++) plan.samples[t] = plan.samples[(size - t) % size] = weightAt(t);
    plan.forward();
    return new Float64Array(Math.ceil(size / 2 / stretch)).map((_, bin) => scale * plan.spectrum[2 * bin]);
  });
}

/** Output frame m lies at the source's position m · its rate / `rate`. */
export function resampled(source: AudioSource, rate: number): AudioSource {
  const { sampleRate, frames } = source.info;
  if (rate === sampleRate) return source;
  const step = sampleRate / rate;
  const stretch = Math.max(1, step);
  /** The working rate over the source's: a power of two. */
  const zoom = 2 ** Math.ceil(Math.log2(2 / stretch));
  /** The frames of the source that one output needs on each side. */
  const margin = Math.ceil(LOW_PASS.reach * stretch + (TAPS / 2 + 1) / zoom);
  const size = fftSizeFor(Math.max(10 * margin, FFT_FRAMES * Math.min(1, step)));
  const gains = lowPassGains(size, stretch, zoom);
  const table = (parabolas ??= tabulateInterpolator());
  const framesOfPart = Math.floor((size - 2 * margin - 1) / step);
  const parts = Math.ceil(BLOCK_FRAMES / stretch / framesOfPart);
  const blockFrames = parts * framesOfPart;
  const positionOf = (frame: number) => (frame * sampleRate) / rate;
  const firstNeededBy = (frame: number) => Math.floor(positionOf(frame)) - margin;

  async function compute(start: number): Promise<Float64Array[]> {
    const first = firstNeededBy(start);
    const input = await readPadded(
      source,
      first,
      firstNeededBy(start + blockFrames - framesOfPart) + size - first,
    );
    const output = input.map(() => new Float64Array(blockFrames));
    withKernels((kernels) => {
      const analysis = planFft(kernels, size);
      const pair = input.slice(0, 2).map(() => ({
        plan: planFft(kernels, size * zoom),
        result: scratch(Float64Array, framesOfPart),
      }));
      const [gainsAt, tableAt] = [gains, table].map((values) => scratch(Float64Array, values).byteOffset);
      for (let done = 0; done < blockFrames; done += framesOfPart) {
        const from = firstNeededBy(start + done);
        for (let channel = 0; channel < input.length; channel += 2) {
          const used = pair.slice(0, input.length - channel);
          used.forEach(({ plan }, i) => {
            analysis.samples.set(input[channel + i].subarray(from - first, from - first + size));
            analysis.forward();
            kernels.scaleSpectrum(
              analysis.spectrum.byteOffset,
              gainsAt,
              plan.spectrum.byteOffset,
              gains.length,
            );
            plan.inverse();
          });
          // A channel on its own is taken as both of the pair.
          const [left, right = left] = used;
          kernels.interpolatePair(
            left.plan.samples.byteOffset,
            right.plan.samples.byteOffset,
            left.result.byteOffset,
            right.result.byteOffset,
            framesOfPart,
            (positionOf(start + done) - from) * zoom - (TAPS / 2 - 1),
            step * zoom,
            tableAt,
            TAPS,
            PHASES,
          );
          used.forEach(({ result }, i) => output[channel + i].set(result, done));
        }
      }
    });
    return output;
  }

  const info = { ...source.info, sampleRate: rate, frames: Math.round((frames * rate) / sampleRate) };
  return blockSource(info, { blockFrames, keptFrames: blockFrames }, compute);
}
