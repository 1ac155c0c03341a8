/** What the listener is to estimate, worked out from the known music for each of PEAQ's frames. */
import { type FftPlan, planFft } from "../../../shared/engine/dsp/fft.ts";
import { withKernels } from "../../../shared/engine/kernels/kernels.ts";
import {
  BANDED_BINS,
  BANDS,
  BIN_HZ,
  FRAME,
  fromDecibels,
  groupIntoBands,
  HOP,
  perBand,
} from "../../../shared/evaluation/peaq/bands.ts";
import { MASK_OFFSET } from "../../../shared/evaluation/peaq/differences.ts";
import { Ear } from "../../../shared/evaluation/peaq/ear.ts";

/** Where a frame's targets lie in its row: three noise-to-mask ratios, and the share of each eighth of the frame. */
const [TOTAL, HARM, LOW, MOMENTS] = [0, 1, 2, 3];
const EIGHTHS = 8;
export const TARGETS = MOMENTS + EIGHTHS;

const LOW_HZ = 400;
const FAINT = fromDecibels(-24);
const CENTRES = perBand((hz) => hz);
const BAND_OF_BIN = Array.from({ length: BANDED_BINS }, (_, bin) =>
  Math.max(
    0,
    CENTRES.findLastIndex((hz) => hz <= bin * BIN_HZ),
  ),
);

function banded(value: (bin: number) => number): Float64Array {
  const [bins, bands] = [new Float64Array(BANDED_BINS), new Float64Array(BANDS)];
  for (let bin = 0; bin < BANDED_BINS; bin++) bins[bin] = value(bin);
  groupIntoBands(bins, bands);
  return bands;
}

const product = (u: Float64Array, v: Float64Array, bin: number): number =>
  u[2 * bin] * v[2 * bin] + u[2 * bin + 1] * v[2 * bin + 1];

const WINDOW = new Float64Array(FRAME).map((_, t) => Math.sin((Math.PI * t) / (FRAME - 1)) ** 2);

function spectrumOfDifference(fft: FftPlan, x: Float64Array, y: Float64Array): Float64Array {
  for (let t = 0; t < FRAME; t++) fft.samples[t] = (x[t] - y[t]) * WINDOW[t];
  fft.forward();
  return fft.spectrum.slice();
}

/** The error's energy in time, once each band has been scaled to its noise-to-mask ratio. */
function sharesInTime(
  fft: FftPlan,
  error: Float64Array,
  energies: Float64Array,
  ratios: Float64Array,
): number[] {
  fft.spectrum.fill(0);
  for (let bin = 3; bin < BANDED_BINS; bin++) {
    const gain = Math.sqrt(ratios[BAND_OF_BIN[bin]] / energies[BAND_OF_BIN[bin]]);
    for (const part of [2 * bin, 2 * bin + 1]) fft.spectrum[part] = gain * error[part];
  }
  fft.inverse();
  const sums = new Array<number>(EIGHTHS).fill(1e-30);
  for (let t = 0; t < FRAME; t++) sums[Math.floor((EIGHTHS * t) / FRAME)] += fft.samples[t] ** 2;
  const total = sums.reduce((sum, each) => sum + each);
  return sums.map((sum) => sum / total);
}

/**
 * A row for each hop, of the frame that starts there. The harm is the part of the error that is not along the damage.
 * It is set against what the repair left where that masks less, as one hears it who compares before and after.
 */
export function targetsOf(
  reference: Float64Array,
  original: Float64Array,
  restored: Float64Array,
): Float32Array {
  const rows = new Float32Array((reference.length / HOP) * TARGETS);
  if (restored.every((value, t) => value === reference[t])) return rows;
  const [music, heard] = [new Ear(), new Ear()];
  withKernels((kernels) => {
    const fft = planFft(kernels, FRAME);
    for (let start = 0, row = 0; start + FRAME <= reference.length; start += HOP, row += TARGETS) {
      const [clean, damaged, left] = [reference, original, restored].map((x) =>
        x.subarray(start, start + FRAME),
      );
      music.hear(clean, fft);
      heard.hear(left, fft);
      const noise = banded(
        (bin) => (Math.sqrt(music.weightedPower[bin]) - Math.sqrt(heard.weightedPower[bin])) ** 2,
      );
      const ratios = noise.map(
        (energy, band) => (energy * MASK_OFFSET[band]) / music.excitation[band] / BANDS,
      );
      ratios.forEach((ratio, band) => {
        rows[row + TOTAL] += ratio;
        if (CENTRES[band] < LOW_HZ) rows[row + LOW] += ratio;
      });
      if (rows[row + TOTAL] < FAINT) continue;
      const [error, damage] = [left, damaged].map((x) => spectrumOfDifference(fft, x, clean));
      const energies = banded((bin) => product(error, error, bin));
      banded((bin) => product(error, damage, bin)).forEach((along, band) => {
        const unmasking = Math.max(1, music.excitation[band] / heard.excitation[band]);
        rows[row + HARM] += ratios[band] * Math.max(0, 1 - along / energies[band]) * unmasking;
      });
      rows.set(sharesInTime(fft, error, energies, ratios), row + MOMENTS);
    }
  });
  return rows;
}
