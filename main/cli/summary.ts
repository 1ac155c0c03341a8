/** What `restore` and `apply` say of each recording. */
import { ratingOf } from "../../shared/contract/spots.ts";
import { counted, formatCount } from "../../shared/words.ts";
import type { BatchItem } from "../restore/batch.ts";
import type { FinishSummary } from "../restore/finish-file.ts";
import type { FileSummary } from "../restore/restore-file.ts";
import { print, warn } from "./terminal.ts";

export type FileResult = { input: string; output: string } & (
  ({ status: "restored" } & FileSummary) | { status: "skipped" } | { status: "failed"; error: string }
);

function linesOfFinish({ steps, loudness: { integrated, maxTruePeak } }: FinishSummary): string[] {
  if (integrated === undefined || maxTruePeak === undefined) return steps;
  return [...steps, `measured: ${integrated.toFixed(1)} LUFS, true peak ${maxTruePeak.toFixed(1)} dBTP`];
}

/** Prints the warnings and, unless JSON is wanted, a line of results. */
export function reportRestored(
  { input, outputs }: BatchItem,
  summary: FileSummary,
  json: boolean,
): FileResult {
  for (const warning of summary.warnings) warn(input, warning);
  const matches = summary.templateMatches > 0 ? ` (${formatCount(summary.templateMatches)} by template)` : "";
  const kinds = Object.entries(summary.kinds);
  const clicks = kinds.reduce((rest, [, count]) => rest - count, summary.repairs);
  const line =
    `${outputs.restored}: ${counted(clicks, "click")} repaired${matches}, ` +
    kinds.map(([kind, count]) => `${counted(count, `${kind} repair`)}, `).join("") +
    `${(100 * summary.shareChanged).toFixed(3)} % of samples changed, ` +
    `${summary.timesRealTime.toFixed(summary.timesRealTime < 10 ? 1 : 0)} times real time`;
  const { spots = 0, remaining } = summary;
  const rating =
    remaining === undefined
      ? []
      : [
          `${counted(spots, "spot")} worth hearing; what remains is rated ${ratingOf(remaining)} (${remaining} dB)`,
        ];
  if (!json) print([line, ...rating, ...(summary.finish ? linesOfFinish(summary.finish) : [])].join("\n  "));
  return { input, output: outputs.restored, status: "restored", ...summary };
}
