/** The last of a finish: a side is resampled and cut, then measured, and only then given its gain and dither. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource, Marker, SampleFormat } from "../../../contract/audio.ts";
import type { FinishPlan, Loudness, Piece } from "../../../contract/finish.ts";
import { roundSamples } from "../../basics/samples.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { fadesOf } from "../pieces.ts";
import { openShaped, speedOfSteps } from "../steps.ts";
import { amplify, joined, readFaded } from "./cut.ts";
import { dither } from "./dither.ts";
import { gainsOf, withGain } from "./gains.ts";
import { loudnessOf, type Reading } from "./loudness.ts";
import { resampled } from "./resampled.ts";
import { Timeline } from "./timeline.ts";

/** Of all the plan's pieces, or of those at `indices`. */
export function timelineOf(
  plan: FinishPlan,
  masterRate: number,
  rate: number,
  indices?: number[],
): Timeline<Piece> {
  const pieces = indices?.map((index) => plan.pieces[index]) ?? plan.pieces;
  return new Timeline(pieces, masterRate * speedOfSteps(plan.steps), rate);
}

/** All the pieces, one after another, before their gain. */
export function openCut(restored: AudioSource, plan: FinishPlan, rate: number): AudioSource {
  const side = resampled(openShaped(restored, plan.steps), rate);
  const { placed, frames } = timelineOf(plan, restored.info.sampleRate, rate);
  return joined({ ...side.info, frames }, placed, (part, offset, length) =>
    readFaded(side, part, offset, length),
  );
}

export interface MeasuredSide {
  master: AudioSource["info"];
  plan: FinishPlan;
  /** The samples of `openCut`. */
  cut: AudioSource;
  /** One for each piece. */
  readings: Reading[];
}

export interface CopyRequest {
  /** Places in the plan's pieces, rising. Left out, all. */
  pieces?: number[];
  /** Left out, the master's format. */
  bits?: number;
  /** For MP3, whose coder takes the samples unrounded. */
  lossy?: boolean;
}

export interface FinishedCopy {
  audio: AudioSource;
  /** One for each of its pieces. */
  gainsDb: number[];
  loudness: Loudness;
  dithered: "throughout" | "in the fades" | false;
  warnings: string[];
  timeline: Timeline<Piece>;
  frameOf(masterFrame: number): number;
  followed(markers: Marker[]): Marker[];
}

function formatOf(master: SampleFormat, { bits, lossy }: CopyRequest): SampleFormat {
  if (lossy) return { kind: "float", bits: 64, validBits: 64 };
  return bits === undefined ? master : { kind: "int", bits, validBits: bits };
}

/** Picking or summing walls and cutting leave nothing finer than half a step, so they are not worth the noise of dither. */
function isComputed({ master, plan, cut }: MeasuredSide, { validBits }: SampleFormat): boolean {
  const isPlain = plan.steps.every(({ name, setting }) => name === "channels" && setting !== "best");
  const isShortened = master.sampleFormat.kind === "float" || validBits < master.sampleFormat.validBits;
  return !isPlain || isShortened || cut.info.sampleRate !== master.sampleRate;
}

export function copyOf(side: MeasuredSide, request: CopyRequest): FinishedCopy {
  const { master, plan, cut, readings } = side;
  const { sampleRate } = cut.info;
  const { pieces: indices = [...plan.pieces.keys()], lossy = false } = request;
  const sampleFormat = formatOf(master.sampleFormat, request);
  const isInteger = sampleFormat.kind === "int";
  const computed = isComputed(side, sampleFormat);
  // Dither adds up to a step, and the largest integer is one short of full scale.
  const largestSample = !isInteger ? Infinity : computed ? 1 - 2 ** (2 - sampleFormat.validBits) : 1;
  const gains = gainsOf(plan, readings, { largestSample, lossy });
  const inCut = timelineOf(plan, master.sampleRate, sampleRate).placed;
  const timeline = timelineOf(plan, master.sampleRate, sampleRate, indices);
  const parts = timeline.placed.map((placed, i) => {
    const gainDb = gains.gainsDb[indices[i]];
    const length = spanLength(placed.at);
    const [rise, fall] = fadesOf(placed.piece, length, sampleRate);
    const isWhole = computed || gainDb !== 0 || rise.end > fall.start;
    const dithered: Span[] = !isInteger ? [] : isWhole ? [{ start: 0, end: length }] : [rise, fall];
    return { ...placed, gainDb, isWhole, dithered, inCut: inCut[indices[i]].at.start };
  });
  const info = { ...cut.info, sampleFormat, frames: timeline.frames };
  const audio = joined(info, parts, async (part, offset, frames) => {
    const channels = amplify(await cut.read(part.inCut + offset, frames), part.gainDb);
    channels.forEach((samples, channel) => {
      for (const span of part.dithered) {
        const { start, end } = intersection(span, { start: offset, end: offset + frames });
        if (end > start)
          dither(
            samples.subarray(start - offset, end - offset),
            part.from + start,
            channel,
            sampleFormat.validBits,
          );
      }
      if (!(isInteger && part.isWhole)) roundSamples(samples, 0, sampleFormat, samples);
    });
    return channels;
  });
  const touched = parts.filter(({ dithered }) => dithered.some((span) => spanLength(span) > 0));
  return {
    ...{ audio, timeline, gainsDb: parts.map(({ gainDb }) => gainDb) },
    loudness: loudnessOf(indices.map((index) => withGain(readings[index], gains.gainsDb[index]))),
    dithered: touched.length > 0 && (touched.some(({ isWhole }) => isWhole) ? "throughout" : "in the fades"),
    warnings: gains.warnings.flatMap(({ pieces, message }) =>
      pieces.some((index) => indices.includes(index)) ? message : [],
    ),
    frameOf: (frame) => timeline.frameOf(frame),
    followed: (markers) => timeline.followed(markers),
  };
}
