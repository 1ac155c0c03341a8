/** A splice, where every partial stops and others start at one instant. At a note's onset the earlier notes ring on. */
import { planFft } from "../../../engine/dsp/fft.ts";
import { quantile } from "../../../engine/dsp/statistics.ts";
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { hannWindow } from "../../../engine/model/block-model.ts";
import { type Lane, lowered } from "./lane.ts";
import { spliceNear } from "./splice.ts";
import { type Fault, spansAt, type View } from "./view.ts";

/** The partials that matter are below half of this. */
const LOW_RATE = 6000;
/** In samples at the low rate. The frames compared are `apart` hops from each other, with a gap between for a click. */
const FRAME = { size: 256, hop: 128, apart: 3 };
const BINS = { from: 4, to: 104 };
/** The least share of the partials that must go, and come, for a place to be looked at closely. */
const LEAST_CHANGE = 0.45;
/** It must also pass the change of this share of the tile: in quick music every note is a change. */
const ABOVE_SHARE = 0.92;
const MOST_CANDIDATES = 3;
/** It is only likely, so it ranks with a pop, under a dropout or a repeat. */
const AUDIBILITY = 20;

/** Magnitudes, tilted up so that the bass does not outweigh the rest. Both they and `low` are scratch. */
function spectraOf(low: Float64Array): Float64Array[] {
  const { size, hop } = FRAME;
  const count = Math.max(0, Math.floor((low.length - size) / hop));
  const all = scratch(Float64Array, count * BINS.to);
  return withKernels((kernels) => {
    const { samples, spectrum, forward } = planFft(kernels, size);
    const window = scratch(Float64Array, hannWindow(size));
    return Array.from({ length: count }, (_, frame) => {
      kernels.multiply(samples.byteOffset, low.byteOffset + 8 * frame * hop, window.byteOffset, size);
      forward();
      const magnitudes = all.subarray(frame * BINS.to, (frame + 1) * BINS.to);
      for (let k = BINS.from; k < BINS.to; k++)
        magnitudes[k] = Math.sqrt(
          k * (spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]),
        );
      return magnitudes;
    });
  });
}

/** The geometric mean of the share of one spectrum that is gone in the other, and the share of that which is new. */
function changeBetween(before: Float64Array, after: Float64Array): number {
  let apart = 0;
  let old = 1e-30;
  let fresh = 1e-30;
  for (let k = BINS.from; k < BINS.to; k++) {
    apart += Math.abs(before[k] - after[k]);
    old += before[k];
    fresh += after[k];
  }
  const kept = (old + fresh - apart) / 2;
  return Math.sqrt(Math.max(0, (1 - kept / old) * (1 - kept / fresh)));
}

export function findSkips(lane: Lane, view: View): Fault[] {
  const { sampleRate, tile } = view;
  const { samples: low, factor, offset } = lowered(lane, sampleRate, LOW_RATE);
  const spectra = spectraOf(low);
  const { size, hop, apart } = FRAME;
  const changes = spectra.slice(apart).map((after, i) => changeBetween(spectra[i], after));
  const least = Math.max(LEAST_CHANGE, quantile(changes, ABOVE_SHARE));
  const splices = [...changes.keys()]
    .filter(
      (i) =>
        changes[i] > least &&
        changes.slice(Math.max(0, i - apart), i + apart + 1).every((change) => change <= changes[i]),
    )
    .sort((a, b) => changes[b] - changes[a])
    .slice(0, MOST_CANDIDATES)
    .flatMap((i) => spliceNear(low, i * hop + (size + apart * hop) / 2) ?? []);
  // Music that is cut together, or played by a plain synthesiser, has one splice after another.
  if (splices.length !== 1) return [];
  const at = offset + splices[0] * factor;
  if (at < tile.start - view.cell || at >= tile.end + view.cell) return [];
  return [
    {
      cause: "skip",
      ...spansAt(at, view),
      audibility: AUDIBILITY,
      reason: "Every note breaks off and others begin at once: the stylus may have skipped.",
    },
  ];
}
