/**
 * Finds the silences of a side. On a record, silence is surface noise and clicks, at a level that is not known.
 * A stretch counts if it is about as quiet as the side ever gets, and holds no notes: a quiet passage has notes.
 */
import type { Span } from "../../contract/alarm.ts";
import type { AudioSource } from "../../contract/audio.ts";
import { fftSizeFor, powerSpectrum } from "../dsp/fft.ts";
import { median, quantile } from "../dsp/statistics.ts";
import { hannWindow } from "../model/block-model.ts";
import { finiteSamples } from "../basics/samples.ts";
import { spanLength } from "../basics/spans.ts";

/** A cell's spectrum is the median of its frames', bin by bin, which a click cannot raise. */
const FRAMES_A_CELL = 9;
const FRAME_SECONDS = 0.045;
/** Rumble lies below this band and most hiss above it; music is strongest inside. */
const BAND_HZ = [120, 3000];
/** Anything this far below the music is silent. It may be digital silence, which says nothing of the groove. */
const DEEPEST_DB = 60;
const LEAST_CONTRAST_DB = 6;
/** The noise varies along a side, so a silence may lie this share of the way from the quietest up to the music. */
const SILENT_SHARE = 0.4;
/** A note is a peak this far above the bins round it. The chance peaks of noise are lower. */
const NOTE_DB = 6;
const NEIGHBOUR_BINS = 6;

/** In decibels. */
type Spectrum = Float32Array;

const hopOf = (sampleRate: number): number => Math.ceil((FRAME_SECONDS * sampleRate) / 2);
export const cellFrames = (sampleRate: number): number => FRAMES_A_CELL * hopOf(sampleRate);

async function cellSpectra(audio: AudioSource): Promise<Spectrum[]> {
  const { sampleRate, frames } = audio.info;
  const [hop, cell] = [hopOf(sampleRate), cellFrames(sampleRate)];
  const size = fftSizeFor(2 * hop);
  const [low, high] = BAND_HZ.map((hz) => Math.min(size / 2, Math.round((hz * size) / sampleRate)));
  const hann = hannWindow(2 * hop);
  const windowed = new Float64Array(hann.length);
  const spectra: Spectrum[] = [];
  for (let start = 0; start + cell + hop <= frames; start += cell) {
    const bins = Array.from({ length: high - low + 1 }, () => new Float64Array(FRAMES_A_CELL));
    for (const samples of (await audio.read(start, cell + hop)).map(finiteSamples)) {
      for (let frame = 0; frame < FRAMES_A_CELL; frame++) {
        for (let t = 0; t < hann.length; t++) windowed[t] = hann[t] * samples[frame * hop + t];
        const power = powerSpectrum(windowed, size);
        for (let k = 0; k < bins.length; k++) bins[k][frame] += power[low + k];
      }
    }
    spectra.push(Float32Array.from(bins, (powers) => 10 * Math.log10(median(powers) + 1e-20)));
  }
  return spectra;
}

const levelOf = (spectrum: Spectrum): number =>
  10 * Math.log10(spectrum.reduce((sum, db) => sum + 10 ** (db / 10), 0));

const near = <T extends { slice(from: number, to: number): T }>(values: T, i: number, reach: number): T =>
  values.slice(Math.max(0, i - reach), i + reach + 1);

/** How far each bin of the cells' mean spectrum stands above its neighbours. */
function peaksOf(cells: Spectrum[]): Spectrum {
  const mean = cells[0].map((_, k) => cells.reduce((sum, cell) => sum + cell[k], 0) / cells.length);
  return mean.map((db, k) => db - median(near(mean, k, NEIGHBOUR_BINS)));
}

function runsOf(flags: boolean[], least: number): Span[] {
  const runs: Span[] = [];
  flags.forEach((flag, i) => {
    const last = runs.at(-1);
    if (flag && last?.end === i) last.end++;
    else if (flag) runs.push({ start: i, end: i + 1 });
  });
  return runs.filter((run) => spanLength(run) >= least);
}

function quietCells(levels: number[], least: number): boolean[] {
  const music = quantile(levels, 0.75);
  const floor = music - DEEPEST_DB;
  let quietest = music;
  for (let i = 0; i + least <= levels.length; i++) {
    const stretch = levels.slice(i, i + least);
    if (Math.min(...stretch) > floor) quietest = Math.min(quietest, median(stretch));
  }
  const contrast = music - quietest;
  const threshold = contrast < LEAST_CONTRAST_DB ? floor : quietest + SILENT_SHARE * contrast;
  return levels.map((level) => level < threshold);
}

/** In cells. `music` runs from the first that is not quiet to the last: a faint hum in a lead-in is none. */
export async function findSilences(
  audio: AudioSource,
  least: number,
): Promise<{ runs: Span[]; music: Span }> {
  const spectra = await cellSpectra(audio);
  const levels = spectra.map(levelOf);
  // A thump or a cough in a groove is shorter than half a second.
  const steady = levels.map((_, i) => median(near(levels, i, 2)));
  const quiet = quietCells(steady, least);
  const stretches = runsOf(quiet, least).map(({ start, end }) => spectra.slice(start, end));
  const grooves = stretches.filter(
    (cells) => median(cells.map(levelOf)) > quantile(steady, 0.75) - DEEPEST_DB,
  );
  // Hum is no note: its peaks are in every quiet stretch.
  const peaks = grooves.map(peaksOf);
  const hum = (k: number): number =>
    peaks.length > 1 ? Math.max(0, Math.min(...peaks.map((each) => each[k]))) : 0;
  const hasNote = quiet.map(
    (isQuiet, i) => !isQuiet || peaksOf(near(spectra, i, 1)).some((db, k) => db - hum(k) > NOTE_DB),
  );
  const silent = quiet.map((isQuiet, i) => isQuiet && median(near(hasNote, i, 2).map(Number)) === 0);
  return {
    runs: runsOf(silent, least),
    music: { start: quiet.indexOf(false), end: quiet.lastIndexOf(false) + 1 },
  };
}
