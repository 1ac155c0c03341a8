import type { Span } from "../../shared/contract/alarm.ts";
import type { Timeline } from "../player/player.svelte.ts";

/** About as long as the ear remembers. */
const PASSAGE_SECONDS = 10;

/** `proposed` comes from the address, so it may be anything. Without it, the middle of the recording. */
export function firstPassage({ frames, sampleRate }: Timeline, { start, end }: Span): Span {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && end > start && end <= frames)
    return { start, end };
  const length = Math.min(frames, Math.round(PASSAGE_SECONDS * sampleRate));
  const first = Math.floor((frames - length) / 2);
  return { start: first, end: first + length };
}

export const letterOf = (candidate: number): string => String.fromCharCode(65 + candidate);
