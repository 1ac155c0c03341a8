/** What an export would hold, without writing anything. */
import type { ExportOptions, ExportPreview } from "../../shared/contract/api/delivery.ts";
import type { Track } from "../../shared/contract/api/review.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { keptOfSide, pieceOf } from "../../shared/engine/finish/pieces.ts";
import { activeFinish, speedOf } from "../../shared/engine/finish/settings.ts";
import { RunoutError } from "../../shared/errors.ts";
import { parseNamePattern } from "../../shared/formats/name-pattern.ts";
import { mp3BitRate } from "../audio/mp3/mp3-format.ts";
import { frameBytes } from "../audio/pcm.ts";
import type { Library } from "../library/library.ts";
import { bagName, placeBag, refuseInsideBag } from "./bag.ts";
import { audioName, channelsOf, type Copy } from "./copies/copies.ts";
import { Destination } from "./destination.ts";
import { describeTrimmedAway, type Plan, planExport } from "./plan.ts";
import { checkFolder } from "../files/check-folder.ts";
import { keptFinishOf, sampleFormatOf } from "../library/exports.ts";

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

interface ForeseenFile {
  name: string;
  approved: boolean;
  bytes: number;
}

/** It reads no audio, so it cannot know what `trim=auto` will take off. */
function foreseenFiles(
  library: Library,
  { recording, parts, copies }: Plan,
): { files: ForeseenFile[]; emptied: Track[] } {
  const finish = activeFinish(keptFinishOf(library, recording.id));
  const sampleFormat = sampleFormatOf(library, recording.id);
  const kept = keptOfSide(finish.settings, recording);
  const framesOf = (track: Track, copy: Copy): number =>
    copy.hasFinish ? spanLength(pieceOf(finish, track, kept)) / speedOf(finish.settings) : spanLength(track);
  function bytesASecond(copy: Copy): number {
    const format = { sampleRate: copy.rate, channels: channelsOf(copy, recording, finish), sampleFormat };
    if (copy.format === "mp3") return (1000 * mp3BitRate(format)) / 8;
    return copy.rate * (copy.bits ? (format.channels * copy.bits) / 8 : frameBytes(format));
  }
  const files = parts.flatMap(({ stem, approved, tracks }) =>
    copies.flatMap((copy) => {
      const frames = tracks.reduce((sum, track) => sum + framesOf(track, copy), 0);
      const bytes = Math.round((frames * bytesASecond(copy)) / recording.sampleRate);
      return frames > 0 ? { name: audioName(stem, copy), approved, bytes } : [];
    }),
  );
  const tracks = parts.flatMap((part) => part.tracks);
  return { files, emptied: tracks.filter((track) => copies.some((copy) => framesOf(track, copy) === 0)) };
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
      const plan = planExport(library, id, options);
      const { files, emptied } = foreseenFiles(library, plan);
      const reasons = [plan.leftOut, describeTrimmedAway(plan, emptied)].filter(Boolean);
      if (reasons.length > 0) leaveOut(id, reasons.join(" "));
      if (files.length === 0) continue;
      preview.recordings++;
      preview.files += files.length;
      preview.bytes += files.reduce((sum, { bytes }) => sum + bytes, 0);
      if (preview.names.length >= MOST_SHOWN) continue;
      const path = [...above, ...(await destination.claim(plan.folders))];
      preview.names.push(
        ...files.map(({ name, approved }) => ({ path: [...path, name].join("/"), approved })),
      );
    } catch (error) {
      if (!(error instanceof RunoutError)) throw error;
      leaveOut(id, error.message);
    }
  }
  return { ...preview, names: preview.names.slice(0, MOST_SHOWN) };
}
