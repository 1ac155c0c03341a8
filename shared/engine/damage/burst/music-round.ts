/** The spectrum of the music under a burst, from the frames on either side and, if it is long, from those in it. */
import type { Span } from "../../../contract/alarm.ts";
import { overlaps, spanLength, widened } from "../../basics/spans.ts";
import { fftSizeFor, planFft, powerSpectrum } from "../../dsp/fft.ts";
import { median } from "../../dsp/statistics.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { type BlockModel, CONDITIONING, hannWindow } from "../../model/block-model.ts";

/** Each has its own floor, which is the median of its bins and so lies below the partials. */
const BANDS = 32;
/** Inside the span, a floor this far above the sides' is the burst's. */
const RAISED = 4;
/** Of a floor, what is left at least. A model with deeper valleys cannot take over from the last without ringing. */
const DEEPEST = 1e-3;
/** Noise passes this many medians in one bin of 4000, so what does is a partial. */
const PARTIAL = 12;
/** In bins, either side of a partial's peak. */
const LOBE = 3;

/** Longer than the music is steady for. */
export const isLong = (span: Span, frameLength: number): boolean => spanLength(span) > 1.5 * frameLength;

interface Frame extends Span {
  power: Float64Array;
  floors: number[];
  /** Against the loud side of a note's start, which would otherwise leave noise in the quiet before it. */
  weight: number;
}

export class MusicRound {
  readonly #samples: Float64Array;
  readonly #frameLength: number;
  readonly #size: number;
  readonly #noiseVariance: number;
  readonly #mean: number;
  readonly #frames: Frame[];

  /** `noiseVariance` is white noise that every model assumes at least. */
  constructor(samples: Float64Array, span: Span, frameLength: number, noiseVariance: number) {
    this.#samples = samples;
    this.#frameLength = frameLength;
    this.#size = fftSizeFor(Math.max(1.25 * frameLength, 4 * BANDS));
    this.#noiseVariance = noiseVariance;
    const sides = sidesOf(span, frameLength, samples.length);
    this.#mean = meanOver(samples, sides);
    const outer = sides.map((side) => this.#frameOf(side));
    const inner = isLong(span, frameLength) ? this.#framesInside(span, outer) : [];
    this.#frames = [...outer, ...inner];
  }

  #frameOf(span: Span): Frame {
    const window = hannWindow(spanLength(span));
    const scale = Math.sqrt(8 / (3 * window.length));
    const tapered = new Float64Array(window.length);
    for (let t = 0; t < window.length; t++)
      tapered[t] = scale * window[t] * (this.#samples[span.start + t] - this.#mean);
    const power = powerSpectrum(tapered, this.#size);
    const bins = this.#size / 2 / BANDS;
    const floors = Array.from(
      { length: BANDS },
      (_, band) => median(power.subarray(band * bins, (band + 1) * bins)) + this.#noiseVariance,
    );
    const logFloor = floors.reduce((sum, floor) => sum + Math.log(floor), 0) / BANDS;
    return { ...span, power, floors, weight: Math.exp(-logFloor / 2) };
  }

  /** Notes that start and end within the span must be kept, and the sides know nothing of them. */
  #framesInside({ start, end }: Span, outer: Frame[]): Frame[] {
    const length = this.#frameLength;
    const hops = Math.ceil((2 * (end - start - length)) / length);
    const bins = this.#size / 2 / BANDS;
    return Array.from({ length: hops + 1 }, (_, hop) => {
      const from = start + Math.round((hop * (end - start - length)) / hops);
      const frame = this.#frameOf({ start: from, end: from + length });
      const heard = frame.power.slice();
      frame.floors.forEach((floor, band) => {
        const usual = Math.max(...outer.map(({ floors }) => floors[band]));
        if (floor <= RAISED * usual) return;
        const isPartial = (bin: number): boolean => {
          for (let k = bin - LOBE; k <= bin + LOBE; k++) if (heard[k] > PARTIAL * floor) return true;
          return false;
        };
        for (let bin = band * bins; bin < (band + 1) * bins; bin++)
          if (!isPartial(bin)) frame.power[bin] *= Math.max(usual / floor, DEEPEST);
      });
      return frame;
    });
  }

  /** One for each order, of the music in a part of the span. */
  modelsOf(part: Span, orders: number[]): BlockModel[] {
    const near = this.#frames.filter((frame) => overlaps(frame, widened(part, this.#frameLength / 2)));
    const frames = near.length > 0 ? near : this.#frames;
    const total = frames.reduce((sum, { weight }) => sum + weight, 0);
    return withKernels((kernels) => {
      const plan = planFft(kernels, this.#size);
      for (const { power, weight } of frames) {
        for (let bin = 0; bin < power.length; bin++) plan.spectrum[2 * bin] += (weight / total) * power[bin];
      }
      plan.inverse();
      const lags = plan.samples;
      lags[0] += lags[0] * CONDITIONING + this.#noiseVariance;
      return orders.map((order) => {
        const [filter, mirror] = [scratch(Float64Array, order + 1), scratch(Float64Array, order + 1)];
        const variance = kernels.levinson(filter.byteOffset, mirror.byteOffset, lags.byteOffset, order);
        return { filter: filter.slice(), mean: this.#mean, variance };
      });
    });
  }
}

/** A side that the audio's end cuts short resolves too little. With neither, the span must speak for itself. */
export function sidesOf(span: Span, length: number, total: number, least = length / 2): Span[] {
  const sides = [
    { start: Math.max(0, span.start - length), end: span.start },
    { start: span.end, end: Math.min(total, span.end + length) },
  ].filter((side) => spanLength(side) >= least);
  return sides.length > 0 ? sides : [{ start: 0, end: Math.min(total, length) }];
}

function meanOver(samples: Float64Array, spans: Span[]): number {
  let [sum, count] = [0, 0];
  for (const { start, end } of spans) for (let t = start; t < end; t++, count++) sum += samples[t];
  return sum / count;
}
