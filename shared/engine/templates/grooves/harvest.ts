/** Extracts example clicks from silent grooves (Niedźwiecki & Ciołek, template matching, section II.A). */
import type { AudioSource } from "../../../contract/audio.ts";
import { type ExampleClick, MOST_CLICKS, type TimeRange } from "../../../contract/template-set.ts";
import { lowBandOf } from "../../damage/low-band.ts";
import { resample } from "../../dsp/resample.ts";
import { finiteSamples } from "../../basics/samples.ts";
import { cutClick, findPeaks } from "./cut-click.ts";
import { removeRumble } from "./rumble.ts";

const RUMBLE_HZ = 80;
/** As many as `resample` has, which takes several times as long. */
const FILTER_CROSSINGS = 32;
const PIECE_SECONDS = 0.5;
/** Read either side of a piece, for the filters to settle and for the tails of its last clicks. */
const MARGIN_SECONDS = 0.03;
/** Of all clicks together, so that a set's file stays readable at any sample rate. */
const MOST_SAMPLES = 4e6;

export type HarvestedClick = Omit<ExampleClick, "id" | "recording">;

export interface HarvestOptions {
  /** The rate of the clicks' samples. The recording's own, unless given. */
  sampleRate?: number;
  /** Past this number, only the strongest are kept. */
  mostClicks?: number;
}

/** The `count` strongest, in their present order. */
export function strongest<Click extends HarvestedClick>(clicks: Click[], count: number): Click[] {
  const kept = new Set<Click>();
  let samples = 0;
  for (const click of clicks.toSorted((a, b) => b.strength - a.strength).slice(0, count)) {
    samples += click.samples.length + (click.partner?.length ?? 0);
    if (samples <= MOST_SAMPLES) kept.add(click);
  }
  return clicks.filter((click) => kept.has(click));
}

function withoutRumbleAt(rate: number, samples: Float64Array, ownRate: number): Float64Array {
  const factor = ownRate / rate;
  return Number.isInteger(factor)
    ? removeRumble(lowBandOf(samples, factor, FILTER_CROSSINGS), RUMBLE_HZ, rate)
    : resample(removeRumble(samples, RUMBLE_HZ, ownRate), ownRate, rate);
}

async function harvestPiece(audio: AudioSource, piece: TimeRange, rate: number): Promise<HarvestedClick[]> {
  const ownRate = audio.info.sampleRate;
  const first = Math.max(0, Math.round((piece.from - MARGIN_SECONDS) * ownRate));
  const end = Math.min(audio.info.frames, Math.round((piece.to + MARGIN_SECONDS) * ownRate));
  const channels = (await audio.read(first, end - first)).map((samples) =>
    withoutRumbleAt(rate, finiteSamples(samples), ownRate),
  );
  const indexOf = (seconds: number): number => Math.round((seconds - first / ownRate) * rate);
  const within = { start: indexOf(piece.from), end: indexOf(piece.to) };
  return channels.flatMap((samples, channel) =>
    findPeaks(samples, within, rate).flatMap((peak) => {
      const cut = cutClick(samples, channels[channel ^ 1], peak, rate);
      if (!cut) return [];
      const seconds = Number((first / ownRate + cut.offset / rate).toFixed(6));
      return { channel, seconds, ...cut.click };
    }),
  );
}

/** The clicks of every channel within `ranges`, in order of time. The audio is read a piece at a time. */
export async function harvestClicks(
  audio: AudioSource,
  ranges: readonly TimeRange[],
  { sampleRate = audio.info.sampleRate, mostClicks = MOST_CLICKS }: HarvestOptions = {},
): Promise<HarvestedClick[]> {
  let clicks: HarvestedClick[] = [];
  for (const { from, to } of ranges) {
    const pieces = Math.ceil((to - from) / PIECE_SECONDS);
    const edge = (index: number): number => from + ((to - from) * index) / pieces;
    for (let index = 0; index < pieces; index++) {
      clicks.push(...(await harvestPiece(audio, { from: edge(index), to: edge(index + 1) }, sampleRate)));
      if (clicks.length > 2 * mostClicks) clicks = strongest(clicks, mostClicks);
    }
  }
  return strongest(clicks, mostClicks).sort((a, b) => a.seconds - b.seconds || a.channel - b.channel);
}
