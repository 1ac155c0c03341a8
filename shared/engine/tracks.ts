/** Finds where tracks start, from the silences between them. On a record, silence is surface noise and clicks. */
import type { Span } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { finiteSamples } from "./samples.ts";
import { spanLength } from "./spans.ts";

export interface TrackSearch {
  leastSilenceSeconds: number;
  leastTrackSeconds: number;
}

const CELL_SECONDS = 0.1;
/** A cell's level is the median of its slices', which a click cannot raise. */
const SLICES = 9;
const CELLS_A_READ = 20;
/** Rumble lies below this band and most hiss above it; music is strongest inside. */
const BAND_HZ = [200, 2000];
/** Digital silence counts as no further below the music than a quiet groove is. */
const DEEPEST_DB = 55;
const LEAST_CONTRAST_DB = 10;
/** A silence is within this share of the way from the quietest stretch up to the music. */
const SILENT_SHARE = 0.25;
/** A track starts this long before its first sound. */
const LEAD_SECONDS = 0.5;

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** In decibels. The band-pass is the difference of two one-pole low-passes. */
async function cellLevels(audio: AudioSource, slice: number): Promise<number[]> {
  const { sampleRate, frames, channels } = audio.info;
  const [slow, fast] = BAND_HZ.map((hz) => 1 - Math.exp((-2 * Math.PI * hz) / sampleRate));
  const states = Array.from({ length: channels }, () => [0, 0]);
  const levels: number[] = [];
  const step = slice * SLICES * CELLS_A_READ;
  for (let start = 0; start < frames; start += step) {
    const block = await audio.read(start, step);
    const energies = new Array<number>(Math.floor(block[0].length / slice)).fill(0);
    block.map(finiteSamples).forEach((samples, channel) => {
      let [low, high] = states[channel];
      for (let i = 0; i < energies.length; i++) {
        for (let t = i * slice; t < (i + 1) * slice; t++) {
          low += slow * (samples[t] - low);
          high += fast * (samples[t] - high);
          energies[i] += (high - low) ** 2;
        }
      }
      states[channel] = [low, high];
    });
    for (let i = 0; i + SLICES <= energies.length; i += SLICES) {
      levels.push(10 * Math.log10(quantile(energies.slice(i, i + SLICES), 0.5) / slice + 1e-20));
    }
  }
  return levels;
}

/** Runs of cells. */
function silences(levels: number[], leastCells: number): Span[] {
  const music = quantile(levels, 0.75);
  // A thump or a cough in a groove is shorter than half a second.
  const steady = levels.map((_, i) => quantile(levels.slice(Math.max(0, i - 2), i + 3), 0.5));
  let quietest = music;
  for (let i = 0; i + leastCells <= steady.length; i++) {
    const stretch = steady.slice(i, i + leastCells);
    // Digital silence before the stylus lands, or after it lifts, says nothing of the groove.
    const loudest = Math.max(...stretch);
    if (loudest > music - DEEPEST_DB) quietest = Math.min(quietest, quantile(stretch, 0.5));
    else if (i > 0.1 * steady.length && i < 0.9 * steady.length) quietest = music - DEEPEST_DB;
  }
  if (music - quietest < LEAST_CONTRAST_DB) return [];
  const threshold = quietest + SILENT_SHARE * (music - quietest);
  const runs: Span[] = [];
  steady.forEach((level, i) => {
    const last = runs.at(-1);
    if (level >= threshold) return;
    if (last?.end === i) last.end++;
    else runs.push({ start: i, end: i + 1 });
  });
  return runs.filter((run) => spanLength(run) >= leastCells);
}

/** In frames, beginning with 0. The lead-in belongs to the first track and the run-out to the last. */
export async function findTrackStarts(audio: AudioSource, search: TrackSearch): Promise<number[]> {
  const slice = Math.max(1, Math.round((CELL_SECONDS * audio.info.sampleRate) / SLICES));
  const cells = (seconds: number): number => Math.round((seconds * audio.info.sampleRate) / (slice * SLICES));
  const levels = await cellLevels(audio, slice);
  const gaps = silences(levels, Math.max(1, cells(search.leastSilenceSeconds)));
  const music = {
    start: gaps.find((gap) => gap.start === 0)?.end ?? 0,
    end: gaps.find((gap) => gap.end === levels.length)?.start ?? levels.length,
  };
  const least = cells(search.leastTrackSeconds);
  // Where two silences are too close together, the longer wins.
  const chosen: Span[] = [];
  for (const gap of gaps.toSorted((a, b) => spanLength(b) - spanLength(a))) {
    const apart = chosen.every((other) => Math.max(gap.start - other.end, other.start - gap.end) >= least);
    if (apart && gap.start - music.start >= least && music.end - gap.end >= least) chosen.push(gap);
  }
  const starts = chosen.map((gap) =>
    Math.round(gap.end - Math.min(cells(LEAD_SECONDS), spanLength(gap) / 2)),
  );
  return [0, ...starts.sort((a, b) => a - b).map((cell) => cell * slice * SLICES)];
}
