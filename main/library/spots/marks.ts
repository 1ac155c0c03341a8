/** The ways in which what remains at a spot might be marked, from the gentlest to the most drastic. */
import { type KindName, longestMarkedClick, type Span } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Spot, SpotCause } from "../../../shared/contract/spots.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { collide, intersection, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import type { FoundSpot } from "./spots.ts";

/** `edge` is where the waveform is plainly disturbed. Its margins are in ms. */
type Mark = [kind: KindName, round: "edge" | "focus" | "spot", before: number, after: number];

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
  ["thump", "focus", 60, 300],
];
const OF_CRACKLE: Mark[] = [
  ["crackle", "spot", 20, 20],
  ["crackle", "spot", 250, 250],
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

/** The music's own roughness is measured this far round the focus, and a disturbance may reach that far out of it. */
const AROUND_MS = 50;
const REACH_MS = 4;
/** A disturbance is so many times the median, and at least this share of its own peak. */
const STANDS_OUT = { medians: 8, share: 0.05 };

/** Where the second difference stands out, or else the focus. */
async function edgeOf(restored: AudioSource, { channel, focus }: Spot): Promise<Span> {
  const { sampleRate, frames } = restored.info;
  const around = intersection(widened(focus, msToSamples(AROUND_MS, sampleRate)), { start: 0, end: frames });
  const x = (await restored.read(around.start, spanLength(around)))[channel];
  const bends = x.map((_, t) => Math.abs(x[t] - 2 * x[t - 1] + x[t - 2]) || 0);
  const near = intersection(widened(focus, msToSamples(REACH_MS, sampleRate)), around);
  const inside = bends.subarray(near.start - around.start, near.end - around.start);
  const peak = inside.reduce((most, bend) => Math.max(most, bend), 0);
  const least = Math.max(STANDS_OUT.medians * bends.toSorted()[bends.length >> 1], STANDS_OUT.share * peak);
  const [first, last] = [
    inside.findIndex((bend) => bend > least),
    inside.findLastIndex((bend) => bend > least),
  ];
  return first < 0 ? focus : { start: near.start + first, end: near.start + last + 1 };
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

export async function repairsToTry(found: FoundSpot, master: AudioSource): Promise<Edit[][]> {
  const { rendition, spot, parts } = found;
  const { sampleRate } = master.info;
  const restored = openRendition(rendition, master);
  const edges = await Promise.all(parts.map((part) => edgeOf(restored, part)));
  const marked = (MARKS[spot.cause] ?? []).map(([kind, round, before, after]) =>
    parts.flatMap(({ channel, focus }, i): Edit[] => {
      const { start, end } = { edge: edges[i], focus, spot }[round];
      const wanted = {
        start: start - msToSamples(before, sampleRate),
        end: end + msToSamples(after, sampleRate),
      };
      const span = intersection(wanted, rendition.whole);
      const isLong = kind === "click" && spanLength(span) > longestMarkedClick(sampleRate);
      const mark: Edit = { action: "add", ...span, channels: [channel], kind: isLong ? "burst" : kind };
      // Left disabled, an alarm inside the mark would show a click that is no longer heard.
      const ids = rendition
        .alarmsIn(span)
        .filter((row) => row.channel === channel && row.state === "disabled" && !row.kind)
        .filter((row) => row.start >= span.start && row.end <= span.end)
        .map(({ id }) => id);
      return ids.length > 0 ? [{ action: "enable", ids }, mark] : [mark];
    }),
  );
  return [revivals(found), ...marked].filter(({ length }) => length > 0);
}
