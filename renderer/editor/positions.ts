import type { Timeline } from "../player/player.svelte.ts";
import { formatPosition, parsePosition } from "../waveform/axes.ts";

/** The frame at a typed time. Throws, for a person, if there is none. */
export function positionIn({ sampleRate, frames }: Timeline, text: string): number {
  const frame = parsePosition(text, sampleRate);
  if (frame === undefined) throw new Error(`“${text}” is not a time. Write it as 1:23.456, or in seconds.`);
  // The end as it is shown may have been rounded up.
  if (frame > frames + sampleRate / 1000)
    throw new Error(`${text} is past the end, ${formatPosition(frames, sampleRate)}.`);
  return Math.min(frame, frames);
}
