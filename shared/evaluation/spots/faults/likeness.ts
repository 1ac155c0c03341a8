/** How alike two turns of the groove are, in music and noise both: every frequency counts the same, however faint. */
import { binPower, fftSizeFor, planFft } from "../../../engine/dsp/fft.ts";
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { hannWindow } from "../../../engine/model/block-model.ts";
import type { View } from "./view.ts";

/** So short that wow moves one turn against the other by under a sample. */
const FRAME_SECONDS = 0.02;
const BAND_EDGES_HERTZ = [100, 2000, 5000, 9000, 14_000];
/** In cells: how far the lag may be from the one given. */
const SLACK = 2;
/** A bin with less than this times the power of rounding holds nothing of the groove. */
const ABOVE_ROUNDING = 10;

export interface Likeness {
  /** The mean cosine of the difference in phase: 1 for a copy, about 0.1 for other noise. */
  whole: number;
  /** The same in each band. NaN where the band is empty. */
  bands: number[];
}

export const frameOf = (sampleRate: number): number => fftSizeFor(FRAME_SECONDS * sampleRate);

/** Of the frame at `start` and the one about `lag` before it, by the phase transform of their cross-spectrum. */
export function likenessAt(
  start: number,
  lag: number,
  { original, sampleRate, quantum, cell }: View,
): Likeness {
  const size = frameOf(sampleRate);
  const edges = BAND_EDGES_HERTZ.map((hertz) => Math.round(size * Math.min(0.45, hertz / sampleRate)));
  const floor = (ABOVE_ROUNDING * quantum * quantum * size) / 32;
  return withKernels((kernels) => {
    const window = scratch(Float64Array, hannWindow(size)).byteOffset;
    const [now, then] = [start, start - lag].map((from) => {
      const plan = planFft(kernels, size);
      plan.samples.set(original.subarray(from, from + size));
      kernels.taper(plan.samples.byteOffset, plan.samples.byteOffset, window, size, size / 2);
      plan.forward();
      return plan.spectrum;
    });
    // Twice the size gives the correlation at half samples.
    const cross = planFft(kernels, 2 * size);
    const phases = scratch(Float64Array, size + 2);
    for (let k = edges[0]; k < edges[edges.length - 1]; k++) {
      const [a, b] = [binPower(now, k), binPower(then, k)];
      if (a + b < 2 * floor || a * b === 0) continue;
      const scale = 1 / Math.sqrt(a * b);
      phases[2 * k] = scale * (now[2 * k] * then[2 * k] + now[2 * k + 1] * then[2 * k + 1]);
      phases[2 * k + 1] = scale * (now[2 * k + 1] * then[2 * k] - now[2 * k] * then[2 * k + 1]);
    }
    cross.spectrum.set(phases);
    cross.inverse();
    const at = (shift: number): number => cross.samples[shift & (2 * size - 1)];
    let best = 0;
    for (let shift = -2 * SLACK * cell; shift <= 2 * SLACK * cell; shift++)
      if (at(shift) > at(best)) best = shift;
    let [total, bins] = [0, 0];
    const bands = edges.slice(1).map((end, band) => {
      let [sum, count] = [0, 0];
      for (let k = edges[band]; k < end; k++) {
        if (binPower(phases, k) === 0) continue;
        const angle = (Math.PI * k * best) / size;
        sum += phases[2 * k] * Math.cos(angle) - phases[2 * k + 1] * Math.sin(angle);
        count++;
      }
      [total, bins] = [total + sum, bins + count];
      return 2 * count > end - edges[band] ? sum / count : NaN;
    });
    return { whole: total / Math.max(bins, edges[1]), bands };
  });
}
