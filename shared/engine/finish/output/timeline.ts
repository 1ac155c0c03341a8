/** Where the master's frames lie in a finished copy. */
import type { Span } from "../../../contract/alarm.ts";
import type { Marker } from "../../../contract/audio.ts";
import { firstWhere, spanLength } from "../../basics/spans.ts";

export interface Placed<P extends Span> {
  piece: P;
  /** In the whole side, resampled. Tracks are cut from that one grid, so that they join without a seam. */
  from: number;
  /** In the copy. */
  at: Span;
}

export class Timeline<P extends Span = Span> {
  readonly placed: Placed<P>[];
  readonly frames: number;
  readonly #resampled: (frame: number) => number;

  /** `pieces` are in order. `playedRate` is the master's rate times the speed, and `rate` the copy's. */
  constructor(pieces: P[], playedRate: number, rate: number) {
    this.#resampled = (frame) => Math.round((frame * rate) / playedRate);
    let end = 0;
    this.placed = pieces.map((piece) => {
      const [from, start] = [this.#resampled(piece.start), end];
      end += this.#resampled(piece.end) - from;
      return { piece, from, at: { start, end } };
    });
    this.frames = end;
  }

  /** A frame that is left out lies where the cut is. */
  frameOf(frame: number): number {
    const placed = this.placed[firstWhere(this.placed, ({ piece }) => piece.end > frame)];
    if (!placed) return this.frames;
    return placed.at.start + Math.max(0, this.#resampled(frame) - placed.from);
  }

  /** Undefined if all of it is left out. What had a length keeps one. */
  spanOf({ start, end }: Span): Span | undefined {
    const kept = this.placed.slice(firstWhere(this.placed, ({ piece }) => piece.end > start));
    const first = kept.find(({ at }) => spanLength(at) > 0);
    if (!first || first.piece.start >= Math.max(end, start + 1)) return undefined;
    const from = Math.min(this.frameOf(start), this.frames - 1);
    return { start: from, end: end > start ? Math.max(from + 1, this.frameOf(end)) : from };
  }

  followed(markers: Marker[]): Marker[] {
    return markers.flatMap((marker) => {
      const span = this.spanOf({ start: marker.position, end: marker.position + marker.length });
      return span ? { ...marker, position: span.start, length: spanLength(span) } : [];
    });
  }
}
