/** Which moments hold a note. A quiet passage has notes; a silent groove has at most hum. */

import { type Cell, DB_A_STEP, type Survey } from "./survey.ts";

/** A note is a peak this far above the bins round it. The chance peaks of noise are lower. */
const NOTE_DB = 6.5;
const NEIGHBOUR_BINS = 6;
/** A line that is never much fainter anywhere on the side is the equipment's, unless it is as clear as this. */
const OVER_FAINTEST_DB = 5;
const CLEAREST_LINE_DB = 18;
/** With the needle up, even a faint buzz is clear. */
const FAR_BELOW_DB = 25;
/** Hum may be cut into the disc, and so be absent while the needle is up. */
const HUM_HZ = [120, 150, 180, 200, 240, 250, 300, 350, 360];
const HUM_WIDTH_HZ = 9;

/** Fills `db` with the mean of the cell and its neighbours. */
function spectrumRound(cells: Cell[], i: number, db: Float64Array): void {
  const first = Math.max(0, Math.min(i - 1, cells.length - 3));
  const [a, b, c] = [0, 1, 2].map((step) => cells[Math.min(cells.length - 1, first + step)].spectrum);
  for (let k = 0; k < db.length; k++) db[k] = (a[k] + b[k] + c[k]) * (DB_A_STEP / 3);
}

/** Whether most of the bins round `k` are at least `drop` below it. */
function standsOut(db: Float64Array, k: number, drop: number): boolean {
  const [start, end] = [
    Math.max(0, k - NEIGHBOUR_BINS),
    Math.min(db.length, k + Math.min(k, NEIGHBOUR_BINS) + 1),
  ];
  let lower = 0;
  for (let i = start; i < end; i++) if (db[i] <= db[k] - drop) lower++;
  return 2 * lower > end - start;
}

function faintestOf(cells: Cell[]): Float64Array {
  const faintest = new Float64Array(cells[0].spectrum.length).fill(Infinity);
  const spectrum = new Float64Array(faintest.length);
  for (let i = 1; i < cells.length - 1; i++) {
    if (cells[i - 1].blank || cells[i].blank || cells[i + 1].blank) continue;
    spectrumRound(cells, i, spectrum);
    for (let k = 0; k < faintest.length; k++) if (spectrum[k] < faintest[k]) faintest[k] = spectrum[k];
  }
  return faintest;
}

/** `loud` is the level of the side's loud passages. */
export function findNotes({ cells, hertzOf }: Survey, loud: number): boolean[] {
  const faintest = faintestOf(cells);
  const db = new Float64Array(faintest.length);
  const isHum = (bin: number): boolean => HUM_HZ.some((hum) => Math.abs(hertzOf(bin) - hum) < HUM_WIDTH_HZ);
  return cells.map(({ blank, level }, i) => {
    if (blank) return false;
    spectrumRound(cells, i, db);
    for (let k = 2; k < db.length - 2; k++) {
      if (db[k] < db[k - 1] || db[k] < db[k + 1] || db[k] - Math.min(db[k - 2], db[k + 2]) < NOTE_DB / 2)
        continue;
      if (!standsOut(db, k, NOTE_DB)) continue;
      const isLasting = db[k] - faintest[k] < OVER_FAINTEST_DB;
      const isClear = standsOut(db, k, CLEAREST_LINE_DB) && level > loud - FAR_BELOW_DB;
      if (isHum(k) ? !isLasting && isClear : !isLasting || isClear) return true;
    }
    return false;
  });
}
