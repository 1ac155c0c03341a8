/**
 * Flattens the music's spectrum so that clicks stand out (Brandt, Doclo, Gerkmann & Bitzer, "Impulsive
 * Disturbances in Audio Archives: Signal Classification for Automatic Restoration", section 2.1).
 * Each function takes a frame with one block of margin either side, and returns the frame alone.
 */
import { binPower, fftSizeFor, planFft } from "../dsp/fft.ts";
import { resample } from "../dsp/resample.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";
import { fitBlockModel, hannWindow } from "../model/block-model.ts";
import type { Prewhitening } from "./choices.ts";

const BLOCK_SECONDS = 1024 / 44100;
const SHORTEST_BLOCK = 64;
/**
 * The paper whitens up to its Nyquist frequency. A record's clicks have little energy above this, so whitening
 * further only dilutes them with noise, and by an amount that would depend on the sample rate.
 */
export const HIGHEST_HZ = 16000;
export const PREDICTION_ORDER = 32;
const HIGHEST_PREDICTION_RATE = 48000;

/** The power of two nearest to 23 ms. */
export function blockLength(sampleRate: number): number {
  return Math.max(SHORTEST_BLOCK, 2 ** Math.round(Math.log2(BLOCK_SECONDS * sampleRate)));
}

/**
 * Equation 5: each bin keeps its phase and gets magnitude 1. Blocks overlap by half, under sine windows.
 * At high sample rates a shorter inverse transform holds the whole band, and the result has fewer samples.
 */
function phaseOnly(samples: Float64Array, sampleRate: number): Float64Array {
  const size = blockLength(sampleRate);
  const bins = Math.min(size / 2, Math.ceil((HIGHEST_HZ * size) / sampleRate));
  const outputSize = fftSizeFor(2 * bins);
  const step = size / outputSize;
  const analysisWindow = hannWindow(size).map(Math.sqrt);
  const synthesisWindow = hannWindow(outputSize).map(Math.sqrt);
  const output = new Float64Array(Math.ceil(samples.length / step));
  withKernels((kernels) => {
    const [analysis, synthesis] = [planFft(kernels, size), planFft(kernels, outputSize)];
    for (let start = size / 2; start + size <= samples.length; start += size / 2) {
      multiply(analysis.samples, samples.subarray(start), analysisWindow);
      analysis.forward();
      keepPhases(synthesis.spectrum, analysis.spectrum, bins);
      synthesis.inverse();
      addProduct(output.subarray(start / step), synthesis.samples, synthesisWindow);
    }
  });
  return output.subarray(outputSize, output.length - outputSize);
}

function multiply(product: Float64Array, samples: Float64Array, window: Float64Array): void {
  for (let n = 0; n < window.length; n++) product[n] = samples[n] * window[n];
}

function addProduct(sum: Float64Array, samples: Float64Array, window: Float64Array): void {
  for (let n = 0; n < window.length; n++) sum[n] += samples[n] * window[n];
}

function keepPhases(phases: Float64Array, spectrum: Float64Array, bins: number): void {
  for (let bin = 0; bin < bins; bin++) {
    const power = binPower(spectrum, bin);
    const gain = power > 0 ? 1 / Math.sqrt(power) : 0;
    phases[2 * bin] = gain * spectrum[2 * bin];
    phases[2 * bin + 1] = gain * spectrum[2 * bin + 1];
  }
}

/** Equation 4: the error of a predictor fitted to each block. */
function predictionError(input: Float64Array, inputRate: number): Float64Array {
  const sampleRate = Math.min(inputRate, HIGHEST_PREDICTION_RATE);
  const samples = sampleRate === inputRate ? input : resample(input, inputRate, sampleRate);
  const margin = Math.floor((blockLength(inputRate) * sampleRate) / inputRate);
  const size = blockLength(sampleRate);
  const error = new Float64Array(samples.length - 2 * margin);
  for (let start = 0; start < error.length; start += size) {
    const stretch = samples.subarray(margin + start - PREDICTION_ORDER, margin + start + size);
    const { filter, mean } = fitBlockModel(stretch.subarray(PREDICTION_ORDER), PREDICTION_ORDER, 0);
    const offset = mean * filter.reduce((sum, tap) => sum + tap);
    withKernels((kernels) => {
      const taps = scratch(Float64Array, filter.reverse()).byteOffset;
      const past = scratch(Float64Array, stretch).byteOffset;
      for (let n = 0; n < Math.min(size, error.length - start); n++) {
        error[start + n] = kernels.dot(taps, past + 8 * n, filter.length) - offset;
      }
    });
  }
  return error;
}

export function prewhiten(samples: Float64Array, sampleRate: number, kind: Prewhitening): Float64Array {
  if (kind === "phase-only") return phaseOnly(samples, sampleRate);
  if (kind === "linear-prediction") return predictionError(samples, sampleRate);
  return samples.subarray(blockLength(sampleRate), samples.length - blockLength(sampleRate));
}
