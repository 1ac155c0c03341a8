/** How long a FLAC stream truly is. Its first and last frames say, whatever STREAMINFO declares. */
import type { RunoutError } from "../../../shared/errors.ts";
import { parseFrameHeader } from "./frame-header.ts";
import type { Frames, Run } from "./frames.ts";

/** Where a frame begins or ends. */
export interface Boundary {
  offset: number;
  sample: number;
}

export interface StreamExtent {
  start: Boundary;
  end: Boundary;
  /** The place in the audio of a run's first sample. */
  sampleOf(run: Run): number;
  warnings: string[];
  strays: string[];
}

export function damagedAt({ file, stream }: Frames, { sample, offset }: Boundary): RunoutError {
  const where = `${(sample / stream.sampleRate).toFixed(3)} s (byte ${offset})`;
  const wayOut = 'Use another copy, or rescue the rest with "flac --decode-through-errors"';
  return file.error(
    "malformed",
    `the audio is damaged at ${where}: a FLAC frame is corrupt or missing. ${wayOut}.`,
  );
}

export async function measureStream(frames: Frames, offset: number): Promise<StreamExtent> {
  const start = { offset, sample: 0 };
  const first = await frames.firstIn(offset, frames.end);
  const unit = first ? await samplesPerNumber(frames, first) : 1;
  // A stream that was cut from another without decoding keeps its frames' numbers.
  const origin = first?.offset === offset ? first.first.number : 0;
  const sampleOf = (run: Run) => (run.first.number - origin) * unit;
  const last = first && (await frames.lastIn(offset, frames.end));
  const end = last ? { offset: last.endOffset, sample: sampleOf(last) + last.channels[0].length } : start;
  // The densest frame there can be holds 65,536 samples in 10 bytes.
  if (last && (sampleOf(last) < 0 || end.sample > (end.offset - offset) * 2 ** 13))
    throw damagedAt(frames, start);

  const extent: StreamExtent = { start, end, sampleOf, warnings: [], strays: [] };
  const declared = frames.stream.samples;
  const rest = frames.end - end.offset;
  const unfinished = rest > 0 && end.sample !== declared && (await lastFrameIsUnfinished(frames, end));
  if (end.sample < declared && origin === 0) {
    extent.warnings.push(
      `The file is truncated: it has ${end.sample} of the ${declared} frames that its header declares.`,
    );
  } else if (unfinished) {
    extent.warnings.push(
      `The file is truncated: its last ${rest} bytes are not a whole FLAC frame, and were ignored.`,
    );
  } else if (declared > 0 && end.sample !== declared) {
    extent.warnings.push(`The header declares ${declared} frames, but ${end.sample} were found and read.`);
  } else if (rest > 0) {
    extent.warnings.push(`The last ${rest} bytes are not audio, and were ignored.`);
    extent.strays.push(`${rest} bytes after the audio`);
  }
  if (end.sample === 0) extent.warnings.push("The file holds no audio.");
  return extent;
}

/** Early encoders numbered samples without setting the flag that says so. */
async function samplesPerNumber(frames: Frames, { first, endOffset }: Run): Promise<number> {
  if (first.variable) return 1;
  const second = parseFrameHeader(await frames.file.peek(endOffset, 16), 0, frames.stream);
  if (!second) return Math.max(first.size, frames.stream.blockSize);
  return second.number === first.number + first.size ? 1 : first.size;
}

/** Of what follows the last intact frame. Throws if audio was there in full, and is damaged. */
async function lastFrameIsUnfinished(frames: Frames, end: Boundary): Promise<boolean> {
  const { file, stream } = frames;
  const head = await file.peek(end.offset, 16);
  if (end.sample > stream.samples && head[0] !== 0xff) return false;
  if ((await frames.runAt(end.offset)) === "cut short") return true;
  // A copy that was interrupted may have been given its whole size in advance.
  if ((await file.peek(frames.end - 16, 16)).every((byte) => byte === 0)) return true;
  throw damagedAt(frames, end);
}
