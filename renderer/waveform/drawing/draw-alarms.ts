/** Clicks as flags above a lane: colour and height tell severity, and the cap tells origin. Close up, also as bands. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { ALARM_ORIGINS } from "../../../shared/contract/api/packed-alarms.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { type AlarmTable, SEVERITIES, severityOf } from "../alarm-table.ts";
import type { Box, Lane, Surface } from "../surface.ts";
import { clamp, xOf } from "../view.ts";

/** Where alarms share a column, the later of these wins. */
const MARKS = [undefined, "disabled", ...SEVERITIES, "person"] as const;
const FLAG_HEIGHTS = [0, 0.45, 0.45, 0.7, 1, 1];
const PERSON = ALARM_ORIGINS.indexOf("person");
const TEMPLATE = ALARM_ORIGINS.indexOf("template");
/** Bands would hide the music if alarms were closer than this many CSS pixels on average. */
const LEAST_BAND_SPACING = 24;

/** For each channel and column, the highest mark of the alarms there. A row whose mark is 0 leaves none. */
export function highestMarks(
  table: AlarmTable,
  channels: number,
  view: Span,
  width: number,
  markOf: (row: number) => number,
): Uint8Array {
  const marks = new Uint8Array(channels * width);
  const { start, end, channel } = table.columns;
  const pixels = width / spanLength(view);
  const rows = table.rowsNear(view);
  for (let row = rows.start; row < rows.end; row++) {
    const mark = markOf(row);
    if (mark === 0) continue;
    const last = Math.min(width, Math.ceil((end[row] - view.start) * pixels));
    const lane = channel[row] * width;
    for (let x = Math.max(0, Math.floor((start[row] - view.start) * pixels)); x < last; x++) {
      if (marks[lane + x] < mark) marks[lane + x] = mark;
    }
  }
  return marks;
}

/** For each channel and column: twice an index into MARKS, plus 1 if a template matched. */
export function alarmMarks(
  table: AlarmTable,
  channels: number,
  view: Span,
  width: number,
  unrepaired: Uint8Array,
): Uint8Array {
  const { score, origin, kind: damage } = table.columns;
  return highestMarks(table, channels, view, width, (row) => {
    if (damage[row] > 0) return 0;
    const kind = unrepaired[row] ? 1 : origin[row] === PERSON ? 5 : 2 + severityOf(score[row]);
    return 2 * kind + (origin[row] === TEMPLATE ? 1 : 0);
  });
}

export function forEachRun(marks: Uint8Array, draw: (x: number, width: number, mark: number) => void): void {
  for (let x = 0, end = 1; x < marks.length; x = end++) {
    while (end < marks.length && marks[end] === marks[x]) end++;
    if (marks[x] > 0) draw(x, end - x, marks[x]);
  }
}

export function drawAlarms(
  surface: Surface,
  lanes: Lane[],
  table: AlarmTable,
  view: Span,
  unrepaired: Uint8Array,
): void {
  const { context, palette, width, scale } = surface;
  const marks = alarmMarks(table, lanes.length, view, width, unrepaired);
  const isSparse = (spanLength(table.rowsNear(view)) / lanes.length) * LEAST_BAND_SPACING * scale < width;
  const colours = MARKS.map((name) => (name ? palette[name] : ""));
  for (const { channel, flags, wave } of lanes) {
    const ofLane = marks.subarray(channel * width, (channel + 1) * width);
    const floor = flags.top + flags.height;
    const heightOf = (mark: number): number =>
      Math.round((flags.height - 3 * scale) * FLAG_HEIGHTS[mark >> 1]);
    const least = isSparse ? 2 * scale : 1;
    // One colour at a time: setting a fill costs more than filling.
    colours.forEach((colour, kind) => {
      context.fillStyle = colour;
      forEachRun(ofLane, (x, length, mark) => {
        if (mark >> 1 !== kind) return;
        context.globalAlpha = length > 8 * scale ? 0.6 : 0.9;
        context.fillRect(x, floor - heightOf(mark), Math.max(least, length), heightOf(mark));
        if (!isSparse || !wave) return;
        context.globalAlpha = 0.11;
        context.fillRect(x, wave.top, length, wave.height);
      });
    });
    context.globalAlpha = 1;
    context.fillStyle = palette.template;
    forEachRun(ofLane, (x, length, mark) => {
      if (mark & 1) context.fillRect(x, floor - heightOf(mark), Math.max(least, length), 3 * scale);
    });
  }
}

/** The pixels of a span, kept near the canvas so that a close zoom cannot overflow the rasteriser. */
function pixelsOf(span: Span, view: Span, width: number): { x: number; length: number } {
  const x = Math.floor(clamp(xOf(span.start, view, width), -20, width + 20));
  return { x, length: Math.max(1, Math.ceil(clamp(xOf(span.end, view, width), -20, width + 20)) - x) };
}

export function fillSpan(
  { context, width }: Surface,
  box: Box,
  span: Span,
  view: Span,
  colour: string,
): void {
  const { x, length } = pixelsOf(span, view, width);
  context.fillStyle = colour;
  context.fillRect(x, box.top, length, box.height);
}

/** Edges, with grips to drag them by once there is room. */
export function outlineAlarm(
  { context, width, scale, palette }: Surface,
  box: Box,
  span: Span,
  view: Span,
): void {
  const { x, length } = pixelsOf(span, view, width);
  context.fillStyle = palette.text;
  for (const edge of length < 4 * scale ? [x] : [x, x + length - scale]) {
    context.globalAlpha = 0.6;
    context.fillRect(edge, box.top, scale, box.height);
    context.globalAlpha = 1;
    context.fillRect(edge - 2 * scale, box.top + 2 * scale, 5 * scale, (length < 4 * scale ? 5 : 15) * scale);
  }
}
