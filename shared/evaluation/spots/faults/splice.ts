/** Whether an instant parts two steady sounds with nothing in common. Each has an autoregressive model. */
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { fitBlockModel } from "../../../engine/model/block-model.ts";
import { varianceOf } from "./view.ts";

/** All lengths are in samples at about 6 kHz. */
const ORDER = 48;
const FIT = 600;
/** How far the splice may be from where it is sought. */
const SEARCH = 200;
/** A click, or its repair, may take this much either side. */
const GUARD = 18;
/** The sound next to the splice is judged over this much, and a model's surprise over the shorter length. */
const NEAR = 72;
const SURPRISE = 24;
/** As a ratio of power: how much worse a model must do at the splice, and past it. */
const WORSE = { at: 10, past: 4 };
/** Likewise. A greater step is the music starting or stopping. */
const LEVELS_ALIKE = 40;
const LEAST_NOISE = 1e-14;

/** The mean squared error of prediction over a stretch. */
type Errors = (start: number, length: number) => number;

function errorsOf(x: Float64Array, filter: Float64Array, direction: "forward" | "backward"): Errors {
  const sums = new Float64Array(x.length + 1);
  withKernels((kernels) => {
    const taps = scratch(Float64Array, direction === "forward" ? filter.toReversed() : filter);
    const [errors, samples] = [scratch(Float64Array, x.length), scratch(Float64Array, x)];
    const out = errors.byteOffset + (direction === "forward" ? 8 * ORDER : 0);
    kernels.decimate(out, x.length - ORDER, samples.byteOffset, 1, taps.byteOffset, ORDER + 1);
    for (let t = 0; t < x.length; t++) sums[t + 1] = sums[t] + errors[t] * errors[t];
  });
  return (start, length) => (sums[start + length] - sums[start]) / length + LEAST_NOISE;
}

const filterAt = (x: Float64Array, start: number): Float64Array =>
  fitBlockModel(x.subarray(start, start + FIT), ORDER, LEAST_NOISE).filter;

/** Where both the past and the future are most surprised. */
function sharpestNear(x: Float64Array, middle: number): number {
  const past = errorsOf(x, filterAt(x, middle - SEARCH / 2 - FIT), "forward");
  const future = errorsOf(x, filterAt(x, middle + SEARCH / 2), "backward");
  let [most, sharpest] = [0, middle];
  for (let t = middle - SEARCH; t < middle + SEARCH; t++) {
    const surprise =
      (past(t, SURPRISE) * future(t - SURPRISE, SURPRISE)) / (past(t - NEAR, NEAR) * future(t, NEAR));
    if (surprise > most) [most, sharpest] = [surprise, t];
  }
  return sharpest;
}

/** The place of a splice near `guess`, if there is one. */
export function spliceNear(low: Float64Array, guess: number): number | undefined {
  const reach = SEARCH + GUARD + FIT;
  if (guess < reach || guess + reach > low.length) return undefined;
  const x = low.subarray(guess - reach, guess + reach);
  const at = sharpestNear(x, reach);
  const levels = [at - GUARD - FIT, at + GUARD].map((start) => varianceOf(x.subarray(start, start + FIT)));
  if (Math.max(...levels) > LEVELS_ALIKE * Math.min(...levels)) return undefined;
  const [old, fresh] = [filterAt(x, at - GUARD - FIT), filterAt(x, at + GUARD)];
  const [past, future] = [errorsOf(x, old, "forward"), errorsOf(x, fresh, "backward")];
  const [before, after, across] = [at - GUARD - NEAR, at + GUARD, 2 * GUARD + SURPRISE];
  // One note glides into the next, and surprises neither model.
  const breaks =
    past(at - GUARD, across) > WORSE.at * past(before, NEAR) &&
    future(after - across, across) > WORSE.at * future(after, NEAR);
  // Where earlier notes ring on, the later model knows them, and suits the earlier sound too.
  const changes =
    breaks &&
    errorsOf(x, fresh, "forward")(before, NEAR) > WORSE.past * past(before, NEAR) &&
    errorsOf(x, old, "backward")(after, NEAR) > WORSE.past * future(after, NEAR);
  return changes ? guess - reach + at : undefined;
}
