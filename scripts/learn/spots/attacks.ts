import { RATE } from "../auto/filters.ts";

const STEP = RATE / 1000;
/** In steps: the level over so many after a moment is set against that before it. */
const SIDE = 20;
const APART = 150;

/** Where the music's pre-emphasised level rises most, with each rise in dB, the steepest first. */
export function attacksIn(music: Float64Array): { at: number; rise: number }[] {
  const sums = new Float64Array(Math.floor(music.length / STEP) + 1);
  for (let step = 1; step < sums.length; step++) {
    sums[step] = sums[step - 1] + 1e-7;
    for (let t = Math.max(1, (step - 1) * STEP); t < step * STEP; t++)
      sums[step] += (music[t] - 0.9 * music[t - 1]) ** 2;
  }
  // A rise out of silence into next to nothing is no attack.
  const floor = (0.05 * SIDE * sums[sums.length - 1]) / sums.length;
  const rises = [];
  for (let step = APART; step < sums.length - APART; step++) {
    const [before, after] = [sums[step] - sums[step - SIDE], sums[step + SIDE] - sums[step]];
    rises.push({ at: step * STEP, rise: 10 * Math.log10((after + floor) / (before + floor)) });
  }
  const attacks: typeof rises = [];
  for (const each of rises.sort((a, b) => b.rise - a.rise))
    if (each.rise > 0 && attacks.every(({ at }) => Math.abs(at - each.at) >= APART * STEP))
      attacks.push(each);
  return attacks;
}
