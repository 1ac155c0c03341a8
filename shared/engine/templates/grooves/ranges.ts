/** Stretches of a recording that a person names, in seconds. */
import type { AudioSource } from "../../../contract/audio.ts";
import type { TimeRange } from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";
import { parseTime } from "../../../time.ts";

/** Reads "2.5-8", "21:40-21:52.5" or "1:02:00-". An open start or end is the recording's own. */
export function parseRange(text: string): TimeRange {
  const parts = text.split(/[-–]/).map((part) => part.trim());
  const from = parts[0] === "" ? 0 : (parseTime(parts[0]) ?? NaN);
  const to = parts[1] === "" ? Infinity : (parseTime(parts[1] ?? "") ?? NaN);
  if (parts.length !== 2 || Number.isNaN(from + to)) {
    throw new RunoutError(
      "usage",
      `a range is FROM-TO in seconds or mm:ss, such as 0-4.5 or 21:40-21:52, not "${text}".`,
    );
  }
  if (to <= from) throw new RunoutError("usage", `the range "${text}" must end after it starts.`);
  return { from, to };
}

/** Sorted, cut at the recording's end, and merged where they overlap, so that no click counts twice. */
export function usableRanges(name: string, audio: AudioSource, ranges: readonly TimeRange[]): TimeRange[] {
  const duration = audio.info.frames / audio.info.sampleRate;
  const merged: TimeRange[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    if (!(from >= 0 && to > from)) {
      const [first, last] = [from, to].map((seconds) => Number(seconds.toFixed(6)));
      throw new RunoutError("usage", `${name}: the range from ${first} s to ${last} s holds no audio.`);
    }
    if (from >= duration) {
      throw new RunoutError(
        "usage",
        `${name}: a range starts at ${from} s, but the audio ends at ${duration.toFixed(2)} s.`,
      );
    }
    const last = merged.at(-1);
    const end = Math.min(to, duration);
    if (last && from <= last.to) last.to = Math.max(last.to, end);
    else merged.push({ from, to: end });
  }
  return merged;
}
