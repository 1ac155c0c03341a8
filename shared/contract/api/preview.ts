/** Hearing what a restoration would make of a passage, before it is queued. Nothing is stored. */
import type { Span } from "../alarm.ts";
import { treatmentChoice } from "./catalogue.ts";
import { frame, id } from "./fields.ts";
import { route } from "./route.ts";

const LONGEST_PREVIEW_SECONDS = 30;
const MOST_PREVIEW_SAMPLES = 1 << 24;

/** In frames. */
export function longestPreview({ sampleRate, channels }: { sampleRate: number; channels: number }): number {
  return Math.floor(Math.min(LONGEST_PREVIEW_SECONDS * sampleRate, MOST_PREVIEW_SAMPLES / channels));
}

export const previewRoutes = {
  /** Some seconds of music, where the scan found the most clicks. */
  suggestPassage: route("GET", "/recordings/:id/passage", { id }).json<Span>(),
  /** The samples that a job would give there, with people's edits: 32-bit floats, channel after channel. */
  previewRestoration: route("POST", "/recordings/:id/preview", {
    id,
    start: frame,
    end: frame,
    ...treatmentChoice,
  }).bytes(),
};
