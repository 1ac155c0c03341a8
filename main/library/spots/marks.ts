/** The ways in which what remains at a spot might be marked, from the gentlest to the most drastic. */
import { type KindName, longestMarkedClick, type Span } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Spot, SpotCause } from "../../../shared/contract/spots.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import {
  collide,
  hull,
  intersection,
  joinSpans,
  overlaps,
  spanLength,
  widened,
} from "../../../shared/engine/basics/spans.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import type { FoundSpot } from "./spots.ts";

/** The margins are in ms. */
type Mark = [
  kind: KindName | "rescan",
  round: "edge" | "ticks" | "focus" | "spot",
  before: number,
  after: number,
];

const OF_A_CLICK: Mark[] = [
  ["click", "edge", 0.2, 0.5],
  ["click", "edge", 0.5, 2.5],
  ["click", "focus", 0, 0],
  ["burst", "focus", 3, 12],
  ["burst", "focus", 10, 40],
];
const OF_A_THUMP: Mark[] = [
  ["crack", "edge", 1, 120],
  ["thump", "focus", 25, 120],
];
const OF_CRACKLE: Mark[] = [
  ["rescan", "spot", 150, 150],
  ["click", "ticks", 0.2, 0.5],
  ["crackle", "spot", 150, 150],
  ["burst", "spot", 100, 100],
];

/** A cause is only a guess, so each falls back on the others' marks. */
const MARKS: Partial<Record<SpotCause, Mark[]>> = {
  click: [...OF_A_CLICK, ...OF_A_THUMP, ...OF_CRACKLE],
  pop: [...OF_A_CLICK, ...OF_A_THUMP, ...OF_CRACKLE],
  thump: [...OF_A_THUMP, ...OF_A_CLICK],
  crackle: [...OF_CRACKLE, ...OF_A_CLICK],
  dropout: [
    ["gap", "focus", 1, 1],
    ["gap", "focus", 8, 8],
    ["gap", "spot", 2, 2],
  ],
};

/** The music's own roughness is measured this far round the spot, and ticks are sought there. */
const AROUND_MS = 150;
/** A disturbance may reach this far out of the focus. */
const REACH_MS = 4;
/** A disturbance is so many times the median, and at least this share of the focus's peak. */
const STANDS_OUT = { medians: 8, share: 0.05 };
/** Disturbances this near are one tick, and a longer one is more likely a note. */
const TICK_MS = { joined: 0.5, longest: 2 };

/** Where the second difference stands out: the one disturbance at the focus, and each short one round it. */
async function disturbancesOf(restored: AudioSource, spot: Spot): Promise<{ edge: Span; ticks: Span[] }> {
  const { channel, focus } = spot;
  const { sampleRate, frames } = restored.info;
  const samplesIn = (ms: number): number => msToSamples(ms, sampleRate);
  const around = intersection(widened(spot, samplesIn(AROUND_MS)), { start: 0, end: frames });
  const x = (await restored.read(around.start, spanLength(around)))[channel];
  const bends = x.map((_, t) => Math.abs(x[t] - 2 * x[t - 1] + x[t - 2]) || 0);
  const near = intersection(widened(focus, samplesIn(REACH_MS)), around);
  const inside = bends.subarray(near.start - around.start, near.end - around.start);
  const peak = inside.reduce((most, bend) => Math.max(most, bend), 0);
  const least = Math.max(STANDS_OUT.medians * bends.toSorted()[bends.length >> 1], STANDS_OUT.share * peak);
  const places = [...bends.keys()]
    .filter((t) => bends[t] > least)
    .map((t) => ({ start: around.start + t, end: around.start + t + 1 }));
  const atFocus = places.filter((place) => overlaps(place, near));
  return {
    edge: atFocus.length > 0 ? hull(atFocus) : focus,
    ticks: joinSpans(places, samplesIn(TICK_MS.joined)).filter(
      (tick) => spanLength(tick) <= samplesIn(TICK_MS.longest),
    ),
  };
}

/** What a search found there, and a person disabled or deleted, has the best claim. */
function revivals({ rendition, parts }: FoundSpot): Edit[] {
  const reach = msToSamples(REACH_MS, rendition.master.sampleRate);
  const rows = parts.flatMap(({ channel, focus }) => {
    const place = { channel, ...widened(focus, reach) };
    return rendition.alarmsIn(place).filter((row) => row.state !== "active" && collide(row, place));
  });
  return rows.map(({ id, state, channel, start, end, kind }): Edit => {
    return state === "disabled"
      ? { action: "enable", ids: [id] }
      : { action: "add", start, end, channels: [channel], kind: kind ?? "click" };
  });
}

function editsOf(
  { rendition }: FoundSpot,
  [kind, , before, after]: Mark,
  channel: number,
  { start, end }: Span,
): Edit[] {
  const { sampleRate } = rendition.master;
  const wanted = {
    start: start - msToSamples(before, sampleRate),
    end: end + msToSamples(after, sampleRate),
  };
  const span = intersection(wanted, rendition.whole);
  const place = { ...span, channels: [channel] };
  if (kind === "rescan") return [{ action: "rescan", ...place }];
  const isLong = kind === "click" && spanLength(span) > longestMarkedClick(sampleRate);
  const mark: Edit = { action: "add", ...place, kind: isLong ? "burst" : kind };
  // Left disabled, an alarm inside the mark would show a click that is no longer heard.
  const ids = rendition
    .alarmsIn(span)
    .filter((row) => row.channel === channel && row.state === "disabled" && !row.kind)
    .filter((row) => row.start >= span.start && row.end <= span.end)
    .map(({ id }) => id);
  return ids.length > 0 && (kind === "click" || kind === "burst")
    ? [{ action: "enable", ids }, mark]
    : [mark];
}

export async function repairsToTry(found: FoundSpot, master: AudioSource): Promise<Edit[][]> {
  const { rendition, spot, parts } = found;
  const restored = openRendition(rendition, master);
  const disturbances = await Promise.all(parts.map((part) => disturbancesOf(restored, part)));
  const marked = (MARKS[spot.cause] ?? []).map((mark) =>
    parts.flatMap(({ channel, focus }, i) => {
      const spans = { ...disturbances[i], focus, spot }[mark[1]];
      return [spans].flat().flatMap((span) => editsOf(found, mark, channel, span));
    }),
  );
  return [revivals(found), ...marked].filter(({ length }) => length > 0);
}
