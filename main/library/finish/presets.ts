/** Gives recordings the finish of a preset or of their source: when asked to, or as they are added and restored. */
import type { PresetId } from "../../../shared/contract/api/catalogue.ts";
import type { FinishedRecordings } from "../../../shared/contract/api/finish.ts";
import { type Finish, type FinishSettings, NO_FINISH } from "../../../shared/contract/finish.ts";
import {
  checkFinishFits,
  type GivenSettings,
  laidOver,
  parseFinishSettings,
  portable,
} from "../../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { getPreset } from "../catalogue/presets.ts";
import { existing, getRecording } from "../catalogue/recordings.ts";
import { getSource } from "../catalogue/sources.ts";
import { writeInSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";
import { changeFinish } from "./changes.ts";
import { asSet, finishOf } from "./stored.ts";
import { labelOf } from "./wording.ts";

/** Settings for any recording, and where they are from. */
export interface Offer {
  settings: FinishSettings;
  /** As in `from the preset "LP"`. */
  how: string;
}

const UNDONE = "history WHERE recordingId = ? AND action = 'finish.undone'";

const isEmpty = (settings: object): boolean => Object.keys(settings).length === 0;

function offerOfPreset(library: Library, presetId: PresetId): Offer {
  const { name, finish } = getPreset(library, presetId);
  return { settings: finish, how: `from the preset "${name}"` };
}

function offerOfSource(library: Library, sourceId: number | null): Offer | undefined {
  if (!sourceId) return undefined;
  const { name, finish, presetId } = getSource(library, sourceId);
  const settings = isEmpty(finish) && presetId ? getPreset(library, presetId).finish : finish;
  return isEmpty(settings) ? undefined : { settings, how: `from the source "${name}"` };
}

/** What an order to restore brings with it: its preset's finish, with `finish` laid over it. */
export function offerOfOrder(
  library: Library,
  { presetId, finish = {} }: { presetId?: PresetId; finish?: GivenSettings },
): Offer | undefined {
  const base = presetId ? offerOfPreset(library, presetId) : { settings: {}, how: "as it was restored" };
  const settings = laidOver(base.settings, finish);
  return isEmpty(settings) && isEmpty(finish) ? undefined : { ...base, settings };
}

function marksIn(settings: FinishSettings): FinishSettings {
  const general = portable(settings);
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !(name in general)));
}

/** The settings in place of the present ones, but for the times that were marked in this very recording. */
function withOwnMarks(present: Finish, settings: FinishSettings): Finish {
  const marks = { ...marksIn(present.settings), ...marksIn(settings) };
  return { ...present, settings: laidOver(settings, marks), bypassed: [] };
}

/**
 * Never replaces a person's own. With no `offer`, the source's default goes only to a recording that has no finish,
 * and whose last was not removed or undone by a person. Returns a warning if the finish was not given. Call it in a transaction.
 */
export function inheritFinish(
  library: Library,
  recordingId: number,
  offer?: Offer,
  person?: string,
): string | undefined {
  const { store } = library;
  const recording = getRecording(library, recordingId);
  const kept = finishOf(store, recordingId);
  const isBare = kept.isInherited && isEmpty(kept.settings) && store.count(UNDONE, recordingId) === 0;
  const given = offer ?? (isBare ? offerOfSource(library, recording.sourceId) : undefined);
  if (!given) return undefined;
  const present = asSet(store, recordingId, kept);
  const after = withOwnMarks(present, given.settings);
  if (!kept.isInherited && !isEmpty(portable(present.settings)))
    return labelOf(present, after) && `It keeps its own finish, and does not take the one ${given.how}.`;
  try {
    checkFinishFits(recording.fileName, after.settings, recording);
  } catch (error) {
    if (!(error instanceof RunoutError)) throw error;
    return `It cannot take the finish ${given.how}: ${error.message.slice(recording.fileName.length + 2)}`;
  }
  changeFinish(library, recordingId, after, { how: given.how, person, isInherited: true });
  return undefined;
}

/** A change in the catalogue reopens no approval. Call it in a transaction. */
export function inheritFromNewSource(library: Library, recordingId: number): void {
  if (getRecording(library, recordingId).approvedTracks === 0) inheritFinish(library, recordingId);
}

export interface BulkChoice {
  presetId?: PresetId;
  settings?: GivenSettings;
  clear?: boolean;
}

function finishOne(library: Library, id: number, choice: BulkChoice, preset?: Offer): boolean {
  const { store } = library;
  const recording = getRecording(library, id);
  const { settings: given = {}, clear } = choice;
  const isDefault = !preset && !clear && isEmpty(given);
  const offer = isDefault ? offerOfSource(library, recording.sourceId) : preset;
  if (isDefault && !offer) {
    const cause = recording.sourceId ? "its source has no default finish" : "it has no source";
    throw new RunoutError("usage", `${recording.fileName}: ${cause}. Choose a preset, or give settings.`);
  }
  const present = clear ? NO_FINISH : asSet(store, id, finishOf(store, id));
  // The right speed belongs to the disc, so it stays unless another is named.
  const base = offer ? withOwnMarks(present, { speed: present.settings.speed, ...offer.settings }) : present;
  const settings = laidOver(base.settings, given);
  checkFinishFits(recording.fileName, settings, recording);
  // A step that is asked for is meant to be heard.
  const asked = Object.keys(parseFinishSettings(given)).map((name) => name.replace(/^fade-.*/, "fade"));
  const bypassed = base.bypassed.filter((name) => !asked.includes(name));
  return changeFinish(library, id, { settings, bypassed, trims: base.trims }, { how: offer?.how });
}

/** Each recording has a step of its own to undo. One that cannot take the finish is left as it is. */
export async function finishRecordings(
  library: Library,
  ids: number[],
  choice: BulkChoice,
): Promise<FinishedRecordings> {
  parseFinishSettings(choice.settings ?? {});
  const preset = choice.presetId ? offerOfPreset(library, choice.presetId) : undefined;
  if (preset && isEmpty(preset.settings) && isEmpty(choice.settings ?? {})) {
    const { name } = getPreset(library, choice.presetId ?? 0);
    throw new RunoutError(
      "usage",
      `the preset "${name}" has no finish. Choose one that has, or give settings.`,
    );
  }
  const outcome: FinishedRecordings = { changed: 0, unchanged: 0, refused: [] };
  await writeInSlices(library, existing(library, ids), (id) => {
    try {
      outcome[library.store.write(() => finishOne(library, id, choice, preset)) ? "changed" : "unchanged"]++;
    } catch (error) {
      if (!(error instanceof RunoutError) || error.kind === "io") throw error;
      outcome.refused.push({ id, message: error.message });
    }
  });
  return outcome;
}
