/** What a finish keeps of each track, and how it fades. */
import type { Span } from "../../contract/alarm.ts";
import type { Finish, FinishSettings, Piece } from "../../contract/finish.ts";
import { secondsIn, speedIn, type Stretch, stretchIn } from "./settings/values.ts";

interface Extent {
  frames: number;
  sampleRate: number;
}

export type TrackSpan = Span & { id: number };

export function spanOfStretch({ from, to = Infinity }: Stretch, { frames, sampleRate }: Extent): Span {
  const frameAt = (seconds: number): number => Math.min(frames, Math.round(seconds * sampleRate));
  return { start: frameAt(from), end: frameAt(to) };
}

/** With `trim=auto` it is the whole side, as only the audio can tell more. */
export function keptOfSide({ trim = "0", speed = "1" }: FinishSettings, extent: Extent): Span {
  const stretch = stretchIn(trim);
  if (stretch) return spanOfStretch(stretch, extent);
  const off = Math.round((secondsIn(trim) ?? 0) * (speedIn(speed) ?? 1) * extent.sampleRate);
  return { start: off, end: extent.frames - off };
}

/** `finish` is active. */
export function pieceOf({ settings, trims }: Finish, track: TrackSpan, kept: Span): Piece {
  const own = trims.find(({ trackId }) => trackId === track.id);
  const inTrack = (frame: number): number => Math.max(track.start, Math.min(track.end, frame));
  const start = inTrack(own?.start ?? kept.start);
  return {
    start,
    end: Math.max(start, inTrack(own?.end ?? kept.end)),
    fadeIn: own?.fadeIn ?? Number(settings["fade-in"] ?? settings.fade ?? 0),
    fadeOut: own?.fadeOut ?? Number(settings["fade-out"] ?? settings.fade ?? 0),
  };
}

/** The frames of a piece of `length` frames that its fade-in and its fade-out cover. */
export function fadesOf({ fadeIn, fadeOut }: Piece, length: number, sampleRate: number): [Span, Span] {
  const framesOf = (seconds: number): number => Math.min(length, Math.round(seconds * sampleRate));
  return [
    { start: 0, end: framesOf(fadeIn) },
    { start: length - framesOf(fadeOut), end: length },
  ];
}

/** In place, by half a cosine. `samples` begin `offset` frames into the piece. Where fades overlap, both act. */
export function applyFades(samples: Float64Array, offset: number, [rise, fall]: [Span, Span]): void {
  const gainAt = (share: number): number => Math.sin((Math.PI / 2) * share) ** 2;
  const end = offset + samples.length;
  for (let t = offset; t < Math.min(end, rise.end); t++) samples[t - offset] *= gainAt(t / rise.end);
  for (let t = Math.max(offset, fall.start); t < end; t++)
    samples[t - offset] *= gainAt((fall.end - 1 - t) / (fall.end - fall.start));
}
