/** Sides with a known reference, faults planted in their restorations, and the places where they are truly worst. */
import { chanceFrom } from "../../../scripts/learn/auto/chance.ts";
import { peakOf, RATE } from "../../../scripts/learn/auto/filters.ts";
import { attacksIn } from "../../../scripts/learn/spots/attacks.ts";
import { byPosition, collide, widened } from "../../../shared/engine/basics/spans.ts";
import { planFft } from "../../../shared/engine/dsp/fft.ts";
import { withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { FRAME, HOP } from "../../../shared/evaluation/peaq/bands.ts";
import { noiseToMask } from "../../../shared/evaluation/peaq/differences.ts";
import { Ear } from "../../../shared/evaluation/peaq/ear.ts";
import { quantised } from "../../support/signals.ts";

const FADE = RATE / 20;
/** Two places, or two faults, are at least this far apart. */
const APART = { places: RATE / 2, faults: RATE };
const FILLS_MS = [10, 17, 25, 32, 40];
/** The clicks are drawn from so many of the alarms that hold the highest true peaks, and lose every alarm this near. */
const CLICKS = { count: 5, loudest: 30, reach: RATE / 200 };

/** Clips end to end, each faded in and out, so that no join is a click. */
export function joined(clips: Float64Array[][], channels: number): Float64Array[] {
  return Array.from({ length: channels }, (_, channel) => {
    const side = new Float64Array(clips.reduce((sum, [first]) => sum + first.length, 0));
    let at = 0;
    for (const clip of clips) {
      const x = clip[channel];
      for (let t = 0; t < x.length; t++)
        side[at++] = x[t] * Math.sin((Math.PI / 2) * Math.min(1, t / FADE, (x.length - t) / FADE)) ** 2;
    }
    return quantised(side);
  });
}

function spaced(candidates, count: number, apart: number, taken = []) {
  const chosen = [];
  for (const each of candidates)
    if (
      chosen.length < count &&
      [...taken, ...chosen].every(({ start }) => Math.abs(start - each.start) >= apart)
    )
      chosen.push(each);
  return chosen;
}

/** Five loud clicks lose their alarms, and the five steepest attacks are interpolated from a quarter before them. */
export function plantFaults(alarms, original: Float64Array[], reference: Float64Array[], seed: number) {
  const chance = chanceFrom(seed);
  const active = alarms.filter(({ state }) => state === "active");
  const peakIn = ({ channel, start, end }) =>
    peakOf(original[channel].slice(start, end).map((value, t) => value - reference[channel][start + t]));
  const loudest = active
    .map((alarm) => ({ ...alarm, peak: peakIn(alarm) }))
    .sort((a, b) => b.peak - a.peak)
    .slice(0, CLICKS.loudest);
  const shuffled = loudest
    .map((alarm) => ({ ...alarm, lot: chance.between(0, 1) }))
    .sort((a, b) => a.lot - b.lot);
  const clicks = spaced(shuffled, CLICKS.count, APART.faults).map((alarm) => ({
    ...alarm,
    ...widened(alarm, CLICKS.reach),
  }));
  const attacks = attacksIn(reference[0]).map(({ at }) => ({ start: at }));
  const fills = spaced(attacks, FILLS_MS.length, APART.faults, clicks).map(({ start: attack }, index) => {
    const length = (FILLS_MS[index] * RATE) / 1000;
    const start = attack - length / 4;
    return { channel: 0, start, end: start + length, score: 0, origin: "method", state: "active" };
  });
  const kept = active.filter((alarm) => ![...clicks, ...fills].some((fault) => collide(fault, alarm)));
  return { clicks, fills, alarms: [...kept, ...fills].sort(byPosition) };
}

/** PEAQ's noise-to-mask ratio of each frame of one channel. */
export function ratiosOf(reference: Float64Array, output: Float64Array): number[] {
  const [music, heard] = [new Ear(), new Ear()];
  return withKernels((kernels) => {
    const fft = planFft(kernels, FRAME);
    return Array.from({ length: Math.floor(reference.length / HOP) - 1 }, (_, frame) => {
      music.hear(reference.subarray(frame * HOP), fft);
      heard.hear(output.subarray(frame * HOP), fft);
      return noiseToMask(music, heard).mean;
    });
  });
}

/** The middle halves of the frames whose ratio is highest in any channel. */
export function worstPlaces(reference: Float64Array[], output: Float64Array[], count: number) {
  const frames = reference.flatMap((x, channel) =>
    ratiosOf(x, output[channel]).map((ratio, frame) => ({
      start: frame * HOP + HOP / 2,
      end: frame * HOP + (3 * HOP) / 2,
      decibels: 10 * Math.log10(ratio),
    })),
  );
  return spaced(
    frames.sort((a, b) => b.decibels - a.decibels),
    count,
    APART.places,
  );
}
