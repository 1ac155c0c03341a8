/** Single signals on which a declicker tends to fail, from the reference folder's `faults`. */
import { robustDeviation } from "../../shared/engine/dsp/statistics.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { fitBlockModel } from "../../shared/engine/model/block-model.ts";
import { referencePath } from "../support/reference.ts";
import { baselineOutput } from "./support/baselines.ts";
import { clipOf } from "./support/clips.ts";
import { checkTarget, requireReference } from "./support/report.ts";
import { scoreOutput } from "./support/scoring.ts";

export const summary = "the default method on a one-wall pop, brass, bells, clipping and a loud voice";

const OUTLIER = { order: 16, deviations: 10, frame: 2048 };

const restored = async (clip) => (await restoreInMemory(clip)).channels;

async function scoreOf(name, referenceName = `${name}.reference`) {
  const [clip, { channels: reference }] = await Promise.all(
    [name, referenceName].map((file) => clipOf(referencePath("faults", `${file}.wav`))),
  );
  return scoreOutput({ reference, input: clip.channels, output: await restored(clip) });
}

/** The input's outliers in each frame's residual, and how many of them are outliers still by the same model and measure. */
function outliersLeft(input, output) {
  const { order, deviations, frame } = OUTLIER;
  let [found, left] = [0, 0];
  for (let start = order; start + frame <= input.length; start += frame) {
    const { filter, mean } = fitBlockModel(input.subarray(start, start + frame), order, 0);
    const [before, after] = [input, output].map((x) =>
      Float64Array.from({ length: frame }, (_, n) =>
        filter.reduce((sum, weight, k) => sum + weight * (x[start + n - k] - mean), 0),
      ),
    );
    const limit = deviations * robustDeviation(before.slice());
    found += before.filter((value) => Math.abs(value) > limit).length;
    left += after.filter((value) => Math.abs(value) > limit).length;
  }
  return { found, left };
}

async function checkTicks(...path) {
  const clip = await clipOf(referencePath(...path));
  const [ours, ffmpeg] = [await restored(clip), await baselineOutput("ffmpeg-add", clip)].map(([output]) => {
    const { found, left } = outliersLeft(clip.channels[0], output);
    return (100 * left) / found;
  });
  checkTarget(`${path.at(-1)}, outliers left, beside ffmpeg`, ours, { atMost: ffmpeg, unit: "%", digits: 1 });
}

export async function run() {
  requireReference();
  for (const [name, atLeast] of Object.entries({ "one-wall-pop": 20, "brass-with-clicks": 12 }))
    checkTarget(`${name}, error down`, (await scoreOf(name)).errorReductionDb, { atLeast, unit: "dB" });
  checkTarget("bells, grade", (await scoreOf("bells")).grade, { atLeast: -1.5 });
  const { changedShare } = await scoreOf("clipped-music", "clipped-music");
  checkTarget("clipped-music, samples changed", 100 * changedShare, { atMost: 0, unit: "%" });
  await checkTicks("faults", "ticks-on-loud-voice.wav");
}
