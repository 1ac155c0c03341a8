/** What an export would hold, without writing anything. */
import type { ExportOptions, ExportPreview } from "../../shared/contract/api/delivery.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../shared/errors.ts";
import { parseNamePattern } from "../../shared/formats/name-pattern.ts";
import { frameBytes } from "../audio/pcm.ts";
import type { Library } from "../library/library.ts";
import { bagName, placeBag, refuseInsideBag } from "./bag.ts";
import { Destination } from "./destination.ts";
import { planExport } from "./plan.ts";
import { checkFolder } from "../files/check-folder.ts";
import { sampleFormatOf } from "../library/exports.ts";

const MOST_SHOWN = 50;

/** Where the recordings' folders would go, and the path to there from the chosen folder. */
async function rootOf(
  folder: string | undefined,
  bag: ExportOptions["bag"],
): Promise<[Destination, string[]]> {
  if (folder) await checkFolder(folder);
  if (folder) await refuseInsideBag(folder);
  if (bag === "none") return [new Destination(folder), []];
  const isInside = folder ? (await placeBag(folder, bag)).kind === "inside" : bag === "inside";
  const own = isInside ? await new Destination(folder).claim([bagName(new Date())]) : [];
  return [new Destination(), [...own, "data"]];
}

export async function previewExport(
  library: Library,
  { ids, folder, ...options }: ExportOptions & { ids: number[]; folder?: string },
): Promise<ExportPreview> {
  parseNamePattern(options.pattern);
  const [destination, above] = await rootOf(folder, options.bag);
  const preview: ExportPreview = { recordings: 0, files: 0, bytes: 0, names: [], leftOut: 0, reasons: [] };
  function leaveOut(id: number, message: string): void {
    if (preview.leftOut++ < MOST_SHOWN) preview.reasons.push({ id, message });
  }
  for (const id of new Set(ids)) {
    await new Promise(setImmediate);
    try {
      const { recording, parts, folders, leftOut } = planExport(library, id, options);
      if (leftOut) leaveOut(id, leftOut);
      if (parts.length === 0) continue;
      const frames = parts.reduce((sum, part) => sum + spanLength(part), 0);
      preview.recordings++;
      preview.files += parts.length;
      preview.bytes += frames * frameBytes({ ...recording, sampleFormat: sampleFormatOf(library, id) });
      if (preview.names.length >= MOST_SHOWN) continue;
      const path = [...above, ...(await destination.claim(folders))];
      preview.names.push(
        ...parts.map(({ name, approved }) => ({ path: [...path, name].join("/"), approved })),
      );
    } catch (error) {
      if (!(error instanceof RunoutError)) throw error;
      leaveOut(id, error.message);
    }
  }
  return { ...preview, names: preview.names.slice(0, MOST_SHOWN) };
}
