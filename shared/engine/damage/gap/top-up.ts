/** Adds to a gap's prediction as much chance as each band needs, at each moment, to be as loud as the sides. */
import type { Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { spanLength } from "../../basics/spans.ts";
import { binPower, type FftPlan, fftSizeFor, planFft } from "../../dsp/fft.ts";
import { withKernels } from "../../kernels/kernels.ts";

const FRAME_MS = 20;
/** This many frames of each side set the levels: what is nearest is the most like what was lost. */
const SIDE_FRAMES = 2;
const OVERLAP = 4;
/** Σ hann² over the frames that overlap at any sample. */
const WINDOW_GAIN = (3 * OVERLAP) / 8;
/** A band reaches this share of its frequency either way, and two bins at the least. */
const HALF_BAND = 0.15;
/** Loudness grows as about this power of power. A side's onset then spreads far less than in a mean of powers. */
const LOUDNESS_EXPONENT = 0.3;
/** Chance is about as loud as the sides already, so more than this would only raise its accidents. */
const MOST_GAIN = 1.5;
/** Where some of the music is kept, a shallower dip than this is more likely its own. */
const SHARE_UNDER_CEILING = 0.6;

export interface Filling {
  /** The gap's prediction, between the audio on either side. */
  samples: Float64Array;
  /** As long, and zero outside the gap. */
  chance: Float64Array;
  gap: Span;
  /** As long. If it is given, no band gains more power than this has. */
  ceiling?: Float64Array;
}

/** Leaves the frame's spectrum in the plan. */
function bandPowers(plan: FftPlan, window: Float64Array, signal: Float64Array, start: number): Float64Array {
  const bins = window.length / 2 + 1;
  plan.samples.fill(0);
  for (let t = Math.max(0, start); t < Math.min(signal.length, start + window.length); t++)
    plan.samples[t - start] = window[t - start] * signal[t];
  plan.forward();
  // Summed from the top, where the powers are least.
  const above = new Float64Array(bins + 1);
  for (let bin = bins - 1; bin >= 0; bin--) above[bin] = above[bin + 1] + binPower(plan.spectrum, bin);
  return new Float64Array(bins).map((_, bin) => {
    const half = Math.max(2, Math.round(HALF_BAND * bin));
    return above[Math.max(0, bin - half)] - above[Math.min(bins, bin + half + 1)];
  });
}

/** Returns the gap's samples. */
export function toppedUp({ samples, chance, gap, ceiling }: Filling, sampleRate: number): Float64Array {
  const frame = fftSizeFor(msToSamples(FRAME_MS, sampleRate));
  const near = SIDE_FRAMES * frame;
  const hop = frame / OVERLAP;
  const length = spanLength(gap);
  const window = Float64Array.from({ length: frame }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / frame) ** 2);
  const added = new Float64Array(samples.length);
  withKernels((kernels) => {
    const plan = planFft(kernels, frame);
    function loudnessIn({ start, end }: Span): Float64Array | undefined {
      const count = Math.floor((end - start - frame) / hop) + 1;
      if (count < 1) return undefined;
      const sum = new Float64Array(frame / 2 + 1);
      for (let i = 0; i < count; i++)
        bandPowers(plan, window, samples, start + i * hop).forEach(
          (power, bin) => (sum[bin] += power ** LOUDNESS_EXPONENT / count),
        );
      return sum;
    }
    const left = loudnessIn({ start: Math.max(0, gap.start - near), end: gap.start });
    const right = loudnessIn({ start: gap.end, end: Math.min(samples.length, gap.end + near) });
    const [from, to] = [left ?? right, right ?? left];
    if (!from || !to) return added.set(ceiling ? [] : chance);
    for (let start = gap.start - frame + hop; start < gap.end; start += hop) {
      const share = Math.min(1, Math.max(0, (start + frame / 2 - gap.start) / length));
      const held = bandPowers(plan, window, samples, start);
      const most = ceiling && bandPowers(plan, window, ceiling, start);
      bandPowers(plan, window, chance, start).forEach((offered, bin) => {
        const wanted = (from[bin] + share * (to[bin] - from[bin])) ** (1 / LOUDNESS_EXPONENT);
        const lacking = most
          ? Math.min(SHARE_UNDER_CEILING * wanted - held[bin], most[bin])
          : wanted - held[bin];
        const gain = lacking > 0 ? Math.min(MOST_GAIN, Math.sqrt(lacking / offered)) : 0;
        plan.spectrum[2 * bin] *= gain;
        plan.spectrum[2 * bin + 1] *= gain;
      });
      plan.inverse();
      for (let t = Math.max(start, gap.start); t < Math.min(start + frame, gap.end); t++)
        added[t] += (window[t - start] * plan.samples[t - start]) / WINDOW_GAIN;
    }
  });
  // The frames smear what is added, so it is faded out towards the ends, where the samples must meet.
  const edge = Math.min(frame, length) / 2;
  return samples.subarray(gap.start, gap.end).map((sample, t) => {
    const inside = Math.min(t + 0.5, length - t - 0.5, edge);
    return sample + added[gap.start + t] * Math.sin((Math.PI * inside) / (2 * edge)) ** 2;
  });
}
