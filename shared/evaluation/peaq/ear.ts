/** What one ear makes of one signal, frame by frame (BS.1387, 2.1, 3.2 and 3.3). */
import { binPower, type FftPlan } from "../../engine/dsp/fft.ts";
import {
  BANDED_BINS,
  BANDS,
  BIN_HZ,
  BINS,
  decayPerFrame,
  FRAME,
  fromDecibels,
  groupIntoBands,
  HOP,
  INTERNAL_NOISE,
  PEAQ_SAMPLE_RATE,
  perBand,
  raise,
} from "./bands.ts";
import { spreadOverBands } from "./spreading.ts";

/** A full-scale sine of 1019.5 Hz plays at 92 dB SPL. Falling between bins, it peaks at 0.8497 of its height. */
const GAIN = Math.sqrt(fromDecibels(92)) / ((0.84971762641205 * (FRAME - 1)) / 4);
const WINDOW = Float64Array.from(
  { length: FRAME },
  (_, n) => GAIN * Math.sin((Math.PI * n) / (FRAME - 1)) ** 2,
);

const OUTER_EAR = Float64Array.from({ length: BANDED_BINS }, (_, bin) => {
  const kHz = (bin * BIN_HZ) / 1000;
  return fromDecibels(-2.184 * kHz ** -0.8 + 6.5 * Math.exp(-0.6 * (kHz - 3.3) ** 2) - 0.001 * kHz ** 3.6);
});

const MASKING_DECAY = decayPerFrame(0.03);
const MODULATION_DECAY = decayPerFrame(0.05);

const HEARING_THRESHOLD = perBand((hz) => fromDecibels(3.64 * (hz / 1000) ** -0.8));
const THRESHOLD_INDEX = perBand((hz) =>
  fromDecibels(-2 - 2.05 * Math.atan(hz / 4000) - 0.75 * Math.atan((hz / 1600) ** 2)),
);

export class Ear {
  readonly power = new Float64Array(BINS);
  /** The power spectrum behind the outer and middle ear. */
  readonly weightedPower = new Float64Array(BANDED_BINS);
  readonly excitation = new Float64Array(BANDS);
  readonly modulation = new Float64Array(BANDS);
  /** The running mean of the envelope, which is the excitation to the power 0.3. */
  readonly meanEnvelope = new Float64Array(BANDS);

  readonly #energy = new Float64Array(BANDS);
  readonly #spread = new Float64Array(BANDS);
  readonly #forwardMasking = new Float64Array(BANDS);
  readonly #envelope = new Float64Array(BANDS);
  readonly #meanSlope = new Float64Array(BANDS);

  hear(frame: Float64Array, fft: FftPlan): void {
    const { samples, spectrum } = fft;
    for (let n = 0; n < FRAME; n++) samples[n] = frame[n] * WINDOW[n];
    fft.forward();
    for (let bin = 0; bin < BINS; bin++) this.power[bin] = binPower(spectrum, bin);
    for (let bin = 0; bin < BANDED_BINS; bin++) this.weightedPower[bin] = this.power[bin] * OUTER_EAR[bin];
    groupIntoBands(this.weightedPower, this.#energy);
    for (let band = 0; band < BANDS; band++) this.#energy[band] += INTERNAL_NOISE[band];
    spreadOverBands(this.#energy, this.#spread);
    this.#smearInTime();
    this.#followModulation();
  }

  /** In sones. */
  loudness(): number {
    let total = 0;
    for (let band = 0; band < BANDS; band++) {
      const index = THRESHOLD_INDEX[band];
      const threshold = HEARING_THRESHOLD[band];
      const growth = raise(1 - index + (index * this.excitation[band]) / threshold, 0.23) - 1;
      total += 1.07664 * raise(threshold / (index * 1e4), 0.23) * Math.max(growth, 0);
    }
    return (24 / BANDS) * total;
  }

  #smearInTime(): void {
    const masking = this.#forwardMasking;
    for (let band = 0; band < BANDS; band++) {
      masking[band] += (1 - MASKING_DECAY[band]) * (this.#spread[band] - masking[band]);
      this.excitation[band] = Math.max(masking[band], this.#spread[band]);
    }
  }

  #followModulation(): void {
    for (let band = 0; band < BANDS; band++) {
      const uptake = 1 - MODULATION_DECAY[band];
      const envelope = raise(this.#spread[band], 0.3);
      const slope = (Math.abs(envelope - this.#envelope[band]) * PEAQ_SAMPLE_RATE) / HOP;
      this.#envelope[band] = envelope;
      this.#meanSlope[band] += uptake * (slope - this.#meanSlope[band]);
      this.meanEnvelope[band] += uptake * (envelope - this.meanEnvelope[band]);
      this.modulation[band] = this.#meanSlope[band] / (1 + this.meanEnvelope[band] / 0.3);
    }
  }
}
