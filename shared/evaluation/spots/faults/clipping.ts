/** Peaks that are cut flat, and how much they lost. */
import type { Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../../engine/basics/block.ts";
import { hull, spanLength } from "../../../engine/basics/spans.ts";
import { ClippingMeter } from "../../../engine/detect/clipping-meter.ts";
import { counted } from "../../../words.ts";
import { type Damage, decibels, type Fault, varianceOf, type View } from "./view.ts";

const FRAME_MS = 50;
/** One flat peak is enough at full scale. Lower, the meter must be sure of the ceiling. */
const FULL_SCALE = 0.99;
/** The two polarities may clip at levels a little apart. */
const NEAR_CEILING = 0.9;
/** A peak that a repair moved by this share was a click, or has been rebuilt. */
const REPAIRED = 0.1;
/** An edge that falls by more than the ceiling in this long is a square wave's. */
const SQUARE_EDGE_MS = 0.1;
/** From the ratio of what was cut to the music, to the noise-to-mask ratio. In dB. */
const UNMASKING = 16;
const LEAST_AUDIBILITY = -12;
/** Clipping that goes on from before the tile has been listed already, so it ranks under any plain click. */
const GOING_ON = { within: 15, most: -6 };
/** A spot takes in the frames this near to the worst. */
const REACH_FRAMES = 4;

interface ClippedFrame extends Damage {
  peaks: number;
  /** The peak that lost most. */
  worst: Span;
}

/** The lost cap of a peak n samples wide is taken as a parabola with the slope s of its sides: s·n/4 high. */
function energyLost(x: Float64Array, { start, end }: Span, edge: number): number {
  const level = Math.abs(x[start]);
  const fall = (t: number): number => level - Math.sign(x[start]) * (x[t] ?? x[start]);
  if (Math.min(fall(start - edge), fall(end - 1 + edge)) > level) return 0;
  const slope = Math.min(fall(start - 2) - fall(start - 1), fall(end + 1) - fall(end));
  const height = Math.min(level, (slope * (end - start)) / 4);
  return (8 / 15) * height * height * (end - start);
}

/** Flats are sought in the original, since the least repair of crackle ripples them. */
function clippedFrames({ original, restored, sampleRate, quantum }: View): ClippedFrame[] {
  const meter = new ClippingMeter({ sampleRate, quantum });
  meter.add([original], 0);
  if (meter.highestFlat < FULL_SCALE && meter.ceiling === undefined) return [];
  const places = meter.flatPeaksIn(original, 1);
  const least = meter.ceiling === undefined ? FULL_SCALE : NEAR_CEILING * meter.ceiling;
  const length = msToSamples(FRAME_MS, sampleRate);
  const edge = Math.max(2, msToSamples(SQUARE_EDGE_MS, sampleRate));
  const frames = new Map<number, { lost: number; peaks: number; most: number; worst: Span }>();
  for (let i = 0; i < places.length; i += 3) {
    const peak = { start: places[i + 1], end: places[i + 2] };
    const middle = (peak.start + peak.end) >> 1;
    const level = Math.abs(original[middle]);
    if (level < least || Math.abs(restored[middle] - original[middle]) > REPAIRED * level) continue;
    const lost = energyLost(original, peak, edge);
    const start = peak.start - (peak.start % length);
    const frame = frames.get(start) ?? { lost: 0, peaks: 0, most: 0, worst: peak };
    frames.set(start, frame);
    frame.lost += lost;
    frame.peaks++;
    if (lost > frame.most) [frame.most, frame.worst] = [lost, peak];
  }
  return [...frames]
    .map(([start, { lost, peaks, worst }]) => {
      const music = length * varianceOf(restored.subarray(start, start + length));
      return { start, end: start + length, ratio: UNMASKING + decibels(lost / (music + lost)), peaks, worst };
    })
    .filter(({ ratio }) => ratio >= LEAST_AUDIBILITY);
}

/** The tile's worst clipping is its one spot, but all of it is damage. */
export function findClipping(view: View): { faults: Fault[]; damage: Damage[] } {
  const { tile } = view;
  const frames = clippedFrames(view);
  const damage = frames.filter(({ worst }) => worst.start >= tile.start && worst.start < tile.end);
  if (damage.length === 0) return { faults: [], damage };
  const top = damage.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  const near = damage.filter(({ start }) => Math.abs(start - top.start) <= REACH_FRAMES * spanLength(top));
  const goesOn = frames.some(
    ({ worst, ratio }) => worst.start < tile.start && ratio > top.ratio - GOING_ON.within,
  );
  const peaks = near.reduce((sum, frame) => sum + frame.peaks, 0);
  const fault: Fault = {
    cause: "clipping",
    span: hull([...near, top.worst]),
    focus: top.worst,
    audibility: goesOn ? Math.min(GOING_ON.most, top.ratio) : top.ratio,
    reason: `${goesOn ? "The clipping goes on" : "The audio is clipped"}: ${counted(peaks, "peak")} cut flat here.`,
  };
  return { faults: [fault], damage };
}
