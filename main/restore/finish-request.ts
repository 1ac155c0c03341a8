/** Which copy `restore` or `apply` is to write: from the flags, the output's name, and any alarm file. */
import type { Finish, FinishPlan } from "../../shared/contract/finish.ts";
import type { TrackSpan } from "../../shared/engine/finish/pieces.ts";
import {
  activeFinish,
  checkFinishFits,
  type GivenSettings,
  hasFinish,
  parseFinishAndOutput,
} from "../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../shared/errors.ts";
import type { AlarmFileEnding, FileCopy } from "../../shared/formats/alarm-file-finish.ts";
import { checkMp3Fits, containerFor, mp3RateFor } from "../audio/create-audio.ts";
import type { AudioReader } from "../audio/reader.ts";

export interface FinishChoice {
  /** From `--finish`. They are laid over the alarm file's. */
  settings?: GivenSettings;
  /** "restored", "finished", or the name of a copy in the alarm file. */
  copy?: string;
}

export interface FinishRequest {
  finish: Finish;
  tracks: TrackSpan[];
  /** The alarm file's, if the finish is still the one that it was made for. */
  plan?: FinishPlan;
  /** Places in `tracks`. Left out, all. */
  pieces?: number[];
  rate: number;
  bits?: number;
  lossy: boolean;
}

const MOST_NAMES_LISTED = 6;

/** With none named, the whole side, in the format of the first finished copy that fits the output. */
function copyNamed(
  wanted: string | undefined,
  { finish, copies }: AlarmFileEnding,
  lossy: boolean,
): Partial<FileCopy> {
  if (wanted === "restored" || (wanted === undefined && !finish)) return { copy: "restored" };
  if (wanted === undefined || wanted === "finished") {
    const finished = copies.filter(({ copy }) => copy === "finished");
    const { rate, bits } =
      finished.find((copy) => Boolean(copy.lossy) === lossy) ?? (lossy ? {} : finished[0]) ?? {};
    return { copy: "finished", rate, bits };
  }
  const named = copies.find(({ name }) => name.normalize() === wanted.normalize());
  if (named) return named;
  const names = [
    "restored",
    "finished",
    ...copies.slice(0, MOST_NAMES_LISTED).map(({ name }) => `"${name}"`),
  ];
  const more = copies.length > MOST_NAMES_LISTED ? ", and more" : "";
  throw new RunoutError("usage", `there is no copy "${wanted}". There are: ${names.join(", ")}${more}.`);
}

/** Undefined if the output is the restored audio as it is. What cannot be done is refused here, before any work. */
export function requestFinish(
  master: AudioReader,
  output: string,
  choice: FinishChoice,
  ending: AlarmFileEnding = { tracks: [{ id: 1, start: 0, end: master.info.frames }], copies: [] },
): FinishRequest | undefined {
  const { info } = master;
  const container = containerFor(output);
  const lossy = container === "mp3";
  const copy = copyNamed(choice.copy, ending, lossy);
  const stored = copy.copy === "finished" ? ending.finish : undefined;
  const { settings, output: format } = parseFinishAndOutput(choice.settings ?? {}, stored?.finish.settings);
  const finish = activeFinish({ settings, bypassed: [], trims: stored?.finish.trims ?? [] });
  checkFinishFits(master.path, finish.settings, info);
  if (settings.noise !== undefined && settings.hiss === undefined && choice.settings?.noise !== undefined)
    throw new RunoutError(
      "usage",
      "noise says where to learn the hiss, so it needs hiss too, as in --finish hiss=10.",
    );

  const rate = format.rate ?? copy.rate ?? (lossy ? mp3RateFor(info.sampleRate) : info.sampleRate);
  if (lossy) checkMp3Fits(output, { sampleRate: rate, channels: settings.channels ? 1 : info.channels });
  const isWhole = (copy.tracks ?? ending.tracks).length === ending.tracks.length;
  const isFlat =
    !hasFinish(finish) && !stored?.plan.steps.length && rate === info.sampleRate && !lossy && isWhole;
  const chosenBits = lossy ? undefined : (format.bits ?? copy.bits);
  if (isFlat && chosenBits === undefined) return undefined;
  const isFloatAsFlac = container === "flac" && info.sampleFormat.kind === "float";
  const isAsStored = JSON.stringify(settings) === JSON.stringify(stored?.finish.settings);
  return {
    ...{ finish, tracks: ending.tracks, rate, lossy },
    plan: isAsStored ? stored?.plan : undefined,
    pieces: copy.tracks?.map((number) => number - 1),
    bits: chosenBits ?? (isFloatAsFlac ? 24 : undefined),
  };
}
