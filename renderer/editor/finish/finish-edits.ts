/** The changes that the Finish tab makes. Each is worked out on the finish as it is when its turn comes. */
import type {
  BypassName,
  Finish,
  FinishName,
  FinishSettings,
  TrackTrim,
} from "../../../shared/contract/finish.ts";
import { laidOver } from "../../../shared/engine/finish/settings.ts";
import { isSetIn, STEP_FORMS } from "../../finish/steps.ts";
import type { FinishEdit } from "./open-finish.svelte.ts";

const OF_TRACKS: Partial<Record<BypassName, (keyof TrackTrim)[]>> = {
  trim: ["start", "end"],
  fade: ["fadeIn", "fadeOut"],
};

const setsStep = (trim: TrackTrim, step: BypassName): boolean =>
  OF_TRACKS[step]?.some((field) => trim[field] !== undefined) ?? false;

export const isSet = ({ settings, trims }: Finish, step: BypassName): boolean =>
  isSetIn(settings, step) || trims.some((trim) => setsStep(trim, step));

export const isOn = (finish: Finish, step: BypassName): boolean =>
  isSet(finish, step) && !finish.bypassed.includes(step);

/** A step that is given a value is no longer bypassed, or the change could not be heard. */
export function setting(given: FinishSettings): FinishEdit {
  const isGiven = (name: FinishName): boolean => name in given;
  return (finish) => ({
    settings: laidOver(finish.settings, given),
    bypassed: finish.bypassed.filter((step) => !STEP_FORMS[step].names.some(isGiven)),
    trims: finish.trims,
  });
}

export function switching(step: BypassName, isWanted: boolean): FinishEdit {
  return (finish) => {
    if (isWanted && !isSet(finish, step)) return setting({ [step]: STEP_FORMS[step].usual })(finish);
    const others = finish.bypassed.filter((each) => each !== step);
    return { ...finish, bypassed: isWanted ? others : [...others, step] };
  };
}

/** Lays each over its track's own trim. A field that is given as undefined is removed. */
export function trimming(changes: TrackTrim[]): FinishEdit {
  return ({ settings, bypassed, trims }) => {
    const byTrack = new Map<number, TrackTrim>();
    for (const trim of [...trims, ...changes])
      byTrack.set(trim.trackId, { ...byTrack.get(trim.trackId), ...trim });
    return {
      settings,
      bypassed: bypassed.filter((step) => !changes.some((change) => setsStep(change, step))),
      trims: [...byTrack.values()].filter((trim) => setsStep(trim, "trim") || setsStep(trim, "fade")),
    };
  };
}
