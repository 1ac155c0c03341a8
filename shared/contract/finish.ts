/** A finish: what is done to a rendition after its repairs, so that people can listen to it. */
import * as z from "zod";
import type { Span } from "./alarm.ts";

/** The steps that shape the sound, in the order in which they run. */
export const STEP_NAMES = ["channels", "undo-curve", "speed", "curve", "rumble", "hum", "hiss"] as const;
export type StepName = (typeof STEP_NAMES)[number];

export const BYPASS_NAMES = [...STEP_NAMES, "trim", "fade", "loudness"] as const;
export type BypassName = (typeof BYPASS_NAMES)[number];

/** Those that an approval covers. */
export const FINISH_NAMES = [
  ...STEP_NAMES,
  ...(["noise", "trim", "fade", "fade-in", "fade-out", "loudness", "gain"] as const),
] as const;
export type FinishName = (typeof FINISH_NAMES)[number];

/** Spelled as `--finish NAME=VALUE` takes them. A step that is left out does not run. */
export type FinishSettings = Partial<Record<FinishName, string>>;

/** Chosen at export. Left out, each is the master's. */
export interface OutputSettings {
  rate?: number;
  bits?: number;
}

export const CHANNEL_CHOICES = ["lateral", "vertical", "left", "right", "best"] as const;
export type ChannelChoice = (typeof CHANNEL_CHOICES)[number];

export const MAINS_CHOICES = ["auto", "50", "60"] as const;
export type MainsChoice = (typeof MAINS_CHOICES)[number];

export const LONGEST_FADE_SECONDS = 60;

/** One track's own ends, in the master's frames, and its own fades, in seconds. They override the side's. */
export const trackTrimSchema = z.strictObject({
  trackId: z.int().min(1),
  start: z.int().min(0).optional(),
  end: z.int().min(0).optional(),
  fadeIn: z.number().min(0).max(LONGEST_FADE_SECONDS).optional(),
  fadeOut: z.number().min(0).max(LONGEST_FADE_SECONDS).optional(),
});
export type TrackTrim = z.infer<typeof trackTrimSchema>;

/** As a person sets it. */
export interface Finish {
  settings: FinishSettings;
  /** These keep their settings, but are neither heard nor exported. */
  bypassed: BypassName[];
  trims: TrackTrim[];
}

export const NO_FINISH: Finish = { settings: {}, bypassed: [], trims: [] };

/** A step with all that it learned from the recording, so that it needs nothing more to give its samples. */
export interface FinishStep {
  name: StepName;
  /** A released revision never changes a sample. */
  revision: number;
  setting: string;
  /** Plain JSON, in the step's own schema. */
  values: unknown;
}

/** What is kept of one track, in the master's frames. It is empty if the trim leaves the whole track out. */
export interface Piece extends Span {
  /** In seconds of the finished audio. */
  fadeIn: number;
  fadeOut: number;
}

/** With the restored audio and an output's rate and bits, this determines every sample of a finished copy. */
export interface FinishPlan {
  /** Of all that follows the steps. */
  revision: number;
  steps: FinishStep[];
  /** One for each track, in order. */
  pieces: Piece[];
  /** `lufs` is the integrated loudness that the side, or each track, is brought to. */
  loudness?: { lufs: number; gain: "side" | "track" };
}

/** By ITU-R BS.1770 and EBU Tech 3342, in LUFS, LU and dBTP. A value is absent where the audio is too quiet or short for it. */
export type Loudness = Partial<
  Record<"integrated" | "range" | "maxTruePeak" | "maxMomentary" | "maxShortTerm", number>
>;

/** Power spectral density at rising frequencies, to be joined by straight lines. */
export const spectrumSchema = z.object({
  hertz: z.array(z.number().min(0)).min(2).max(20_000),
  /** One row a channel, in dB of full scale squared per hertz, one-sided: it integrates to the mean square. */
  db: z
    .array(z.array(z.number().min(-400).max(400)).max(20_000))
    .min(1)
    .max(256),
});
export type Spectrum = z.infer<typeof spectrumSchema>;

/** The surface noise that is kept with a source, as each choice of channels gives it, and with none ("all"). */
export type KeptNoise = Partial<Record<ChannelChoice | "all", Spectrum>>;
