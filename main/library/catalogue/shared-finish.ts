/** The finish of a preset or a source, which many recordings take. */
import { FINISH_NAMES } from "../../../shared/contract/finish.ts";
import { type GivenSettings, parseFinishSettings, portable } from "../../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../../shared/errors.ts";

/** As its column holds it. Undefined leaves the column as it is. */
export function storedSettings(given: GivenSettings | undefined): string | undefined {
  if (!given) return undefined;
  const settings = parseFinishSettings(given);
  const general = portable(settings);
  const own = FINISH_NAMES.find((name) => settings[name] !== general[name]);
  if (!own) return JSON.stringify(settings);
  throw new RunoutError(
    "usage",
    `${own}=${settings[own]} names times in one recording, so it cannot serve others. Leave it out.`,
  );
}
