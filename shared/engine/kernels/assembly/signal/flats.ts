/** Peaks that are cut flat, as by clipping. */
import { Doubles, Values } from "../memory/records";

const LEAST_FLAT = 3;

/** How far the sample at `t` lies inside `level`. No test passes for one that does not exist. */
function fallAt(x: Doubles, length: i32, level: f64, t: i32): f64 {
  return t < 0 || t >= length ? NaN : Math.sign(level) * (level - x[t]);
}

/** A square wave jumps from one flat to the next. A clipped peak has a slope, from `from` on in the direction of `step`. */
function fallsAway(
  x: Doubles,
  length: i32,
  level: f64,
  from: i32,
  step: i32,
  flat: i32,
  tolerance: f64,
  leastFall: f64,
): bool {
  const first = fallAt(x, length, level, from);
  const second = fallAt(x, length, level, from + step);
  const isSloped = first > 0 && second - first > tolerance;
  return isSloped && (second >= leastFall || fallAt(x, length, level, from + step * (flat - 1)) >= leastFall);
}

/**
 * Looks at every `stride`th pair of samples, and counts those as level that are within `tolerance`. For each flat peak,
 * `out` takes the sample where it was met, its start and its end. Returns how many there are, at most length/2.
 */
export function findFlatPeaks(
  out: usize,
  samples: usize,
  length: i32,
  stride: i32,
  tolerance: f64,
  leastFall: f64,
): i32 {
  const x = changetype<Doubles>(samples);
  const places = changetype<Values<i32>>(out);
  let count = 0;
  for (let t = 0; t < length - 1; t += stride) {
    const level = x[t];
    if (!(abs(x[t + 1] - level) <= tolerance && abs(level) >= leastFall)) continue;
    const met = t;
    let start = t;
    let end = t + 2;
    while (start > 0 && abs(x[start - 1] - level) <= tolerance) start--;
    while (end < length && abs(x[end] - level) <= tolerance) end++;
    t = end - 1;
    const flat = end - start;
    if (flat < LEAST_FLAT) continue;
    if (!fallsAway(x, length, level, start - 1, -1, flat, tolerance, leastFall)) continue;
    if (!fallsAway(x, length, level, end, 1, flat, tolerance, leastFall)) continue;
    places[3 * count] = met;
    places[3 * count + 1] = start;
    places[3 * count++ + 2] = end;
  }
  return count;
}
