import type { Preset, Source } from "../../shared/contract/api/catalogue.ts";
import type { FinishSettings } from "../../shared/contract/finish.ts";
import { workspace } from "../api/workspace.svelte.ts";

const isSet = (settings: FinishSettings): boolean => Object.keys(settings).length > 0;

export const presetsWithFinish = (): Preset[] => workspace.presets.filter(({ finish }) => isSet(finish));

/** Its own, or else its preset's. */
export function defaultFinishOf({ finish, presetId }: Source): FinishSettings | undefined {
  return isSet(finish) ? finish : presetsWithFinish().find(({ id }) => id === presetId)?.finish;
}
