/** Finds a side's silent grooves: lead-in, gaps and run-out, where there is noise but no music. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import type { TimeRange } from "../../../contract/template-set.ts";
import { quantile } from "../../dsp/statistics.ts";
import { mapInOrder } from "../../basics/in-order.ts";
import { quantumOf, release } from "../../basics/samples.ts";
import { joinSpans, shifted, spanLength } from "../../basics/spans.ts";
import { describeSound, type Sound, soundLength } from "./groove-sound.ts";
import { hasAnyPitch, hearingNotes } from "./pitch.ts";

const CELL_SECONDS = 0.25;
const READS_AHEAD = 4;
/** A shorter pause is a rest in the music. */
const SHORTEST_GROOVE_CELLS = 4;
/** Enough to tell which lines are steady. */
const MOST_SPECTRA = 64;
/** Past -30 dB of full scale in the middle frequencies, or with steady lines, a groove must prove itself. */
const LOUD = 10 ** (-30 / 20);
/** The proof: it has clicks, and its level keeps within 9 dB, as that of drums does not. */
const LEAST_WITH_CLICKS = 0.15;
const WIDEST_PROVEN_SWING = 10 ** (9 / 20);
/** Beside music, a groove is at least 10 dB below its loud passages, and within 12 dB of the quietest groove. */
const BELOW_MUSIC = 10 ** (-10 / 20);
const ABOVE_QUIETEST = 10 ** (12 / 20);
/** A recording whose level swings by 25 dB holds more than a groove, even if none of it has a pitch. */
const WIDEST_GROOVE_SWING = 10 ** (25 / 20);
/** A ringing scratch may sound musical for a moment. */
const MOST_MUSIC_IN_GROOVE = 0.1;

export interface GrooveSearch {
  /** Listen only this far in from each end, which bounds the work. */
  endSeconds?: number;
  /** Take only what is quieter than the music. Unpitched percussion alone can pass for a groove. */
  besideMusic?: boolean;
}

/** A cell that was not listened to is undefined. */
type Cells = (Cell | undefined)[];

interface Cell extends Sound {
  hasNotes: boolean;
}

async function listen(audio: AudioSource, endSeconds: number): Promise<Cells> {
  const { sampleRate, frames, sampleFormat } = audio.info;
  const count = Math.ceil(frames / sampleRate / CELL_SECONDS);
  const length = soundLength(sampleRate);
  const sounds = mapInOrder(Array(count).keys(), READS_AHEAD, async (cell) => {
    if (Math.min(cell, count - 1 - cell) * CELL_SECONDS >= endSeconds) return undefined;
    const centred = Math.round((cell + 0.5) * CELL_SECONDS * sampleRate - length / 2);
    const channels = await audio.read(Math.max(0, Math.min(centred, frames - length)), length);
    const sound = describeSound(channels, sampleRate, quantumOf(sampleFormat));
    release(channels);
    return sound;
  });
  const every = Math.ceil(Math.min(count, (2 * endSeconds) / CELL_SECONDS) / MOST_SPECTRA);
  const heard: (Sound | undefined)[] = [];
  const spectra: Float32Array[] = [];
  for await (const sound of sounds) {
    if (sound?.spectrum && heard.length % every === 0) spectra.push(sound.spectrum);
    heard.push(sound && { ...sound, spectrum: undefined });
  }
  const hasNotes = spectra.length > 0 ? hearingNotes(spectra) : hasAnyPitch;
  return heard.map((sound) => sound && { ...sound, hasNotes: hasNotes(sound) });
}

const isPlainNoise = (cell: Cell): boolean => !hasAnyPitch(cell) && cell.level <= LOUD;

function provesItself(stretch: Cells): boolean {
  const levels = levelsOf(stretch);
  return (
    stretch.filter((cell) => cell?.hasClick).length >= LEAST_WITH_CLICKS * levels.length &&
    quantile(levels, 0.9) <= WIDEST_PROVEN_SWING * quantile(levels, 0.1)
  );
}

/** What may count as a groove in a stretch. */
const grooveTestFor = (stretch: Cells): ((cell: Cell) => boolean) =>
  provesItself(stretch) ? (cell) => !cell.hasNotes : isPlainNoise;

function runsOf(cells: Cells, belongs: (cell: Cell) => boolean, gap = 0): Span[] {
  const singles = cells.flatMap((sound, i) =>
    sound && !sound.blank && belongs(sound) ? { start: i, end: i + 1 } : [],
  );
  return joinSpans(singles, gap);
}

const levelsOf = (cells: Cells): number[] =>
  cells.flatMap((sound) => (sound && !sound.blank ? sound.level : []));

function isAllGroove(cells: Cells): boolean {
  const levels = levelsOf(cells);
  const isGroove = grooveTestFor(cells);
  const musical = cells.filter((cell) => cell && !isGroove(cell)).length;
  const quiet = quantile(levels, 0.05);
  const steady = quiet < 2 ** -15 || quantile(levels, 0.75) <= WIDEST_GROOVE_SWING * quiet;
  return musical <= MOST_MUSIC_IN_GROOVE * levels.length && steady;
}

function groovesBesideMusic(cells: Cells): Span[] {
  const belowMusic = BELOW_MUSIC * quantile(levelsOf(cells), 0.95);
  const runsUnder = (level: number): Span[] =>
    runsOf(cells, (cell) => !cell.hasNotes && cell.level <= level)
      .flatMap(({ start, end }) => {
        const stretch = cells.slice(start, end);
        return runsOf(stretch, grooveTestFor(stretch)).map((run) => shifted(run, start));
      })
      .filter((run) => spanLength(run) >= SHORTEST_GROOVE_CELLS);
  const candidates = runsUnder(belowMusic).flatMap(({ start, end }) => levelsOf(cells.slice(start, end)));
  return runsUnder(Math.min(belowMusic, ABOVE_QUIETEST * quantile(candidates, 0.5)));
}

/** In seconds. A recording of nothing but groove noise is one range; digital silence and quiet music are none. */
export async function findSilentGrooves(
  audio: AudioSource,
  { endSeconds = Infinity, besideMusic = false }: GrooveSearch = {},
): Promise<TimeRange[]> {
  const cells = await listen(audio, endSeconds);
  const duration = audio.info.frames / audio.info.sampleRate;
  const runs =
    !besideMusic && isAllGroove(cells) ? runsOf(cells, grooveTestFor(cells), 1) : groovesBesideMusic(cells);
  // Music may begin in the part of a cell that was not heard, or too softly to notice.
  const margin = (neighbour: Sound | undefined): number => (neighbour && !neighbour.blank ? 0.5 : 0);
  return runs
    .map(({ start, end }) => ({
      from: (start + margin(cells[start - 1])) * CELL_SECONDS,
      to: Math.min(duration, (end - margin(cells[end])) * CELL_SECONDS),
    }))
    .filter(({ from, to }) => to > from);
}
