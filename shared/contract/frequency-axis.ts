/** Where each frequency lies in a spectrogram. */

/** "mixed" is linear below a knee and logarithmic above it: clicks show best in the treble. */
export const FREQUENCY_SCALES = ["mixed", "linear", "logarithmic"] as const;
export type FrequencyScale = (typeof FREQUENCY_SCALES)[number];

export interface FrequencyAxis {
  scale: FrequencyScale;
  lowHz: number;
  highHz: number;
}

const KNEE_HZ = 2000;
/** A logarithmic scale cannot reach 0. */
const LOGARITHMIC_LOW_HZ = 10;

/** A range is cut at the Nyquist frequency. One that lies wholly above that shows the top octave. */
export function axisOf(
  sampleRate: number,
  { scale = "mixed", lowHz = 0, highHz = Infinity }: Partial<FrequencyAxis> = {},
): FrequencyAxis {
  const high = Math.min(highHz, sampleRate / 2);
  const low = scale === "logarithmic" && lowHz === 0 ? LOGARITHMIC_LOW_HZ : lowHz;
  return { scale, lowHz: low < high ? low : high / 2, highHz: high };
}

type Mapping = (value: number) => number;

/** From hertz to a measure that rises evenly up the picture, and back. */
const WARPS: Record<FrequencyScale, [Mapping, Mapping]> = {
  mixed: [(hertz) => Math.log1p(hertz / KNEE_HZ), (warped) => KNEE_HZ * Math.expm1(warped)],
  linear: [(hertz) => hertz, (warped) => warped],
  logarithmic: [Math.log, Math.exp],
};

/** `height` runs from 0 at the bottom of the picture to 1 at its top. */
export function frequencyOn({ scale, lowHz, highHz }: FrequencyAxis, height: number): number {
  const [warp, unwarp] = WARPS[scale];
  return unwarp(warp(lowHz) + height * (warp(highHz) - warp(lowHz)));
}

export function heightOn({ scale, lowHz, highHz }: FrequencyAxis, hertz: number): number {
  const [warp] = WARPS[scale];
  return (warp(hertz) - warp(lowHz)) / (warp(highHz) - warp(lowHz));
}
