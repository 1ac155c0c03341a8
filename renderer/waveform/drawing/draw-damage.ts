/** Alarms with a kind as ribbons under a lane's flags, so that they hide no click. A thread joins a crack's turns. */
import { KIND_NAMES, type Span } from "../../../shared/contract/alarm.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { type Crack, describeTurns } from "../../../shared/rendition/damage.ts";
import { type AlarmTable, KIND_LABELS } from "../alarm-table.ts";
import type { Lane, Surface } from "../surface.ts";
import { fillSpan, forEachRun, highestMarks } from "./draw-alarms.ts";

/** Where ribbons share a column, the later of these wins. */
const RIBBONS = [undefined, "crackle", "thump", "crack", "burst", "gap"] as const;
const RANKS = KIND_NAMES.map((name) => RIBBONS.findIndex((kind) => kind === name));

/** For each channel and column: twice an index into RIBBONS, plus 1 if it is repaired. */
export function ribbonMarks(
  table: AlarmTable,
  channels: number,
  view: Span,
  width: number,
  unrepaired: Uint8Array,
): Uint8Array {
  const { kind } = table.columns;
  return highestMarks(table, channels, view, width, (row) =>
    kind[row] === 0 ? 0 : 2 * RANKS[kind[row]] + 1 - unrepaired[row],
  );
}

export function drawDamage(
  surface: Surface,
  lanes: Lane[],
  { table, cracks, unrepaired }: { table: AlarmTable; cracks: Crack[]; unrepaired: Uint8Array },
  view: Span,
): void {
  if (!table.hasKinds) return;
  const { context, palette, width, scale } = surface;
  const marks = ribbonMarks(table, lanes.length, view, width, unrepaired);
  const shown = cracks.filter((crack) => overlaps(crack, view));
  context.textAlign = "left";
  for (const { channel, ribbons, wave } of lanes) {
    const middle = ribbons.top + ribbons.height / 2;
    const threads = shown.filter(({ alarms }) => alarms.some((alarm) => alarm.channel === channel));
    for (const crack of threads)
      fillSpan(surface, { top: Math.floor(middle), height: scale }, crack, view, palette.crack);
    const speed = threads.length === 1 && threads[0].rpm !== null ? `, ${describeTurns(threads[0])}` : "";
    forEachRun(marks.subarray(channel * width, (channel + 1) * width), (x, length, mark) => {
      const kind = RIBBONS[mark >> 1] ?? "burst";
      context.fillStyle = mark & 1 ? palette[kind] : palette.disabled;
      // It may run from end to end of the side, so it is a bare line.
      if (kind === "crackle") return context.fillRect(x, ribbons.top + scale, length, 3 * scale);
      context.fillRect(x, ribbons.top + scale, Math.max(2 * scale, length), ribbons.height - scale);
      context.globalAlpha = 0.1;
      if (wave) context.fillRect(x, wave.top, length, wave.height);
      context.globalAlpha = 1;
      context.fillStyle = palette.background;
      const names = [KIND_LABELS[kind] + (kind === "crack" ? speed : ""), KIND_LABELS[kind]];
      const name = names.find((each) => context.measureText(each).width + 6 * scale < length);
      if (name && ribbons.height > 10 * scale) context.fillText(name, x + 3 * scale, middle + scale);
    });
  }
}
