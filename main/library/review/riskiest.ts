/** Orders a track's repairs by how much each deserves a listen. After its spots', the weights are judgement, not measurement. */
import type { DamageKind } from "../../../shared/contract/alarm.ts";
import type { RiskyRepair } from "../../../shared/contract/api/review.ts";
import { rankSpots } from "../../../shared/evaluation/spots/rank.ts";
import { isRepair } from "../../../shared/rendition/rendition.ts";
import { alarmsByPage } from "../../../shared/rendition/story.ts";
import { Breather } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { Library } from "../library.ts";
import { storedAlarmOf } from "../restorations/alarms.ts";
import { currentFindings } from "../spots/current.ts";
import { repairsOf } from "../spots/remedies.ts";
import { getTrack } from "./tracks.ts";

/** A train of alarms is often a brassy or rasping note, not damage. */
const CROWD_MS = 50;
const CROWD = 8;
/** Repairs closer than this are heard together, so only the riskier is listed. */
const HEARD_TOGETHER_MS = 250;
/** Length, loudness and crowding only hint at doubt, so they count for less where the method states its own. */
const HINT_BESIDE_CONFIDENCE = 0.2;

/** Length and loudness say little of these: a long one may take out only what is plainly damage. */
const KIND_CONCERNS: Record<DamageKind, [weight: number, what: string]> = {
  gap: [3, "Gap filled with synthesised sound"],
  burst: [1, "Burst"],
  thump: [1, "Thump, which may be a bass note"],
  crack: [0.6, "Turn of a crack"],
  crackle: [0.2, "Crackle"],
};

/** Each concern is near 1 where it alone makes a repair worth hearing. */
function concernsAbout(alarm: AlarmRow, ms: number, crowd: number): [weight: number, reason: () => string][] {
  const doubt = 1 - (alarm.confidence ?? 1);
  if (alarm.kind) {
    const [weight, what] = KIND_CONCERNS[alarm.kind];
    // One mark may have placed hundreds of turns or pieces of crackle.
    const isDrawn = alarm.origin === "person" && alarm.kind !== "crack" && alarm.kind !== "crackle";
    return [[weight + 2 * doubt + Number(isDrawn), () => `${what} (${ms.toFixed(ms < 10 ? 1 : 0)} ms)`]];
  }
  const hint = typeof alarm.confidence === "number" ? HINT_BESIDE_CONFIDENCE : 1;
  return [
    [hint * Math.sqrt(ms / 3), () => `${ms >= 2 ? "Long repair" : "Repair"} (${ms.toFixed(1)} ms)`],
    [
      (hint * Math.log10(Math.max(1, alarm.score))) / 2.5,
      () => `Loud click (${Math.round(alarm.score)} times the noise)`,
    ],
    [2 * doubt, () => `May be music (${Math.round(100 * (1 - doubt))}% sure that it is a click)`],
    [hint * Math.min(1.5, (crowd - 1) / CROWD), () => `${crowd} repairs within ${2 * CROWD_MS} ms`],
    [alarm.origin === "person" ? 1.5 : 0, () => "Placed by a person"],
  ];
}

export function riskOf(alarm: AlarmRow, ms: number, crowd: number): number {
  return Math.hypot(...concernsAbout(alarm, ms, crowd).map(([weight]) => weight));
}

export async function listRiskyRepairs(
  library: Library,
  trackId: number,
  limit: number,
): Promise<RiskyRepair[]> {
  const track = getTrack(library, trackId);
  const found = await currentFindings(library, track.recordingId, track);
  if (!found) return [];
  const { rendition, findings } = found;
  const perMs = rendition.master.sampleRate / 1000;
  const alarms: AlarmRow[] = [];
  const { breathe } = new Breather();
  for (const rows of alarmsByPage(rendition, track)) {
    alarms.push(...rows.filter((row) => isRepair(rendition, row)));
    await breathe();
  }

  const clicks = alarms.filter(({ kind }) => !kind);
  let [first, last] = [0, 0];
  const ranked = alarms.map((alarm) => {
    while (first < clicks.length && clicks[first].start < alarm.start - CROWD_MS * perMs) first++;
    while (last < clicks.length && clicks[last].start <= alarm.start + CROWD_MS * perMs) last++;
    const measures = [alarm, (alarm.end - alarm.start) / perMs, last - first] as const;
    return { alarm, measures, risk: riskOf(...measures) };
  });

  ranked.sort((a, b) => b.risk - a.risk);

  const chosen: RiskyRepair[] = [];
  function choose(alarm: AlarmRow, risk: number, reason: () => string): void {
    if (chosen.length === limit) return;
    if (chosen.some((other) => Math.abs(other.alarm.start - alarm.start) < HEARD_TOGETHER_MS * perMs)) return;
    chosen.push({ alarm: storedAlarmOf(alarm), risk, reason: reason() });
  }
  const spots = rankSpots(findings, track, rendition.master.sampleRate).filter(
    ({ kind }) => kind === "repair",
  );
  spots.forEach((spot, i) => {
    const [alarm] = repairsOf(rendition, spot);
    if (alarm) choose(alarm, (ranked.at(0)?.risk ?? 0) + spots.length - i, () => spot.reason);
  });
  for (const { alarm, measures, risk } of ranked)
    choose(alarm, risk, () => concernsAbout(...measures).sort((a, b) => b[0] - a[0])[0][1]());
  return chosen;
}
