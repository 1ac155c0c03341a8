/** Subtracts the pulses that alarms list, a stage at a time, and interpolates the alarms that list none. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { interpolateSpans, repairOrder } from "../repair/interpolate.ts";
import { release } from "../basics/samples.ts";
import { inChannel, joinSpans, shifted } from "../basics/spans.ts";
import { Band } from "./lanes/band.ts";
import { type PlacedPulse, pulsesOf } from "./alarms/detail.ts";
import { fitPulses, withTraces } from "./fitting/fit-pulses.ts";
import { PADDING } from "./lanes/lane.ts";
import { pairsOf } from "../basics/pairs.ts";
import { refitBeside } from "./fitting/partner-fit.ts";
import { loadPriors } from "./models/priors.ts";
import type { Basis } from "./models/shapes.ts";
import { SMOOTH_SHAPES } from "./models/smooth-shapes.ts";
import type { Fits } from "./models/fits.ts";
import { STAGES } from "./models/stages.ts";
import { quietenUltrasound } from "./fitting/ultrasound.ts";
import { workingFactor, WorkingLane } from "./lanes/working-lane.ts";

/** For the first of two interpolations of plain alarms: it halves their time, and the second replaces it. */
const SKETCH_ORDER = 32;

/** The disc's click shapes, and the revision's passes. */
export interface Fitting {
  shapes: Basis;
  fits: Fits;
}

interface ChannelWork {
  /** With the plain alarms interpolated: a copy if there are any, and else the block's own. */
  samples: Float64Array;
  plain: Alarm[];
  modelled: Alarm[];
  pulses: PlacedPulse[];
}

function subtractFrom(kernels: Kernels, x: Float64Array, y: Float64Array): Float64Array {
  kernels.addScaled(x.byteOffset, y.byteOffset, -1, x.length);
  return x;
}

function ofStage(working: WorkingLane, pulses: PlacedPulse[], stage: number): PlacedPulse[] {
  return pulses
    .filter((pulse) => pulse.stage === stage)
    .map((pulse) => ({ ...pulse, start: working.fromBlock(pulse.start) }));
}

/** Takes the bumps and thumps out of `rest`, which is laid out as the working lane. */
function subtractSlow(
  kernels: Kernels,
  working: WorkingLane,
  rest: Float64Array,
  pulses: PlacedPulse[],
  fits: Fits,
): void {
  STAGES.forEach(({ factor }, stage) => {
    const slow = stage > 0 ? ofStage(working, pulses, stage) : [];
    if (slow.length === 0) return;
    const band = new Band(kernels, working.lane, rest, factor);
    const inBand = slow.map((pulse) => ({ ...pulse, start: band.fromParent(pulse.start) }));
    const left = withTraces(
      kernels,
      fitPulses(kernels, band.lane, loadPriors(kernels, SMOOTH_SHAPES), inBand, fits.slow),
    );
    band.addTo(rest, subtractFrom(kernels, left, band.lane.samples), 1);
  });
}

/** `change` is laid out as a lane. */
function addWithin(samples: Float64Array, change: Float64Array, { start, end }: Span): void {
  for (let t = start; t < end; t++) samples[t] += change[PADDING + t];
}

/** `rest` is the working lane without its clicks. */
function repairedChannel(
  kernels: Kernels,
  working: WorkingLane,
  rest: Float64Array,
  { samples, plain, modelled, pulses }: ChannelWork,
  fits: Fits,
): Float64Array {
  subtractSlow(kernels, working, rest, pulses, fits);
  const spans = joinSpans(modelled);
  let change = subtractFrom(kernels, rest, working.lane.samples);
  if (working.band) {
    const inBand = change;
    change = scratch(Float64Array, working.full.samples.length);
    working.band.addTo(change, inBand, 1);
    const inLane = spans.map((span) => shifted(span, PADDING));
    quietenUltrasound(kernels, working.full, working.band, inLane, change);
  }
  const repaired = plain.length > 0 ? samples : samples.slice();
  for (const span of spans) addWithin(repaired, change, span);
  return repaired;
}

/** Of a pair of channels, or of one alone. */
function withoutPulses(
  kernels: Kernels,
  block: Block,
  { shapes, fits }: Fitting,
  group: ChannelWork[],
): Float64Array[] {
  const priors = loadPriors(kernels, [shapes]);
  const lanes = group.map(({ samples }) => new WorkingLane(kernels, block, samples));
  const fitted = lanes.map((working, i) =>
    fitPulses(kernels, working.lane, priors, ofStage(working, group[i].pulses, 0), fits.clicks),
  );
  if (fitted.length === 2)
    fitted.forEach((fit, i) => refitBeside(kernels, fit, fitted[1 - i], fits.clicks[fits.clicks.length - 1]));
  return fitted.map((fit, i) =>
    withKernels(() => repairedChannel(kernels, lanes[i], withTraces(kernels, fit), group[i], fits)),
  );
}

function channelWork(block: Block, alarms: Alarm[], channel: number, fits: Fits): ChannelWork {
  const own = inChannel(alarms, channel);
  const pulses = own.map((alarm) => pulsesOf(alarm, workingFactor(block.sampleRate)));
  const plain = own.filter((_, i) => pulses[i].length === 0);
  const modelled = own.filter((_, i) => pulses[i].length > 0);
  const isSketch =
    modelled.length > 0 && (fits.sketchesAll || plain.every(({ origin }) => origin === "person"));
  const samples = interpolated(block, block.channels[channel], plain, isSketch ? SKETCH_ORDER : undefined);
  return { samples, plain, modelled, pulses: pulses.flat() };
}

function interpolated(
  block: Block,
  x: Float64Array,
  plain: Alarm[],
  order: number = repairOrder.default,
): Float64Array {
  return plain.length > 0 ? interpolateSpans(block, x, plain, order) : x;
}

/** Each kind of repair is misled by the other's clicks, so interpolation comes both before and after. */
function repairGroup(block: Block, alarms: Alarm[], channels: number[], fitting: Fitting): Float64Array[] {
  const group = channels.map((channel) => channelWork(block, alarms, channel, fitting.fits));
  if (group.every(({ modelled }) => modelled.length === 0)) return group.map(({ samples }) => samples);
  const fitted = withKernels((kernels) => withoutPulses(kernels, block, fitting, group));
  return fitted.map((samples, i) => {
    const { modelled, plain } = group[i];
    if (modelled.length === 0 || plain.length === 0) return samples;
    const finished = interpolated(block, samples, plain);
    release([samples]);
    return finished;
  });
}

/** `depth` is the share of each click to take away. */
export function repairClicks(block: Block, alarms: Alarm[], depth: number, fitting: Fitting): Float64Array[] {
  const repaired = pairsOf(block).flatMap((channels) => repairGroup(block, alarms, channels, fitting));
  if (depth === 1) return repaired;
  return block.channels.map((samples, channel) =>
    samples.map((value, t) => value + depth * (repaired[channel][t] - value)),
  );
}
