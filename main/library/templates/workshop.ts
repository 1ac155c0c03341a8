/** The workshop's work on audio: finding grooves, harvesting, testing a set and fitting sets to a recording. */
import { resolve } from "node:path";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Grooves, TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
import type { SetFit, SetTrial } from "../../../shared/contract/api/workshop.ts";
import { LONGEST_WAVEFORM, type TemplateSet } from "../../../shared/contract/template-set.ts";
import { findMethod } from "../../../shared/engine/methods/index.ts";
import { finiteSamples } from "../../../shared/engine/basics/samples.ts";
import { draftedSet, draftOf } from "../../../shared/engine/templates/editing/draft.ts";
import { learningParameters } from "../../../shared/engine/templates/learning-parameters.ts";
import {
  type RemovedClick,
  withRemovedClick,
} from "../../../shared/engine/templates/editing/removed-click.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { withAudio } from "../audio.ts";
import type { Library } from "../library.ts";
import { requireMaster } from "../masters/masters.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { getAlarm } from "../restorations/alarms.ts";
import { publishedRow } from "../layers/rows.ts";
import { changeDraft, checkSet, closeDraft, openDraft } from "./template-drafts.ts";
import { grooveFilesOf } from "./template-files.ts";
import { getTemplateSetEntry, saveTemplateSet } from "./template-sets.ts";

export async function findGrooves(library: Library, id: number, signal?: AbortSignal): Promise<Span[]> {
  const { sampleRate } = getRecording(library, id);
  const ranges = await library
    .workers("requests")
    .run("findGrooves", (await requireMaster(library, id)).path, signal);
  return ranges.map(({ from, to }) => ({
    start: Math.round(from * sampleRate),
    end: Math.round(to * sampleRate),
  }));
}

export async function fitTemplateSets(library: Library, id: number, signal?: AbortSignal): Promise<SetFit[]> {
  const { path } = await requireMaster(library, id);
  const sets = library.store.all<{ id: number; json: string }>(
    `SELECT templateSetId AS id, json FROM templateVersions AS v
     WHERE version = (SELECT max(version) FROM templateVersions WHERE templateSetId = v.templateSetId)`,
  );
  return sets.length === 0 ? [] : library.workers("requests").run("fitSets", { path, sets }, signal);
}

export async function extendFromRecordings(
  library: Library,
  id: number,
  recordings: Grooves,
  signal?: AbortSignal,
): Promise<TemplateSetEntry & { warnings: string[] }> {
  const files = await grooveFilesOf(library, recordings);
  const { set: before, step } = openDraft(library, id);
  const { set, warnings } = await library
    .workers("requests")
    .run("extendSet", { set: before, files }, signal);
  signal?.throwIfAborted();
  return { ...closeDraft(library, id, { set, step }, "Added clicks from silent grooves."), warnings };
}

export function tryDraft(
  library: Library,
  { id, method, cleanAudio }: { id: number; method: string; cleanAudio?: string },
  signal?: AbortSignal,
): Promise<SetTrial> {
  if (!findMethod(method).usesTemplates)
    throw new RunoutError("usage", `${method} makes no use of templates.`);
  const { set } = openDraft(library, id);
  return library
    .workers("requests")
    .run("trySet", { set, method, path: cleanAudio && resolve(cleanAudio) }, signal);
}

async function readRemovedClick(
  library: Library,
  restorationId: number,
  alarmId: number,
): Promise<RemovedClick & { sourceId: number | null }> {
  const { recordingId } = publishedRow(library.store, restorationId);
  const { channel, start, end, score } = getAlarm(library, alarmId, restorationId);
  const { fileName, sampleRate, sourceId } = getRecording(library, recordingId);
  const removed = await withAudio(library, { recordingId, restorationId, signal: "removed" }, (audio) =>
    // Whatever is longer is refused as too long.
    audio.read(start, Math.min(end - start, 32 * LONGEST_WAVEFORM)),
  );
  const samples = finiteSamples(removed[channel]);
  return { fileName, channel, sampleRate, sourceId, samples, seconds: start / sampleRate, strength: score };
}

function emptySet(name: string, sampleRate: number): TemplateSet {
  const { similarity, leastCliqueSize } = learningParameters;
  return {
    format: "runout-template-set",
    version: 1,
    name,
    sampleRate,
    source: { description: "", recordings: [] },
    settings: { similarity: similarity.default, leastCliqueSize: leastCliqueSize.default },
    templates: [],
    clicks: [],
  };
}

export async function makeTemplateOfAlarm(
  library: Library,
  request: { id: number; alarmId: number; name: string; templateSetId?: number },
  signal?: AbortSignal,
): Promise<TemplateSetEntry> {
  const { name, templateSetId: id } = request;
  const click = await readRemovedClick(library, request.id, request.alarmId);
  signal?.throwIfAborted();
  if (id === undefined) {
    const base = emptySet(name, click.sampleRate);
    const set = draftedSet(base, withRemovedClick(base, draftOf(base, 1), click, name));
    checkSet(set);
    return saveTemplateSet(library, set, {
      sourceId: click.sourceId,
      note: `Made from an alarm in ${click.fileName}.`,
    });
  }
  const { base, draft, step } = openDraft(library, id);
  const label = "Make a template from an alarm";
  changeDraft(library, { id, after: step, label, draft: withRemovedClick(base, draft, click, name) });
  return getTemplateSetEntry(library, id);
}
