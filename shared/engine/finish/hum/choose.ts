/** Tells hum from music: hum keeps its level, never stops, and lies near the mains' frequency. */
import { type Candidate, offsetFrom } from "./survey.ts";

export interface Chosen {
  candidate: Candidate;
  /** The harmonics that show it best. */
  clear: number[];
}

export function chooseHums(candidates: Candidate[], mains: number[]): Chosen[] {
  const judged = candidates.map((candidate) => {
    const all = candidate.excerpts.flatMap(({ evidence }) => evidence);
    const clear = [
      ...new Set(all.filter((e) => e.significance > 100 && e.stopped < 0.05).map((e) => e.harmonic)),
    ];
    return { candidate, clear, score: Math.min(3, clear.length) - 25 * offsetFrom(mains, candidate.hertz) };
  });
  return judged
    .filter(({ score, clear }) => score > 0.5 && Math.min(...clear) <= 3)
    .sort((a, b) => b.score - a.score)
    .slice(0, 1);
}
