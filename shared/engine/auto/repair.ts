/** Subtracts the pulses that alarms list, a stage at a time, and interpolates the alarms that list none. */
import type { Alarm } from "../../contract/alarm.ts";
import type { Block } from "../block.ts";
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { interpolateSpans, repairOrder } from "../repair/interpolate.ts";
import { inChannel, joinSpans, shifted } from "../spans.ts";
import { Band } from "./band.ts";
import { type PlacedPulse, pulsesOf } from "./detail.ts";
import { subtractPulses } from "./fit-pulses.ts";
import { PADDING } from "./lane.ts";
import { loadPriors } from "./priors.ts";
import type { Basis } from "./shapes.ts";
import { SMOOTH_SHAPES } from "./smooth-shapes.ts";
import { STAGES } from "./stages.ts";
import { quietenUltrasound } from "./ultrasound.ts";
import { workingFactor, WorkingLane } from "./working-lane.ts";

/** For the first of two interpolations of a person's alarms: it halves their wait, and the second replaces it. */
const SKETCH_ORDER = 32;

function subtractFrom(kernels: Kernels, x: Float64Array, y: Float64Array): Float64Array {
  kernels.addScaled(x.byteOffset, y.byteOffset, -1, x.length);
  return x;
}

/** What must be added to the working lane to take the pulses out of it. */
function changeFor(
  kernels: Kernels,
  working: WorkingLane,
  pulses: PlacedPulse[],
  shapes: Basis,
): Float64Array {
  const { lane } = working;
  const [clicks, ...slow] = STAGES.map((_, stage) =>
    pulses
      .filter((pulse) => pulse.stage === stage)
      .map((pulse) => ({ ...pulse, start: working.fromBlock(pulse.start) })),
  );
  const rest = subtractPulses(kernels, lane, loadPriors(kernels, [shapes]), clicks, STAGES[0].fit);
  slow.forEach((ofStage, i) => {
    if (ofStage.length === 0) return;
    const { factor, fit } = STAGES[i + 1];
    const band = new Band(kernels, lane, rest, factor);
    const inBand = ofStage.map((pulse) => ({ ...pulse, start: band.fromParent(pulse.start) }));
    const left = subtractPulses(kernels, band.lane, loadPriors(kernels, SMOOTH_SHAPES), inBand, fit);
    band.addTo(rest, subtractFrom(kernels, left, band.lane.samples), 1);
  });
  return subtractFrom(kernels, rest, lane.samples);
}

function withoutPulses(
  block: Block,
  samples: Float64Array,
  alarms: Alarm[],
  pulses: PlacedPulse[],
  shapes: Basis,
): Float64Array {
  return withKernels((kernels) => {
    const working = new WorkingLane(kernels, block, samples);
    const spans = joinSpans(alarms).map((span) => shifted(span, PADDING));
    let change = changeFor(kernels, working, pulses, shapes);
    if (working.band) {
      const low = change;
      change = scratch(Float64Array, working.full.samples.length);
      working.band.addTo(change, low, 1);
      quietenUltrasound(kernels, working.full, working.band, spans, change);
    }
    const repaired = samples.slice();
    for (const { start, end } of spans) for (let t = start; t < end; t++) repaired[t - PADDING] += change[t];
    return repaired;
  });
}

/** `depth` is the share of each click to take away. */
export function repairClicks(block: Block, alarms: Alarm[], depth: number, shapes: Basis): Float64Array[] {
  const factor = workingFactor(block.sampleRate);
  return block.channels.map((samples, channel) => {
    const own = inChannel(alarms, channel);
    const pulses = own.map((alarm) => pulsesOf(alarm, factor));
    const plain = own.filter((_, i) => pulses[i].length === 0);
    const modelled = own.filter((_, i) => pulses[i].length > 0);
    const interpolated = (x: Float64Array, order: number = repairOrder.default): Float64Array =>
      plain.length > 0 ? interpolateSpans(block, x, plain, order) : x;
    // Each kind of repair is misled by the other's clicks, so interpolation comes both before and after.
    const isSketch = modelled.length > 0 && plain.every(({ origin }) => origin === "person");
    let repaired = interpolated(samples, isSketch ? SKETCH_ORDER : repairOrder.default);
    if (modelled.length > 0)
      repaired = interpolated(withoutPulses(block, repaired, modelled, pulses.flat(), shapes));
    return depth === 1 ? repaired : repaired.map((value, t) => samples[t] + depth * (value - samples[t]));
  });
}
