/**
 * What a finish may need to learn from a recording. Each question is plain JSON, and is put to the restored audio,
 * flat and at the transfer's speed. So an answer can be kept, and a change of curve or speed asks nothing new.
 */
import type { Span } from "../../contract/alarm.ts";
import type { AudioSource } from "../../contract/audio.ts";
import type { MainsChoice } from "../../contract/finish.ts";
import { findHum } from "./hum/find-hum.ts";
import { learnNoise } from "./noise/learn-noise.ts";
import { meanSpectrum } from "./noise/mean-spectrum.ts";
import { findNeedle } from "./noise/needle.ts";
import { findQuiet } from "./noise/quiet.ts";
import { findTuning } from "./pitch/tuning.ts";
import { withFiniteSamples } from "./steps.ts";
import { type ChannelsValues, firstTwoChannels, openChannels } from "./steps/channels.ts";
import { findWalls } from "./walls/find-walls.ts";

interface OfChannels {
  channels?: ChannelsValues;
}

interface OfNoise extends OfChannels {
  stretches: Span[];
  from: "grooves" | "quietest" | "marked";
}

const FINDERS = {
  walls: (source: AudioSource) => findWalls(firstTwoChannels(source)),
  hum: (source: AudioSource, { mains }: { mains: MainsChoice }) => findHum(source, mains),
  // The two share one pass over the side.
  layout: async (source: AudioSource) => ({ ...(await findNeedle(source)), quiet: await findQuiet(source) }),
  noise: (source: AudioSource, { channels, stretches, from }: OfNoise) =>
    learnNoise(openChannels(source, channels), stretches, from),
  spectrum: (source: AudioSource, { channels }: OfChannels) => meanSpectrum(openChannels(source, channels)),
  tuning: (source: AudioSource) => findTuning(source),
};
type Finders = typeof FINDERS;

type DetailsOf<Finder> = Finder extends (source: AudioSource, details: infer Details) => unknown
  ? Details
  : never;

export type Question = {
  [About in keyof Finders]: { about: About } & DetailsOf<Finders[About]>;
}[keyof Finders];
export type AnswerTo<Q extends Question> = Awaited<ReturnType<Finders[Q["about"]]>>;
export type Learn = <Q extends Question>(question: Q) => Promise<AnswerTo<Q>>;

/** As it would come back from storage, so that a finish is the same before and after it is stored. */
export async function answer<Q extends Question>(restored: AudioSource, question: Q): Promise<AnswerTo<Q>> {
  const find = FINDERS[question.about] as (source: AudioSource, details: Q) => Promise<unknown>;
  return JSON.parse(JSON.stringify(await find(withFiniteSamples(restored), question)));
}
