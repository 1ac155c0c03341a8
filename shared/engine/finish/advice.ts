/** What a recording suggests for its finish, and how loud a finish will be, before any of it is measured. */
import type { FinishAdvice } from "../../contract/api/finish.ts";
import {
  CHANNEL_CHOICES,
  type ChannelChoice,
  type FinishPlan,
  type FinishSettings,
  type KeptNoise,
  MAINS_CHOICES,
} from "../../contract/finish.ts";
import { RunoutError } from "../../errors.ts";
import { hull, intersection, overlaps } from "../basics/spans.ts";
import { suggestSpeeds } from "./pitch/suggest-speed.ts";
import { channelsValues, noiseOf, type Side } from "./plan.ts";
import type { Learn } from "./questions.ts";
import { filteredSpectrum, loudnessOfSpectrum, meanOfChannels } from "./spectra.ts";
import { responseOfSteps, speedOfSteps } from "./steps.ts";
import type { ChannelsValues } from "./steps/channels.ts";

/** Lifting what a finish all but cancels, such as the vertical of a lateral disc, would only give a roar of noise. */
const MOST_MATCHING_DB = 20;
/** BS.1770's absolute gate. */
const SILENCE_LUFS = -70;

export async function adviceFor({ tracks }: Side, learn: Learn): Promise<FinishAdvice> {
  const [spectrum, tuning, hum, { drop, lift, keep, sounds }] = await Promise.all([
    learn({ about: "spectrum" }),
    learn({ about: "tuning" }),
    learn({ about: "hum", mains: "auto" }),
    learn({ about: "layout" }),
  ]);
  return {
    spectrum: meanOfChannels(spectrum),
    speeds: suggestSpeeds(tuning, hum),
    humHertz: hum?.hertz ?? null,
    needle: { drop, lift },
    keep,
    trims: tracks.flatMap((track) => {
      const own = sounds.filter((sound) => overlaps(sound, track));
      return own.length > 0 ? { trackId: track.id, ...intersection(hull(own), track) } : [];
    }),
  };
}

const choicesFor = ({ info }: Side): (ChannelChoice | undefined)[] =>
  info.channels < 2 ? [undefined] : [undefined, ...CHANNEL_CHOICES];

/** Asks all that any finish can need, short of a marked stretch of noise, so that no change has to wait for it. */
export async function warmUp(side: Side, learn: Learn): Promise<void> {
  for (const choice of choicesFor(side)) {
    const channels = await channelsValues(choice, side, learn);
    await Promise.all([
      learn({ about: "spectrum", channels }),
      noiseOf({}, channels, { ...side, keptNoise: undefined }, learn),
    ]);
  }
  await Promise.all(MAINS_CHOICES.map((mains) => learn({ about: "hum", mains })));
}

/** From the stretch that `settings` marks, or else from the silent grooves. */
export async function noiseToKeep(settings: FinishSettings, side: Side, learn: Learn): Promise<KeptNoise> {
  const marked = { noise: settings.noise === "source" ? undefined : settings.noise };
  const kept: KeptNoise = {};
  for (const choice of choicesFor(side)) {
    const channels = await channelsValues(choice, side, learn);
    const { from, noise } = await noiseOf(marked, channels, { ...side, keptNoise: undefined }, learn);
    if (from === "quietest")
      throw new RunoutError(
        "missing",
        `${side.name}: it has no silent groove to keep. Mark a stretch of noise alone.`,
      );
    kept[choice ?? "all"] = noise;
  }
  return kept;
}

/** In LUFS, from the side's mean spectrum. "heard" is the finish when its channel is played in all of the master's. */
async function estimates(
  { steps }: FinishPlan,
  learn: Learn,
): Promise<Record<"flat" | "finished" | "heard", number>> {
  const channels = steps.find(({ name }) => name === "channels")?.values as ChannelsValues | undefined;
  const [flat, mixed] = await Promise.all([
    learn({ about: "spectrum" }),
    learn({ about: "spectrum", channels }),
  ]);
  const finished = loudnessOfSpectrum(filteredSpectrum(mixed, speedOfSteps(steps), responseOfSteps(steps)));
  const heard = finished + 10 * Math.log10(flat.db.length / mixed.db.length);
  return { flat: loudnessOfSpectrum(flat), finished, heard };
}

/** The gain that gives the finish, as it is played, the loudness of the flat audio. */
export async function matchingGainDb(plan: FinishPlan, learn: Learn): Promise<number> {
  if (plan.steps.length === 0) return 0;
  const { flat, heard } = await estimates(plan, learn);
  return flat > SILENCE_LUFS ? Math.min(MOST_MATCHING_DB, flat - heard) : 0;
}

/** The loudness step's gain, until the side has been measured. It knows nothing of peaks. */
export async function estimatedGainDb(plan: FinishPlan, learn: Learn): Promise<number> {
  if (!plan.loudness) return 0;
  const { finished } = await estimates(plan, learn);
  return finished > SILENCE_LUFS ? plan.loudness.lufs - finished : 0;
}
