/** What the steps of one recording's export share, and what they leave for its record. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Loudness } from "../../../shared/contract/finish.ts";
import type { Timeline } from "../../../shared/engine/finish/output/timeline.ts";
import type { PlannedFinish } from "../../../shared/engine/finish/plan.ts";
import type { ListedFile } from "../../../shared/formats/bagit.ts";
import type { Story } from "../../../shared/rendition/story.ts";
import type { AudioReader } from "../../audio/reader.ts";
import type { Library } from "../../library/library.ts";
import type { Dossier } from "../dossier.ts";
import type { Part } from "../plan.ts";
import type { Copy } from "./copies.ts";
import type { CloseUp, Survey } from "./survey.ts";

/** Small enough that other requests are answered between two. */
const BLOCK_FRAMES = 2 ** 16;

export interface Work {
  library: Library;
  dossier: Dossier;
  master: AudioReader;
  /** Undefined unless a copy is given the recording's finish. */
  planned: PlannedFinish | undefined;
  /** The partial folder. */
  folder: string;
  signal: AbortSignal | undefined;
  /** Told, in the master's frames, of all that is rendered, written, checked or repaired afresh. Throws if the export has been stopped. */
  advance(frames: number): void;
  warn(message: string): void;
}

export interface ToldPart extends Part {
  story: Story;
}

/** One copy of one part. */
export interface AudioFile {
  part: ToldPart;
  copy: Copy;
  name: string;
  /** The part's, less any that the trim leaves empty. */
  tracks: Track[];
  info: AudioSource["info"];
  timeline: Timeline;
  /** Undefined in an exact copy. */
  processing?: {
    /** What the finish did to its tracks, a clause each. */
    finish: string[];
    /** What its rate, level and bits added. */
    output: string[];
    /** One for each of the part's tracks. */
    gainsDb: number[];
    loudness: Loudness;
    /** Such as that its gain was lowered. */
    warnings: string[];
  };
}

export interface WrittenFile extends AudioFile {
  file: ListedFile;
  md5: string | undefined;
}

export interface WrittenPart extends ToldPart {
  /** In the order in which the copies were asked for. */
  files: WrittenFile[];
  survey: Survey;
  closeUps: CloseUp[];
}

/** The master's frame at which a file begins. */
export function firstFrameOf({ timeline, part }: AudioFile): number {
  return timeline.placed.find(({ at }) => at.end > at.start)?.piece.start ?? part.start;
}

export function* blocksOf({ start, end }: Span): Generator<Span> {
  for (let at = start; at < end; at += BLOCK_FRAMES)
    yield { start: at, end: Math.min(end, at + BLOCK_FRAMES) };
}
