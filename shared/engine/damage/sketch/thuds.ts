/** The blows after which the low band swells. Few clicks are such, so the costlier tests see few. Lengths are in cells. */
import type { Blow } from "./blows.ts";
import type { Cells } from "./sketch.ts";

const BEFORE = { from: -150, to: -6 };
const AFTER = { from: 5, to: 77 };
/** Means of this many cells keep the bands below about 500, 110 and 30 Hz. Music seldom fills all three. */
const WIDTHS = [1, 6, 24];
/** In power: the swell over its own band before the blow, and as a share of the whole low band there. */
const LEAST = { rise: 3, share: 0.1 };
/** The blow's size against the low band before it, and against the swell. */
const BLOW = { least: 0.15, most: 150 };

/** Of the means of `width` cells, about `level`. */
function powerIn(low: Float64Array, from: number, to: number, width: number, level: number): number {
  let [squares, count] = [0, 0];
  for (let t = from; t + width <= to; count++) {
    let sum = 0;
    for (const end = t + width; t < end; t++) sum += low[t];
    squares += (sum / width - level) ** 2;
  }
  return squares / Math.max(1, count);
}

/** Whether a blow is large for the music under it, and if so whether the low band swells after it. */
export function weightOf({ low }: Cells, { at, size }: Blow): "slight" | "heavy" | "thud" {
  const cell = Math.floor(at);
  const [from, to] = [Math.max(0, cell + BEFORE.from), Math.max(0, cell + BEFORE.to)];
  let sum = 0;
  for (let t = from; t < to; t++) sum += low[t];
  const level = sum / Math.max(1, to - from);
  const whole = powerIn(low, from, to, 1, level);
  if (size < BLOW.least * whole) return "slight";
  const least = Math.max(LEAST.share * whole, size / BLOW.most);
  const swells = WIDTHS.some((width) => {
    const after = powerIn(low, cell + AFTER.from, Math.min(low.length, cell + AFTER.to), width, level);
    return after > least && after > LEAST.rise * powerIn(low, from, to, width, level);
  });
  return swells ? "thud" : "heavy";
}

/** Two lists to look for a crack in: its thuds show among dense clicks, and its heavy blows over loud bass. */
export function suspectsAmong(cells: Cells, blows: Blow[]): [thuds: Blow[], heavy: Blow[]] {
  const weights = blows.map((blow) => weightOf(cells, blow));
  return [blows.filter((_, i) => weights[i] === "thud"), blows.filter((_, i) => weights[i] !== "slight")];
}
