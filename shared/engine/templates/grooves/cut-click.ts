/** Finds clicks in groove noise by a robust threshold, and cuts each out with its surroundings. */
import type { Span } from "../../../contract/alarm.ts";
import type { ExampleClick } from "../../../contract/template-set.ts";
import { msToSamples } from "../../basics/block.ts";
import { robustDeviation } from "../../dsp/statistics.ts";
import { shifted } from "../../basics/spans.ts";
import { removeRumble } from "./rumble.ts";

/** Below this a groove's own roar hides small clicks. */
const LISTEN_ABOVE_HZ = 500;
/** In deviations of the noise. Hiss alone passes it about once a minute. */
const PEAK_THRESHOLD = 5;
/** No noise is taken to be weaker than the last bit of 24, nor 80 dB under the loudest click nearby. */
const LEAST_NOISE = 2 ** -23;
const LEAST_NOISE_OF_PEAK = 1e-4;
/** A lesser peak this close belongs to the same click. */
const CLICK_RADIUS_MS = 1.5;
const RINGING = 0.05;
const BEFORE_PEAK_MS = 1;
const AFTER_PEAK_MS = 3;
/** The pulse ends where it stays under this share of its peak, or in the noise, for this long. */
const PULSE_EDGE = 0.1;
const PULSE_EDGE_DEVIATIONS = 2;
const PULSE_GAP_MS = 0.06;
/** A long click's pulse is at most the part from BEFORE_PEAK_MS to this after its peak. */
const PULSE_AFTER_PEAK_MS = 1.5;
const SIGNIFICANT_DIGITS = 4;

export interface Peak {
  position: number;
  pulse: Span;
  height: number;
  /** The height, in standard deviations of the noise. */
  strength: number;
}

function loudestIn(samples: Float64Array, start: number, end: number): number {
  let loudest = Math.max(0, start);
  for (let n = loudest + 1; n < Math.min(end, samples.length); n++) {
    if (Math.abs(samples[n]) > Math.abs(samples[loudest])) loudest = n;
  }
  return loudest;
}

/** The run around `peak` that stands out from its surroundings. */
function pulseAround(treble: Float64Array, peak: number, noise: number, sampleRate: number): Span {
  const edge = Math.max(PULSE_EDGE * Math.abs(treble[peak]), PULSE_EDGE_DEVIATIONS * noise);
  const gap = Math.max(1, msToSamples(PULSE_GAP_MS, sampleRate));
  const lastOutstanding = (step: number, reachMs: number): number => {
    const reach = msToSamples(reachMs, sampleRate);
    let last = peak;
    for (let n = peak + step; Math.abs(n - peak) <= reach && Math.abs(n - last) <= gap; n += step) {
      if (Math.abs(treble[n]) > edge) last = n;
    }
    return last;
  };
  return { start: lastOutstanding(-1, BEFORE_PEAK_MS), end: lastOutstanding(1, PULSE_AFTER_PEAK_MS) + 1 };
}

export function findPeaks(samples: Float64Array, within: Span, sampleRate: number): Peak[] {
  const treble = removeRumble(samples, LISTEN_ABOVE_HZ, sampleRate);
  const loudest = Math.abs(treble[loudestIn(treble, 0, treble.length)]);
  const noise = Math.max(robustDeviation(treble), LEAST_NOISE, LEAST_NOISE_OF_PEAK * loudest);
  const radius = msToSamples(CLICK_RADIUS_MS, sampleRate);
  const peaks: Peak[] = [];
  for (let n = within.start; n < Math.min(within.end, treble.length); n++) {
    const height = Math.abs(treble[n]);
    if (height < PEAK_THRESHOLD * noise || loudestIn(treble, n - radius, n + radius + 1) !== n) continue;
    // The filter rings either side of a click. Where the hiss is too faint to hide that, it must not count.
    const surroundings = Math.abs(treble[loudestIn(treble, n - 3 * radius, n + 3 * radius)]);
    if (height < RINGING * surroundings) continue;
    peaks.push({
      position: n,
      pulse: pulseAround(treble, n, noise, sampleRate),
      height,
      strength: height / noise,
    });
  }
  return peaks;
}

type CutClick = Pick<ExampleClick, "samples" | "partner" | "start" | "end" | "strength">;

/** `offset` is where the window starts in `samples`. Gives nothing for a click that the audio's end cuts off. */
export function cutClick(
  samples: Float64Array,
  partner: Float64Array | undefined,
  { position, pulse, height, strength }: Peak,
  sampleRate: number,
): { offset: number; click: CutClick } | undefined {
  const before = msToSamples(BEFORE_PEAK_MS, sampleRate);
  const after = msToSamples(AFTER_PEAK_MS, sampleRate);
  // A long pulse has a long approach and a long tail, so its window grows with it.
  const offset = Math.min(position - before, pulse.start - (before >> 1));
  const end = position + after + 2 * Math.max(0, pulse.end - position - (before >> 1));
  if (offset < 0 || end > samples.length) return undefined;
  const scale = 10 ** Math.max(0, SIGNIFICANT_DIGITS - Math.ceil(Math.log10(height)));
  const rounded = (channel: Float64Array): number[] => {
    const values: number[] = [];
    for (let n = offset; n < end; n++) values.push(Math.round(channel[n] * scale) / scale + 0);
    return values;
  };
  const click = {
    samples: rounded(samples),
    ...(partner && { partner: rounded(partner) }),
    ...shifted(pulse, -offset),
    strength: Number(strength.toFixed(1)),
  };
  return { offset, click };
}
