/** Chandra, Moore & Mitra, tables 1 and 2: 8-bit music at 22.05 kHz with 5 % random impulses. */
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { median } from "../../../shared/engine/dsp/statistics.ts";
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { measureDifference } from "../../../shared/evaluation/difference.ts";
import { withRandomImpulses } from "../../../shared/evaluation/random-impulses.ts";
import { corpusCases } from "../../support/reference.ts";
import { quantised } from "../../support/signals.ts";
import { clipOf } from "../support/clips.ts";
import { checkClaim, checkTarget, fixed, mean, requireReference } from "../support/report.ts";

const sampleRate = 22_050;
const IMPULSE_SHARE = 0.05;
/** The paper's thresholds suit the level of its one excerpt. These multiples are tried on each of ours. */
const THRESHOLD_SCALES = [0.5, 0.7, 1, 1.4, 2, 2.8];

const medianFiltered = (samples, side) =>
  samples.map((_, t) => median(samples.subarray(Math.max(0, t - side), t + side + 1)));

/** The SNR of each filter's output, in dB. */
async function scoreExcerpt({ input }, seed) {
  const clip = await clipOf(input);
  const music = quantised(resample(clip.channels[0], clip.sampleRate, sampleRate), 8);
  const damaged = quantised(withRandomImpulses(music, IMPULSE_SHARE, seed).damaged, 8);
  const snrOf = (output) => measureDifference([music], [output]).snrDb;
  const sdRom = async (settings) =>
    snrOf(
      (await restoreInMemory({ sampleRate, channels: [damaged] }, { method: "sd-rom", settings }))
        .channels[0],
    );
  const scaled = [];
  for (const scale of THRESHOLD_SCALES)
    scaled.push(await sdRom({ outerThreshold: 4 * scale, innerThreshold: 12 * scale }));
  return {
    median5: snrOf(medianFiltered(damaged, 2)),
    median7: snrOf(medianFiltered(damaged, 3)),
    window5: scaled[THRESHOLD_SCALES.indexOf(1)],
    window7: await sdRom({ window: 7 }),
    window9: await sdRom({ window: 9 }),
    recursive: await sdRom({ recursive: true }),
    bestScaled: Math.max(...scaled),
  };
}

export async function reproduce() {
  requireReference();
  const scores = [];
  for (const [index, entry] of corpusCases("clean").entries())
    scores.push(await scoreExcerpt(entry, index + 1));
  const snr = (filter) => mean(scores.map((score) => score[filter]));
  const lead = (filter) => snr(filter) - snr("median5");

  checkClaim("sd-rom: above a median filter, at the paper's settings", lead("window5") > 0);
  checkClaim(
    "sd-rom: window 5 above 7 above 9",
    snr("window5") > snr("window7") && snr("window7") > snr("window9"),
  );
  const target = { atLeast: 3, unit: "dB" };
  checkTarget("sd-rom over a median filter, recursive", lead("recursive"), target);
  checkTarget("sd-rom over a median filter, best thresholds for each excerpt", lead("bestScaled"), target);

  return [
    ["SNR of a median filter, window 5", 32.2, snr("median5")],
    ["SNR of a median filter, window 7", 28.6, snr("median7")],
    ["SNR of SD-ROM, window 5", 35.8, snr("window5")],
    ["SNR of SD-ROM, window 7", 34.4, snr("window7")],
    ["SNR of SD-ROM, window 9", 32.8, snr("window9")],
    ["Lead over the median, window 5, the paper's thresholds", 3.5, lead("window5")],
    ["Lead over the median, best thresholds for each excerpt", NaN, lead("bestScaled")],
    ["Lead over the median, recursive", NaN, lead("recursive")],
  ].map(([measure, published, ours]) => ({
    paper: "SD-ROM",
    measure: `${measure} (dB)`,
    published: fixed(published, 1),
    ours: fixed(ours, 1),
  }));
}
