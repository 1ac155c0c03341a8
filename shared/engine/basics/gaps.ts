/** Gaps are the units in which patches are cut, and in which an edit computes them again. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import { joinSpans } from "./spans.ts";

/**
 * Of one channel's alarms, sorted by start. Those that overlap or meet are one gap. Crackle may cover a whole side,
 * so it joins nothing: each piece of it, up to another alarm or the end of any crackle, is a gap of its own.
 */
export function gapsOf(alarms: Pick<Alarm, "start" | "end" | "kind">[]): Span[] {
  const crackle = alarms.filter(({ kind }) => kind === "crackle");
  if (crackle.length === 0) return joinSpans(alarms);
  const chains = joinSpans(alarms.filter(({ kind }) => kind !== "crackle"));
  const ends = crackle.map(({ end }) => end).sort((a, b) => a - b);
  const pieces: Span[] = [];
  let [nextChain, nextEnd] = [0, 0];
  for (const run of joinSpans(crackle)) {
    for (let start = run.start; start < run.end;) {
      while (chains[nextChain]?.end <= start) nextChain++;
      while (ends[nextEnd] <= start) nextEnd++;
      const chain = chains[nextChain] ?? { start: Infinity, end: Infinity };
      if (chain.start <= start) start = chain.end;
      else pieces.push({ start, end: (start = Math.min(ends[nextEnd], chain.start)) });
    }
  }
  return [...chains, ...pieces].sort((a, b) => a.start - b.start);
}
