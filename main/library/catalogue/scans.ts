/** Each recording's scan: the chance of a click in each second. */
import type { Scan } from "../../../shared/engine/scan.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";

export function saveScan(library: Library, id: number, { probabilities }: Scan): void {
  const rounded = probabilities.map((probability) => Math.round(probability * 1000) / 1000);
  library.store.run(
    "UPDATE recordingDetails SET scan = ? WHERE recordingId = ?",
    JSON.stringify(rounded),
    id,
  );
  // The share of damaged seconds would not rank recordings: it is 1 for nearly any worn disc.
  const damage = probabilities.reduce((sum, probability) => sum + probability, 0) / probabilities.length;
  library.store.update("recordings", id, { damage });
  library.events.changed("recordings");
}

export function getScan({ store }: Library, id: number): number[] | null {
  const json = store.value<string | null>("SELECT scan FROM recordingDetails WHERE recordingId = ?", id);
  return JSON.parse(found(json, "recording", id) ?? "null");
}
