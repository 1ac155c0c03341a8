/**
 * How far to lean towards one wall. The matched walls' difference D holds no music, so S + lean·D keeps the music
 * at any lean, and has least noise at -E[S·D*] / E[|D|²]. Music makes that estimate rough, so it is made in stages,
 * from broad and slow to narrow and quick, and each stage moves the lean only as far as its evidence is beyond chance.
 */

/** Below this lies rumble, whose lean has nothing to do with the wear of a wall. */
export const BASS_HERTZ = 250;
/** Frames are transformed in groups of this many. */
export const LANES = 4;
/** What `wallSums` gives for each band. */
export const SUMS = 5;

/** How many variances of its estimate a move must exceed. Neighbouring bins and frames are not independent. */
const SLOW_DOUBT = 8;
const QUICK_DOUBT = 8;

const clamped = (lean: number): number => Math.max(-1, Math.min(1, lean));

/** The move from the bands' `leans` that bands `from` to `to` call for together. Their sums lie `step` apart. */
function moveFor(
  sums: Float32Array,
  at: number,
  step: number,
  leans: Float64Array,
  from: number,
  to: number,
  doubt: number,
): number {
  let slope = 0;
  let power = 0;
  let variance = 0;
  for (let band = from; band < to; band++) {
    const i = at + band * SUMS * step;
    const lean = leans[band];
    slope += sums[i] + lean * sums[i + step];
    power += sums[i + step];
    variance += 0.5 * (sums[i + 2 * step] + lean * (2 * sums[i + 3 * step] + lean * sums[i + 4 * step]));
  }
  const trust = 1 - (doubt * variance) / (slope * slope);
  return trust > 0 && power > 0 ? (-Math.min(1, trust) * slope) / power : 0;
}

/** Moves every band but the bass together, and then each alone. */
function refine(leans: Float64Array, sums: Float32Array, at: number, step: number, doubt: number): void {
  const common = moveFor(sums, at, step, leans, 1, leans.length, doubt);
  for (let band = 1; band < leans.length; band++) {
    leans[band] = clamped(leans[band] + common);
    leans[band] = clamped(leans[band] + moveFor(sums, at, step, leans, band, band + 1, doubt));
  }
}

/** Each band's lean over a second or so, from the sums of all its frames. */
export function slowLeans(totals: Float32Array, bassLean: number): Float64Array {
  const leans = new Float64Array(totals.length / SUMS);
  leans[0] = bassLean;
  refine(leans, totals, 0, 1, SLOW_DOUBT);
  return leans;
}

/** Fills `out` with each band's lean in each frame of the group whose sums begin `at`. A tick in one wall moves them. */
export function quickLeans(out: Float32Array, sums: Float32Array, at: number, slow: Float64Array): void {
  const leans = new Float64Array(slow.length);
  for (let lane = 0; lane < LANES; lane++) {
    leans.set(slow);
    refine(leans, sums, at + lane, LANES, QUICK_DOUBT);
    for (let band = 0; band < leans.length; band++) out[LANES * band + lane] = leans[band];
  }
}
