/**
 * Esquef, Karjalainen & Välimäki, figure 2: false detections with and without warping, each with the highest
 * threshold that keeps to a miss rate. As in the paper, the errors are thresholded with no joining or extension.
 */
import { quantile } from "../../../shared/engine/dsp/statistics.ts";
import { resolveSettings } from "../../../shared/engine/basics/settings.ts";
import { warped, warpedErrors } from "../../../shared/engine/methods/warped.ts";
import { quantumOf } from "../../../shared/engine/basics/samples.ts";
import { corpusCases, readTruth } from "../../support/reference.ts";
import { clipOf } from "../support/clips.ts";
import { checkClaim, fixed, mean, percent, requireReference } from "../support/report.ts";

/** Keeping every sixth click of the dense suite damages under 1 % of the samples, as in the paper's S1. */
const CLICK_STRIDE = 6;
const WARPINGS = [0, -0.7];
/**
 * The paper does not say what its miss rate counts. A click's soft edges lie below any useful threshold,
 * so its rates are applied to whole clicks, and samples are compared at a rate that can be reached.
 */
const COMPARISONS = [
  { timeReversed: false, missed: 0.01, unit: "clicks", published: [14, 3.4] },
  { timeReversed: true, missed: 0.02, unit: "clicks", published: [7.2, 1.8] },
  { timeReversed: false, missed: 0.2, unit: "samples", published: [NaN, NaN] },
  { timeReversed: true, missed: 0.2, unit: "samples", published: [NaN, NaN] },
];

async function thinnedCase(entry) {
  const { sampleRate, sampleFormat, channels } = await clipOf(entry.reference);
  const [dense] = (await clipOf(entry.input)).channels;
  const clicks = readTruth(entry.truth).filter((_, index) => index % CLICK_STRIDE === 0);
  const isDamaged = new Uint8Array(dense.length);
  for (const { start, end } of clicks) {
    channels[0].set(dense.subarray(start, end), start);
    isDamaged.fill(1, start, end);
  }
  return { block: { sampleRate, start: 0, quantum: quantumOf(sampleFormat), channels }, clicks, isDamaged };
}

/** The share of sound samples that are detected. */
function falseShare({ block, clicks, isDamaged }, warping, { timeReversed, missed, unit }) {
  const errors = warpedErrors(
    block.channels[0],
    block,
    resolveSettings(warped, { warping, timeReversed, refit: false }),
  );
  const evidence =
    unit === "clicks"
      ? clicks.map(({ start, end }) => Math.max(...errors.subarray(start, end)))
      : errors.filter((_, t) => isDamaged[t]);
  const threshold = quantile(evidence, missed);
  let [sound, detected] = [0, 0];
  for (let t = 0; t < errors.length; t++) {
    if (isDamaged[t]) continue;
    sound++;
    if (errors[t] >= threshold) detected++;
  }
  return detected / sound;
}

export async function reproduce() {
  requireReference();
  const cases = [];
  for (const entry of corpusCases("dense")) cases.push(await thinnedCase(entry));
  return COMPARISONS.flatMap((comparison) => {
    const { timeReversed, missed, unit, published } = comparison;
    const shares = WARPINGS.map((warping) => cases.map((each) => falseShare(each, warping, comparison)));
    const [plain, bent] = shares;
    const wins = bent.filter((share, index) => share < plain[index]).length;
    const condition = `${100 * missed} % of ${unit} missed, ${timeReversed ? "with" : "no"} time reversal`;
    checkClaim(
      `warped: fewer false detections at -0.7 than at 0, ${condition} (${wins} of ${cases.length} excerpts)`,
      mean(bent) < mean(plain),
    );
    return WARPINGS.map((warping, index) => ({
      paper: "Warped prediction",
      measure: `False detections at warping ${warping}, ${condition} (%)`,
      published: fixed(published[index], 1),
      ours: percent(mean(shares[index])),
    }));
  });
}
