/** Turns a finish, as a person set it, into the plan that gives its samples. */
import type { Span } from "../../contract/alarm.ts";
import type { AudioSource } from "../../contract/audio.ts";
import type {
  ChannelChoice,
  Finish,
  FinishPlan,
  FinishSettings,
  KeptNoise,
  MainsChoice,
  Piece,
  Spectrum,
} from "../../contract/finish.ts";
import { RunoutError } from "../../errors.ts";
import { spanLength } from "../basics/spans.ts";
import { keptOfSide, pieceOf, spanOfStretch, type TrackSpan } from "./pieces.ts";
import type { Learn } from "./questions.ts";
import { NEWEST_REVISIONS } from "./revisions.ts";
import { activeFinish, speedOf } from "./settings.ts";
import { stretchIn } from "./settings/values.ts";
import { filteredSpectrum } from "./spectra.ts";
import { linearValues, responseOf, stepsWith } from "./steps.ts";
import type { ChannelsValues } from "./steps/channels.ts";
import type { HissValues } from "./steps/noises.ts";

export interface Side {
  /** The master's, for messages. */
  name: string;
  info: AudioSource["info"];
  tracks: TrackSpan[];
  /** That of its source. It is asked for only if it is needed. */
  keptNoise?(): Promise<KeptNoise | undefined> | KeptNoise | undefined;
}

export interface PlannedFinish {
  plan: FinishPlan;
  warnings: string[];
  noiseStretches: Span[];
}

const WARNINGS = {
  quietest:
    "No silent groove was found, so the noise was learned from the music's quietest moments. " +
    "If the music is dulled, or hiss is left, mark a stretch of noise alone.",
  noHum: "No hum was found, so none is removed.",
  manyChannels: "The finish takes the first two channels for the groove's walls, and leaves out the others.",
  noEnds: "No lead-in or run-out was found, so nothing is trimmed.",
};

export async function channelsValues(
  choice: ChannelChoice | undefined,
  { info }: Side,
  learn: Learn,
): Promise<ChannelsValues | undefined> {
  if (choice === undefined || info.channels < 2) return undefined;
  return choice === "best" ? { choice, walls: await learn({ about: "walls" }) } : { choice };
}

async function keptNoiseOf(side: Side, channels: ChannelsValues | undefined): Promise<Spectrum | undefined> {
  const kept = await side.keptNoise?.();
  const spectrum = kept?.[channels?.choice ?? (side.info.channels > 1 ? "all" : "lateral")] ?? kept?.all;
  if (!spectrum) return undefined;
  const length = channels ? 1 : side.info.channels;
  return { ...spectrum, db: Array.from({ length }, (_, channel) => spectrum.db[channel] ?? spectrum.db[0]) };
}

/** Flat, at the transfer's speed. */
export async function noiseOf(
  { noise = "" }: FinishSettings,
  channels: ChannelsValues | undefined,
  side: Side,
  learn: Learn,
): Promise<Omit<HissValues, "reductionDb">> {
  const marked = stretchIn(noise);
  const found = marked
    ? { from: "marked" as const, stretches: [spanOfStretch(marked, side.info)] }
    : noise === "source"
      ? undefined
      : (await learn({ about: "layout" })).quiet;
  const kept = (!found || found.from === "quietest") && (await keptNoiseOf(side, channels));
  if (kept) return { from: "source", stretches: [], noise: kept };
  if (found) return { ...found, noise: await learn({ about: "noise", channels, ...found }) };
  throw new RunoutError(
    "missing",
    `${side.name}: no noise is kept with its source. In a library, keep some from a side with a silent groove; or else mark a stretch.`,
  );
}

async function hissValues(
  settings: FinishSettings,
  channels: ChannelsValues | undefined,
  side: Side,
  learn: Learn,
): Promise<HissValues | undefined> {
  if (settings.hiss === undefined) return undefined;
  const found = await noiseOf(settings, channels, side, learn);
  const noise = filteredSpectrum(found.noise, speedOf(settings), responseOf(settings));
  return { reductionDb: Number(settings.hiss), ...found, noise };
}

function overlappingFades(piece: Piece, index: number, playedRate: number): string | undefined {
  const seconds = spanLength(piece) / playedRate;
  if (seconds === 0 || piece.fadeIn + piece.fadeOut <= seconds) return undefined;
  return `The fades of track ${index + 1} are longer than its ${seconds.toFixed(1)} s, so it never reaches its level.`;
}

export async function planFinish(given: Finish, side: Side, learn: Learn): Promise<PlannedFinish> {
  const finish = activeFinish(given);
  const { settings } = finish;
  const { info, tracks } = side;
  const mixing = channelsValues(settings.channels as ChannelChoice | undefined, side, learn);
  const [channels, hiss, hum, needle] = await Promise.all([
    mixing,
    mixing.then((values) => hissValues(settings, values, side, learn)),
    settings.hum === undefined ? undefined : learn({ about: "hum", mains: settings.hum as MainsChoice }),
    settings.trim === "auto" ? learn({ about: "layout" }) : undefined,
  ]);
  const kept = needle?.keep ?? keptOfSide(settings, info);
  const plan: FinishPlan = {
    revision: NEWEST_REVISIONS.output,
    steps: stepsWith(settings, { ...linearValues(settings), channels, hum, hiss }),
    pieces: tracks.map((track) => pieceOf(finish, track, kept)),
  };
  if (settings.loudness !== undefined)
    plan.loudness = { lufs: Number(settings.loudness), gain: settings.gain === "track" ? "track" : "side" };
  const warnings = [
    channels && info.channels > 2 && WARNINGS.manyChannels,
    hum === null && WARNINGS.noHum,
    hiss?.from === "quietest" && WARNINGS.quietest,
    ...plan.pieces.map((piece, index) => overlappingFades(piece, index, info.sampleRate * speedOf(settings))),
    needle && spanLength(kept) === info.frames && WARNINGS.noEnds,
  ].filter((warning) => typeof warning === "string");
  return { plan, warnings, noiseStretches: hiss?.stretches ?? [] };
}
