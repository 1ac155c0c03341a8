/** Takes over the finish of an alarm file, with what it had learned, so that the library plans it to the same samples. */
import type { Span } from "../../../shared/contract/alarm.ts";
import {
  type FinishSettings,
  type FinishStep,
  NO_FINISH,
  STEP_NAMES,
} from "../../../shared/contract/finish.ts";
import { type PlannedFinish, planFinish } from "../../../shared/engine/finish/plan.ts";
import type { Learn } from "../../../shared/engine/finish/questions.ts";
import { NEWEST_REVISIONS } from "../../../shared/engine/finish/revisions.ts";
import { activeFinish, hasFinish } from "../../../shared/engine/finish/settings.ts";
import type { HissValues } from "../../../shared/engine/finish/steps/noises.ts";
import type { AlarmFileEnding } from "../../../shared/formats/alarm-file-finish.ts";
import type { Library } from "../library.ts";
import { trackRows } from "../review/tracks.ts";
import { changeFinish } from "./changes.ts";
import { findingOf, keepFinding } from "./findings.ts";
import type { LibrarySide } from "./side.ts";
import { asSet, finishOf, nextGeneration } from "./stored.ts";
import { labelOf } from "./wording.ts";

const ADOPTED = "adopted";

interface Adopted {
  /** Those that the steps were made for. */
  shaping: string;
  steps: FinishStep[];
  /** What `trim=auto` kept of the side. */
  keep?: Span;
}

type FileFinish = NonNullable<AlarmFileEnding["finish"]>;

const shapingOf = (settings: FinishSettings): string =>
  JSON.stringify([...STEP_NAMES, "noise" as const].map((name) => settings[name] ?? null));

/** Read from the ends that are not a track's own. */
function keptBy({ finish, plan }: FileFinish, tracks: AlarmFileEnding["tracks"]): Span {
  const keep = { start: 0, end: tracks.at(-1)?.end ?? 0 };
  tracks.forEach((track, i) => {
    const [own, piece] = [finish.trims.find(({ trackId }) => trackId === track.id), plan.pieces[i]];
    if (own?.start === undefined && piece.start > track.start) keep.start = Math.max(keep.start, piece.start);
    if (own?.end === undefined && piece.end < track.end) keep.end = Math.min(keep.end, piece.end);
  });
  return keep;
}

/** Returns a warning if the finish here is not the file's. Call it in a transaction. */
export function adoptFinish(
  library: Library,
  recordingId: number,
  { finish: given, tracks }: AlarmFileEnding,
  { name, person }: { name: string; person: string },
): string | undefined {
  if (!given || !hasFinish(given.finish)) return undefined;
  const { store } = library;
  const { finish, plan } = given;
  const here = trackRows(library, recordingId);
  const twins = new Map(
    tracks.map((track) => [
      track.id,
      here.find(({ start, end }) => start === track.start && end === track.end)?.id,
    ]),
  );
  const trims = finish.trims
    .map((trim) => ({ ...trim, trackId: twins.get(trim.trackId) ?? 0 }))
    .filter(({ trackId }) => trackId > 0)
    .sort((a, b) => a.trackId - b.trackId);
  const present = finishOf(store, recordingId);
  if (!present.isInherited && labelOf(NO_FINISH, asSet(store, recordingId, present)))
    return `It keeps its own finish, and does not take the one from ${name}.`;

  const keep = finish.settings.trim === "auto" ? keptBy(given, tracks) : undefined;
  const adopted: Adopted = { shaping: shapingOf(activeFinish(finish).settings), steps: plan.steps, keep };
  const known = findingOf(store, { recordingId, generation: present.generation }, ADOPTED);
  const isKnown = JSON.stringify(known) === JSON.stringify(adopted);
  const generation = isKnown ? present.generation : nextGeneration(store, recordingId);
  keepFinding(store, { recordingId, generation }, ADOPTED, adopted);
  const pinned = Object.fromEntries(plan.steps.map((step) => [step.name, step.revision]));
  const revisions = { ...NEWEST_REVISIONS, ...pinned, output: plan.revision };
  const circumstances = { how: `from ${name}`, person, isInherited: true };
  changeFinish(library, recordingId, { ...finish, trims, revisions, generation }, circumstances);
  if (tracks.length === here.length && ![...twins.values()].includes(undefined)) return undefined;
  return `The tracks here are not those of ${name}, so their trims, fades and gains may differ from the adopted copy's.`;
}

/** Undefined unless the finish still shapes the sound as the adopted one did. Otherwise it learns for itself. */
export function planAsAdopted(
  { store }: Library,
  side: LibrarySide,
  learn: Learn,
): Promise<PlannedFinish> | undefined {
  const adopted = findingOf(store, side, ADOPTED) as Adopted | undefined;
  const finish = activeFinish(side.finish);
  if (adopted?.shaping !== shapingOf(finish.settings)) return undefined;
  const { steps, keep } = adopted;
  const settings = { ...finish.settings, channels: undefined, hum: undefined, hiss: undefined };
  // Only the needle is left to ask about, and a plan takes only `keep` from that.
  const learnEnds = keep ? ((async () => ({ keep })) as Learn) : learn;
  const hiss = steps.find(({ name }) => name === "hiss")?.values as HissValues | undefined;
  return planFinish({ ...finish, settings }, side, learnEnds).then(({ plan, warnings }) => ({
    plan: { ...plan, steps },
    warnings,
    noiseStretches: hiss?.stretches ?? [],
  }));
}
