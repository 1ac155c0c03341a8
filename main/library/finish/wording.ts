/** A finish, and a change of it, in few words. */
import {
  BYPASS_NAMES,
  type Finish,
  FINISH_NAMES,
  type FinishName,
  type FinishSettings,
} from "../../../shared/contract/finish.ts";
import { activeFinish, hasFinish } from "../../../shared/engine/finish/settings.ts";
import { counted } from "../../../shared/words.ts";

const NOUNS: Partial<Record<FinishName, string>> = { "undo-curve": "curve to undo", noise: "noise sample" };

const nounOf = (name: FinishName): string => NOUNS[name] ?? name;

/** As `--finish` takes them. */
export const spelledOut = (settings: FinishSettings): string[] =>
  Object.entries(settings).map(([name, value]) => `${name}=${value}`);

/** Null if it does nothing. */
export function summaryOf(finish: Finish): string | null {
  if (!hasFinish(finish)) return null;
  const { settings, trims } = activeFinish(finish);
  const own = trims.length > 0 ? [`own ends or fades on ${counted(trims.length, "track")}`] : [];
  return [...spelledOut(settings), ...own].join(", ");
}

/** As the Undo menu names the step. Undefined if they are the same. */
export function labelOf(before: Finish, after: Finish): string | undefined {
  const settings = FINISH_NAMES.filter((name) => before.settings[name] !== after.settings[name]);
  const switched = BYPASS_NAMES.filter(
    (name) => before.bypassed.includes(name) !== after.bypassed.includes(name),
  );
  const labels = [
    ...settings.map((name) => `${name in after.settings ? "Set" : "Remove"} ${nounOf(name)}`),
    ...switched
      .filter((name) => !settings.includes(name))
      .map((name) => `${after.bypassed.includes(name) ? "Bypass" : "Switch on"} ${nounOf(name)}`),
    ...(JSON.stringify(before.trims) === JSON.stringify(after.trims) ? [] : ["Set trims and fades"]),
  ];
  if (labels.length < 2) return labels.at(0);
  return Object.keys(after.settings).length + after.trims.length > 0 ? "Set finish" : "Remove finish";
}
