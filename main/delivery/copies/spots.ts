/** The spots of what is exported, and short excerpts of the first ones for the report. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { ListedSpot, SpotList } from "../../../shared/contract/api/spots.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { excerptOf } from "../../../shared/engine/finish/output/cut.ts";
import { resampled } from "../../../shared/engine/finish/output/resampled.ts";
import { applyFades, fadesOf } from "../../../shared/engine/finish/pieces.ts";
import { withFiniteSamples } from "../../../shared/engine/finish/steps.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import { listSpots } from "../../library/spots/spots.ts";
import type { Work, WrittenPart } from "./work.ts";

const EXCERPT_SECONDS = 1;
/** An excerpt that began abruptly would click. */
const FADES = { fadeIn: 0.01, fadeOut: 0.01 };
/** Every browser plays these rates. */
const RATES = { least: 8000, most: 48_000 };
const LARGEST_INT16 = 2 ** 15 - 1;

export interface Excerpts {
  /** WAV files, as data URLs. */
  before: string;
  after: string;
}

export interface PartSpots extends SpotList {
  part: WrittenPart;
  /** By the spot's id. */
  excerpts: Map<string, Excerpts>;
}

async function readExcerpt(source: AudioSource, span: Span, rate: number): Promise<Float64Array[]> {
  const audio = resampled(excerptOf(withFiniteSamples(source), span), rate);
  const channels = await audio.read(0, audio.info.frames);
  const fades = fadesOf({ ...span, ...FADES }, audio.info.frames, rate);
  for (const samples of channels) applyFades(samples, 0, fades);
  return channels;
}

/** Both at one gain. They stay inside the part, as its neighbours may not be approved. */
async function excerptsOf({ dossier, master }: Work, part: Span, spot: ListedSpot): Promise<Excerpts> {
  const { sampleRate, channels } = master.info;
  const half = Math.round((EXCERPT_SECONDS * sampleRate) / 2);
  const middle = Math.round((spot.start + spot.end) / 2);
  const span = intersection({ start: middle - half, end: middle + half }, part);
  const rate = Math.round(Math.max(RATES.least, Math.min(RATES.most, sampleRate)));
  const takes: Float64Array[][] = [];
  for (const source of [master, openRendition(dossier.rendition, master)]) {
    const all = await readExcerpt(source, span, rate);
    takes.push(channels > 2 ? [all[spot.channel]] : all);
  }
  let peak = 1;
  for (const samples of takes.flat()) for (const value of samples) peak = Math.max(peak, Math.abs(value));
  const { WaveFile } = (await import("wavefile")).default;
  const [before, after] = takes.map((take) => {
    const file = new WaveFile();
    const integers = take.map((samples) =>
      Int16Array.from(samples, (x) => Math.round((x * LARGEST_INT16) / peak)),
    );
    file.fromScratch(take.length, rate, "16", integers);
    return `data:audio/wav;base64,${Buffer.from(file.toBuffer()).toString("base64")}`;
  });
  return { before, after };
}

/** The recording's most audible spots get the excerpts, whichever parts they lie in. */
export async function spotsOfParts(work: Work, parts: WrittenPart[]): Promise<PartSpots[]> {
  const { library, dossier, signal } = work;
  const lists: PartSpots[] = [];
  for (const part of parts.filter((each) => spanLength(each) > 0)) {
    const span = { start: part.start, end: part.end };
    const list = await listSpots(library, dossier.recording.id, { span, signal });
    lists.push({ ...list, part, excerpts: new Map() });
  }
  const all = lists.flatMap((list) => list.items.map((spot) => ({ list, spot })));
  const first = all
    .sort((a, b) => b.spot.audibility - a.spot.audibility)
    .slice(0, dossier.options.excerpts ?? 0);
  for (const { list, spot } of first) list.excerpts.set(spot.id, await excerptsOf(work, list.part, spot));
  return lists;
}
