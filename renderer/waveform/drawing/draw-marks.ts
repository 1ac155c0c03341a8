/** Spots and notes. Damage that remains is a triangle, a doubtful repair a diamond, and a note a pennant. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { ListedSpot, PlacedNote } from "../../../shared/contract/api/spots.ts";
import { overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import type { Lane, Surface } from "../surface.ts";
import { clamp, middleOf, xOf } from "../view.ts";
import { fillSpan } from "./draw-alarms.ts";

export interface Marks {
  /** The most audible first. */
  spots: ListedSpot[];
  notes: PlacedNote[];
  /** The ones that are chosen. */
  spotId?: string;
  noteId?: number;
  onspot?: (spot: ListedSpot) => void;
  onnote?: (note: PlacedNote) => void;
}

/** In a square from -1 to 1. */
export const SHAPES = {
  remaining: "M0 -1 L1 0.85 L-1 0.85 Z",
  repair: "M0 -1.05 L0.85 0 L0 1.05 L-0.85 0 Z",
  note: "M-0.8 -1 L1 -0.35 L-0.45 0.3 L-0.45 1 L-0.8 1 Z",
};
export type Shape = keyof typeof SHAPES;

/** In CSS pixels. */
const RADIUS = 5;

/** In characters. */
const LONGEST_LABEL = 48;

interface Placed {
  shape: Shape;
  x: number;
  channel: number | null;
  span: Span;
  label: string;
  /** Accepted, or done. */
  isSettled: boolean;
  isChosen: boolean;
  choose(): void;
}

/** The marks in view, foremost first. A spot is left out where a more audible one in its row would cover it. */
export function placeMarks(marks: Marks, view: Span, width: number, { byChannel = false } = {}): Placed[] {
  const isNear = (span: Span): boolean => overlaps(span, view);
  const notes = marks.notes.filter(isNear).map((note) => ({
    shape: "note" as const,
    x: Math.max(0, xOf(note.start, view, width)) + 0.8 * RADIUS,
    channel: note.channel,
    span: note,
    label: note.text,
    isSettled: note.done !== null,
    isChosen: note.id === marks.noteId,
    choose: () => marks.onnote?.(note),
  }));
  const taken = new Set<string>();
  const spots = marks.spots.filter(isNear).flatMap((spot) => {
    const [x, isChosen] = [xOf(middleOf(spot.focus), view, width), spot.id === marks.spotId];
    const cell = `${byChannel ? spot.channel : 0} ${Math.round(x / (1.5 * RADIUS))} ${!spot.accepted}`;
    if (taken.has(cell) && !isChosen) return [];
    taken.add(cell);
    const { kind: shape, channel, reason: label } = spot;
    const choose = (): void => marks.onspot?.(spot);
    return { shape, x, channel, span: spot, label, isSettled: spot.accepted !== null, isChosen, choose };
  });
  const rank = ({ isChosen, isSettled }: Placed): number => (isChosen ? 0 : isSettled ? 2 : 1);
  return [...notes, ...spots].sort((a, b) => rank(a) - rank(b));
}

/** The nearest within reach of a pointer. */
export function markAt(placed: Placed[], x: number): Placed | undefined {
  const distance = (mark: Placed): number => Math.abs(mark.x - x);
  return placed.filter((mark) => distance(mark) <= RADIUS + 2).sort((a, b) => distance(a) - distance(b))[0];
}

function drawShape({ context, scale, palette }: Surface, mark: Placed, y: number): void {
  const size = RADIUS * scale * (mark.isChosen ? 1.25 : 1);
  const path = new Path2D(SHAPES[mark.shape]);
  context.save();
  context.translate(mark.x * scale, y);
  context.scale(size, size);
  context.lineJoin = "round";
  // A rim keeps it clear of a bright spectrogram.
  context.lineWidth = mark.isChosen ? 1.1 : 0.7;
  context.strokeStyle = palette.background;
  context.stroke(path);
  context.lineWidth = 0.55;
  context.strokeStyle = palette.text;
  if (mark.isChosen) context.stroke(path);
  context.fillStyle = mark.isSettled ? palette.background : palette[mark.shape];
  context.fill(path);
  context.lineWidth = 0.22;
  context.strokeStyle = palette[mark.shape];
  context.stroke(path);
  context.restore();
}

/** In one row, as over the overview. */
export function drawMarkRow(surface: Surface, marks: Marks, view: Span): void {
  for (const mark of placeMarks(marks, view, surface.width / surface.scale).reverse())
    drawShape(surface, mark, surface.height / 2);
}

/** The middle of the row of marks in a lane: at the foot of its waveform, clear of flags and ribbons. */
export const markLevel = ({ wave, top, height }: Lane, scale: number): number =>
  (wave ? wave.top + wave.height : top + height) - (RADIUS + 4) * scale;

function drawLabel({ context, scale, width, palette }: Surface, mark: Placed, y: number): void {
  const letters = [...mark.label.replaceAll(/\s+/g, " ")];
  const text = letters.slice(0, LONGEST_LABEL).join("") + (letters.length > LONGEST_LABEL ? "…" : "");
  const length = context.measureText(text).width + 8 * scale;
  const left = clamp(mark.x * scale - RADIUS * scale, 0, width - length);
  context.beginPath();
  context.rect(left, y - 8 * scale, length, 16 * scale);
  context.fillStyle = palette.background;
  context.fill();
  context.strokeStyle = palette.note;
  context.stroke();
  context.fillStyle = palette.text;
  context.fillText(text, left + 4 * scale, y);
}

export function drawLaneMarks(surface: Surface, lanes: Lane[], marks: Marks, view: Span): void {
  const { context, width, scale, palette } = surface;
  for (const mark of placeMarks(marks, view, width / scale, { byChannel: true }).reverse()) {
    for (const lane of lanes.filter(({ channel }) => channel === (mark.channel ?? channel))) {
      const y = markLevel(lane, scale);
      const colour = palette[mark.shape];
      context.globalAlpha = 0.14;
      if (mark.isChosen) fillSpan(surface, lane, mark.span, view, colour);
      context.globalAlpha = 1;
      if (spanLength(mark.span) * width > 2 * RADIUS * scale * spanLength(view))
        fillSpan(surface, { top: y + (RADIUS + 1) * scale, height: 2 * scale }, mark.span, view, colour);
      drawShape(surface, mark, y);
      if (mark.shape === "note" && mark.isChosen) drawLabel(surface, mark, y - 18 * scale);
    }
  }
}
