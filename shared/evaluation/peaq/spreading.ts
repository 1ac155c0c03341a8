/** Spreads each band's energy over its neighbours, further upwards the louder it is (BS.1387, 2.1.7). */
import { BANDS, BARKS_PER_BAND, perBand } from "./bands.ts";

/** Contributions add after being raised to this power. */
const COMPRESSION = 0.4;
/** 27 dB a Bark. */
const DOWNWARD_STEP = 10 ** (-2.7 * BARKS_PER_BAND);
const DOWNWARD_AREA = perBand((_, band) => (1 - DOWNWARD_STEP ** (band + 1)) / (1 - DOWNWARD_STEP));
const COMPRESSED_DOWNWARD_STEP = DOWNWARD_STEP ** COMPRESSION;
/** 24 + 230/f dB a Bark at 0 dB; each dB of level takes 0.2 off. */
const LOG_UPWARD_STEP = perBand((hz) => Math.LN10 * (-2.4 - 23 / hz) * BARKS_PER_BAND);

const reach = new Float64Array(BANDS);
const upwardSteps = new Float64Array(BANDS);

function spreadUnscaled(energy: Float64Array, spread: Float64Array): void {
  for (let band = 0; band < BANDS; band++) {
    const logEnergy = Math.log(energy[band]);
    const logStep = LOG_UPWARD_STEP[band] + 0.2 * BARKS_PER_BAND * logEnergy;
    const step = Math.exp(COMPRESSION * logStep);
    const upwardArea = (1 - Math.exp((BANDS - band) * logStep)) / (1 - step * step * Math.sqrt(step));
    reach[band] = Math.exp(COMPRESSION * (logEnergy - Math.log(DOWNWARD_AREA[band] + upwardArea - 1)));
    upwardSteps[band] = step;
  }
  for (let band = BANDS - 1, fromAbove = 0; band >= 0; band--) {
    spread[band] = fromAbove = fromAbove * COMPRESSED_DOWNWARD_STEP + reach[band];
  }
  for (let band = 0; band < BANDS; band++) {
    let sum = spread[band];
    for (let source = 0; source < band; source++) sum += reach[source] *= upwardSteps[source];
    spread[band] = sum * sum * Math.sqrt(sum);
  }
}

const SPREAD_OF_ONES = new Float64Array(BANDS);
spreadUnscaled(new Float64Array(BANDS).fill(1), SPREAD_OF_ONES);

export function spreadOverBands(energy: Float64Array, spread: Float64Array): void {
  spreadUnscaled(energy, spread);
  for (let band = 0; band < BANDS; band++) spread[band] /= SPREAD_OF_ONES[band];
}
