/** Cuts pieces from a side, fades them, and puts one after another. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import type { Piece } from "../../../contract/finish.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { applyFades, fadesOf } from "../pieces.ts";
import { readPadded } from "../streams/blocks.ts";

/** Audio that is made of parts, in order. It is silent where there is none. `readPart` counts from the part's start. */
export function joined<Part extends { at: Span }>(
  info: AudioSource["info"],
  parts: Part[],
  readPart: (part: Part, offset: number, frames: number) => Promise<Float64Array[]>,
): AudioSource {
  return {
    info,
    async read(start, frames) {
      const wanted = { start, end: Math.max(start, Math.min(info.frames, start + frames)) };
      let channels: Float64Array[] | undefined;
      const silence = (): Float64Array[] =>
        Array.from({ length: info.channels }, () => new Float64Array(spanLength(wanted)));
      for (const part of parts) {
        const span = intersection(part.at, wanted);
        if (spanLength(span) <= 0) continue;
        const samples = await readPart(part, span.start - part.at.start, spanLength(span));
        if (spanLength(span) === spanLength(wanted)) return samples;
        (channels ??= silence()).forEach((all, channel) => all.set(samples[channel], span.start - start));
      }
      return channels ?? silence();
    },
  };
}

/** Of a piece that begins at frame `from` of `side`, and has the length of `at` there. */
export async function readFaded(
  side: AudioSource,
  { piece, from, at }: { piece: Piece; from: number; at: Span },
  offset: number,
  frames: number,
): Promise<Float64Array[]> {
  const channels = await readPadded(side, from + offset, frames);
  const fades = fadesOf(piece, spanLength(at), side.info.sampleRate);
  for (const samples of channels) applyFades(samples, offset, fades);
  return channels;
}

export function excerptOf(source: AudioSource, span: Span): AudioSource {
  const at = { start: 0, end: spanLength(span) };
  return joined({ ...source.info, frames: at.end }, [{ at }], (_, offset, frames) =>
    source.read(span.start + offset, frames),
  );
}

export function amplify(channels: Float64Array[], gainDb: number): Float64Array[] {
  const gain = 10 ** (gainDb / 20);
  if (gainDb !== 0)
    for (const samples of channels) for (let t = 0; t < samples.length; t++) samples[t] *= gain;
  return channels;
}
