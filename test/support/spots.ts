/** Examines audio that is in memory, tile by tile, as the workers do. */
import { overlaps } from "../../shared/engine/basics/spans.ts";
import { examineTile } from "../../shared/evaluation/spots/examine.ts";
import { rankSpots, remainingOf } from "../../shared/evaluation/spots/rank.ts";
import { contextOf, tilesOf } from "../../shared/evaluation/spots/tiles.ts";

export function tileTasks({ sampleRate = 48_000, original, restored = original, alarms = [] }) {
  const info = { sampleRate, channels: original.length, frames: original[0].length };
  return tilesOf(info).map((tile) => {
    const context = contextOf(tile, info);
    const cut = (channels) => channels.map((x) => x.subarray(context.start, context.end));
    return {
      sampleRate,
      quantum: 2 ** -15,
      frames: info.frames,
      start: context.start,
      original: cut(original),
      restored: cut(restored),
      repairs: alarms.filter((alarm) => alarm.state === "active" && overlaps(alarm, context)),
      tile,
    };
  });
}

export function examineSide(side) {
  const findings = tileTasks(side).map(examineTile);
  const whole = { start: 0, end: side.original[0].length };
  const spots = rankSpots(findings, whole, side.sampleRate ?? 48_000);
  return { findings, spots, remaining: remainingOf(findings, whole) };
}
