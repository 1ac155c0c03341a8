/** Which moments hold a note. A quiet passage has notes; a silent groove has at most hum. */
import { median } from "../../../dsp/statistics.ts";
import { meanRow } from "../densities.ts";
import { type Cell, DB_A_STEP, type Survey } from "./survey.ts";

/** A note is a peak this far above the bins round it. The chance peaks of noise are lower. */
const NOTE_DB = 6.5;
const NEIGHBOUR_BINS = 6;
/** A line that is never much fainter anywhere on the side is the equipment's, unless it is as clear as this. */
const OVER_FAINTEST_DB = 5;
const CLEAREST_LINE_DB = 18;
/** Hum may be cut into the disc, and so be absent while the needle is up. */
const HUM_HZ = [120, 150, 180, 200, 240, 250, 300, 350, 360];
const HUM_WIDTH_HZ = 9;

/** In dB, of the cell and its neighbours. */
function spectrumRound(cells: Cell[], i: number): Float64Array {
  const first = Math.max(0, Math.min(i - 1, cells.length - 3));
  const spectra = cells.slice(first, first + 3).map(({ spectrum }) => spectrum);
  const mean = meanRow(spectra, spectra[0].length);
  for (let k = 0; k < mean.length; k++) mean[k] *= DB_A_STEP;
  return mean;
}

function faintestOf(cells: Cell[]): Float64Array {
  const faintest = new Float64Array(cells[0].spectrum.length).fill(Infinity);
  for (let i = 1; i < cells.length - 1; i++) {
    if (cells[i - 1].blank || cells[i].blank || cells[i + 1].blank) continue;
    const spectrum = spectrumRound(cells, i);
    for (let k = 0; k < faintest.length; k++) if (spectrum[k] < faintest[k]) faintest[k] = spectrum[k];
  }
  return faintest;
}

export function findNotes({ cells, hertzOf }: Survey): boolean[] {
  const faintest = faintestOf(cells);
  const isHum = (bin: number): boolean => HUM_HZ.some((hum) => Math.abs(hertzOf(bin) - hum) < HUM_WIDTH_HZ);
  return cells.map(({ blank }, i) => {
    if (blank) return false;
    const db = spectrumRound(cells, i);
    for (let k = 2; k < db.length - 2; k++) {
      if (db[k] < db[k - 1] || db[k] < db[k + 1] || db[k] - Math.min(db[k - 2], db[k + 2]) < NOTE_DB / 2)
        continue;
      const reach = Math.min(k, NEIGHBOUR_BINS);
      const height = db[k] - median(db.subarray(k - reach, k + reach + 1));
      if (height < NOTE_DB) continue;
      const isLasting = db[k] - faintest[k] < OVER_FAINTEST_DB;
      if (isHum(k) ? !isLasting && height > CLEAREST_LINE_DB : !isLasting || height > CLEAREST_LINE_DB)
        return true;
    }
    return false;
  });
}
