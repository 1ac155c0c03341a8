/** Finds where tracks start, from the silences between them. */
import type { Span } from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { cellFrames, findSilences } from "./detect/silences.ts";
import { spanLength } from "./basics/spans.ts";

export interface TrackSearch {
  leastSilenceSeconds: number;
  leastTrackSeconds: number;
}

/** A track starts this long before its first sound. */
const LEAD_SECONDS = 0.5;

/** In frames, beginning with 0. The lead-in belongs to the first track and the run-out to the last. */
export async function findTrackStarts(audio: AudioSource, search: TrackSearch): Promise<number[]> {
  const cell = cellFrames(audio.info.sampleRate);
  const cells = (seconds: number): number => Math.round((seconds * audio.info.sampleRate) / cell);
  const { runs: gaps, music } = await findSilences(audio, Math.max(1, cells(search.leastSilenceSeconds)));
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
  return [0, ...starts.sort((a, b) => a - b).map((start) => start * cell)];
}
