/** How a step gives the same samples however its reads are cut: it computes whole blocks on a fixed grid. */
import type { AudioSource } from "../../../contract/audio.ts";
import { release } from "../../basics/samples.ts";

/** Exactly `frames` frames, with zeros before the audio and after it. */
export async function readPadded(
  source: AudioSource,
  start: number,
  frames: number,
): Promise<Float64Array[]> {
  const first = Math.max(0, start);
  const end = Math.min(source.info.frames, start + frames);
  if (first === start && end === start + frames) return source.read(start, frames);
  const padded = Array.from({ length: source.info.channels }, () => new Float64Array(frames));
  if (end <= first) return padded;
  const inside = await source.read(first, end - first);
  inside.forEach((samples, channel) => padded[channel].set(samples, first - start));
  return padded;
}

/** Remembers the `most` answers that were last asked for. A failure is not remembered. */
export function remembering<T>(
  most: number,
  compute: (index: number) => Promise<T>,
  forget?: (answer: Promise<T>) => void,
): (index: number) => Promise<T> {
  const answers = new Map<number, Promise<T>>();
  return (index) => {
    const answer =
      answers.get(index) ??
      compute(index).catch((error: unknown) => {
        answers.delete(index);
        throw error;
      });
    answers.delete(index);
    answers.set(index, answer);
    for (const [oldest, forgotten] of answers) {
      if (answers.size <= most) break;
      answers.delete(oldest);
      forget?.(forgotten);
    }
    return answer;
  };
}

export interface Grid {
  blockFrames: number;
  /** How far back a reader of this source may step without a block being computed twice. */
  keptFrames: number;
}

/**
 * `compute` gives the block that begins at `start`, in fresh arrays, which are freed when it is forgotten. It may give
 * more frames than the block or the audio has.
 */
export function blockSource(
  info: AudioSource["info"],
  { blockFrames, keptFrames }: Grid,
  compute: (start: number) => Promise<Float64Array[]>,
): AudioSource {
  const blockAt = remembering(
    Math.ceil(keptFrames / blockFrames) + 2,
    (index) => compute(index * blockFrames),
    // A promise's reactions run in the order of their asking, so each read that awaits the block copies it first.
    (block) => void block.then(release, () => undefined),
  );
  return {
    info,
    async read(start, frames) {
      const end = Math.max(start, Math.min(info.frames, start + frames));
      const channels = Array.from({ length: info.channels }, () => new Float64Array(end - start));
      for (let at = start; at < end;) {
        const index = Math.floor(at / blockFrames);
        const offset = at - index * blockFrames;
        const length = Math.min(end - at, blockFrames - offset);
        const block = await blockAt(index);
        channels.forEach((samples, c) => samples.set(block[c].subarray(offset, offset + length), at - start));
        at += length;
      }
      return channels;
    },
  };
}

/** For a source that is slow to answer, and is read in order, with steps back. */
export function readingAhead(source: AudioSource, grid: Grid): AudioSource {
  let ahead: { start: number; block: Promise<Float64Array[]> } | undefined;
  let reached = -1;
  return blockSource(source.info, grid, (start) => {
    const block = ahead?.start === start ? ahead.block : source.read(start, grid.blockFrames);
    const next = start + grid.blockFrames;
    if (start > reached && next < source.info.frames) {
      ahead = { start: next, block: source.read(next, grid.blockFrames) };
      // If it is ever wanted, its failure is met then.
      ahead.block.catch(() => undefined);
    } else if (ahead?.start === start) ahead = undefined;
    reached = start;
    return block;
  });
}
