/**
 * Tells hum from music. Hum keeps its level and never stops; so does a drone, and then what is likelier decides.
 * The further a line lies from the mains' frequency, the more it must show.
 */
import type { Evidence } from "./evidence.ts";
import { type Candidate, MAINS_OFFSET, offsetFrom } from "./survey.ts";

/** Up to each offset from the mains: the sum of log10(significance / CHANCE) that a line's harmonics must reach. */
const AT_MAINS = { offset: MAINS_OFFSET, strength: 1.25 };
const NEAR_MAINS = { offset: 0.045, strength: 2 };
const FAR_STRENGTH = 3.5;
const CHANCE = 5;
const CLEAR = 9;
/** In choosing between two lines, an offset of 3%, or 50 dB more power, costs as much as one harmonic gains. */
const OFFSET_COST = 33;
const LOUDNESS_COST = 0.2;
/** No note is held, at one level, for longer. */
const LONGEST_NOTE_SECONDS = 45;
/** How near a note of the scale a line must lie to be taken for it. */
const TEMPERED_CENTS = { quiet: 3, loud: 10 };
/** A line is as loud as music above this mean square (-26 dB), or this share of the whole. */
const LOUD = { power: 0.0025, share: 0.1 };
/** Nothing that was played is as steady as this significance. */
const ELECTRICAL = 3000;
/** A looped drum has steady lines too, but they rest between its beats, for more than this share of the time. */
const MOST_RESTING = 0.17;

export interface Chosen {
  candidate: Candidate;
  /** The harmonics that show it best, rising. */
  clear: number[];
}

interface Line extends Chosen {
  offset: number;
  evidence: Evidence[];
}

/** A harmonic must be seen in most excerpts, or at the mains' own frequency in one, as music may hide it elsewhere. */
function pooled({ excerpts }: Candidate, offset: number): Evidence[] {
  const all = excerpts.flatMap(({ evidence }) => evidence);
  const lasts =
    offset <= AT_MAINS.offset ||
    excerpts.filter(({ evidence }) => evidence.some((e) => e.significance > CLEAR)).length >
      excerpts.length / 2 ||
    heardAtBothEnds(excerpts);
  if (!lasts) return [];
  return all
    .filter(
      (own) => !all.some((other) => other.harmonic === own.harmonic && other.significance > own.significance),
    )
    .filter(({ significance }) => significance > CLEAR)
    .sort((a, b) => a.harmonic - b.harmonic);
}

/** Both silent grooves show the same line. */
function heardAtBothEnds(excerpts: Candidate["excerpts"]): boolean {
  return [excerpts[0], excerpts[excerpts.length - 1]].every(({ evidence }) =>
    evidence.some((e) => e.significance > CLEAR),
  );
}

const powerOf = ({ evidence }: Line): number => evidence.reduce((sum, { power }) => sum + 2 * power, 0);

const isElectrical = ({ evidence }: Line): boolean =>
  evidence.some(({ significance }) => significance > ELECTRICAL);

function isTempered(line: Line): boolean {
  const semitones = 12 * Math.log2(line.candidate.hertz / 440);
  const cents = 100 * Math.abs(semitones - Math.round(semitones));
  return cents < (powerOf(line) > LOUD.power ? TEMPERED_CENTS.loud : TEMPERED_CENTS.quiet);
}

function isStrongEnough({ offset, clear, evidence }: Line): boolean {
  const strength = evidence.reduce((sum, { significance }) => sum + Math.log10(significance / CHANCE), 0);
  if (!(clear[0] <= 3)) return false;
  if (offset <= AT_MAINS.offset) return strength >= AT_MAINS.strength && (clear.length > 1 || clear[0] <= 2);
  if (offset <= NEAR_MAINS.offset)
    return strength >= NEAR_MAINS.strength && (clear.length > 1 || clear[0] === 1);
  return strength >= FAR_STRENGTH && clear.length > 1;
}

/** Only asked of a recording so short that one note could fill it. */
function seemsPlayed(line: Line): boolean {
  if (line.offset <= AT_MAINS.offset) return false;
  if (isTempered(line) && (line.offset > NEAR_MAINS.offset || powerOf(line) > LOUD.power)) return true;
  return (
    line.offset > NEAR_MAINS.offset &&
    powerOf(line) > LOUD.share * line.candidate.totalPower &&
    !isElectrical(line)
  );
}

function seemsLooped(line: Line): boolean {
  const meanResting = line.evidence.reduce((sum, { resting }) => sum + resting, 0) / line.evidence.length;
  return meanResting > MOST_RESTING && !isElectrical(line);
}

function likelihoodOf(line: Line): number {
  const signs =
    Math.min(3, line.clear.length) + (line.clear[0] === 1 ? 0.5 : 0) - (isTempered(line) ? 0.5 : 0);
  return signs - OFFSET_COST * line.offset - LOUDNESS_COST * Math.log10(powerOf(line));
}

/** One of two hums is the turntable's, at the mains' own frequency. In doubt, the second line is left as music. */
function isSecondHum(first: Line, line: Line, isShort: boolean): boolean {
  if (Math.min(first.offset, line.offset) > AT_MAINS.offset || line.clear.length < 2) return false;
  const [fundamental, own] = [first.candidate.hertz, line.candidate.hertz];
  if (Math.abs(own - fundamental) < 0.4) return false;
  if (!isShort) return true;
  const lowest = own * line.clear[0];
  const apart = Math.abs(lowest - fundamental * Math.round(lowest / fundamental));
  const isOtherMains = line.offset <= AT_MAINS.offset && Math.abs(own - fundamental) > 6;
  return isOtherMains || (apart < 2 && !isTempered(line) && line.clear[0] === 1);
}

export function chooseHums(candidates: Candidate[], mains: number[], seconds: number): Chosen[] {
  const isShort = seconds <= LONGEST_NOTE_SECONDS;
  const [first, ...others] = candidates
    .map((candidate): Line => {
      const offset = offsetFrom(mains, candidate.hertz);
      const evidence = pooled(candidate, offset);
      return { candidate, offset, evidence, clear: evidence.map(({ harmonic }) => harmonic) };
    })
    .filter((line) => isStrongEnough(line) && !seemsLooped(line) && !(isShort && seemsPlayed(line)))
    .sort((a, b) => likelihoodOf(b) - likelihoodOf(a));
  if (!first) return [];
  const second = others.find((line) => isSecondHum(first, line, isShort));
  return second ? [first, second] : [first];
}
