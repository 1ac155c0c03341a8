/** The peaks of a library's recordings. The few that were last looked at stay in memory. */
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { renditionOf, withMaster } from "../library/audio.ts";
import type { Library } from "../library/library.ts";
import { requireMaster } from "../library/masters/masters.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { tileOfPyramids, tileOfSamples } from "./peak-tile.ts";
import { BASE_LEVEL, type Pyramid } from "../../shared/engine/dsp/peak-pyramid.ts";
import { type Repairs, SidePeaks } from "./side-peaks.ts";
import { UNPATCHED } from "../../shared/rendition/rendition.ts";
import { hasMaster } from "../library/masters/checksums.ts";

const MOST_IN_MEMORY = 3;

export interface Subject {
  id: number;
  restorationId?: number;
}

/** By the master's checksum. */
const sidesOf = new WeakMap<Library, Map<string, SidePeaks>>();

export const folderOf = (library: Library): string => join(library.cacheFolder, "peaks");

function sidesIn(library: Library): Map<string, SidePeaks> {
  const known = sidesOf.get(library);
  if (known) return known;
  const sides = new Map<string, SidePeaks>();
  sidesOf.set(library, sides);
  library.events.listen((event) => {
    if (!library.isOpen) sides.clear();
    if (event.type !== "edited") return;
    for (const side of sides.values()) side.noteEdit(event.restorationId, event.revision, event.spans);
  });
  return sides;
}

function repairsOf(library: Library, { id: recordingId, restorationId: id }: Subject): Repairs | undefined {
  const rendition = id && renditionOf(library, recordingId, id);
  if (!rendition) return undefined;
  const { createdAt, revision, alarms, repairedSamples } = rendition.restoration;
  const stamp = [id, createdAt, revision, alarms, repairedSamples].join(" ");
  return { id, revision, stamp, layersIn: (span) => rendition.patchLayersIn(span) };
}

/** Its `progress` is below 1 while they are still being measured. */
export async function peaksOf(library: Library, subject: Subject): Promise<SidePeaks> {
  const { path } = await requireMaster(library, subject.id);
  const { sha256, channels, frames } = getRecording(library, subject.id);
  const master = { path, sha256, channels, frames };
  const sides = sidesIn(library);
  const side =
    sides.get(sha256) ??
    new SidePeaks(master, {
      folder: folderOf(library),
      inWorker: (task) => library.workers("requests").run("peaks", task),
    });
  sides.delete(sha256);
  sides.set(sha256, side);
  for (const oldest of [...sides.keys()].slice(0, -MOST_IN_MEMORY)) sides.delete(oldest);
  await side.update(master, repairsOf(library, subject));
  return side;
}

export async function pyramidsOf(
  library: Library,
  subject: Subject,
): Promise<{ original: Pyramid[]; restored: Pyramid[]; progress: number }> {
  const { original, restored, progress } = await peaksOf(library, subject);
  return { original, restored: subject.restorationId && restored ? restored : original, progress };
}

export async function peakTile(
  library: Library,
  subject: Subject,
  level: number,
  index: number,
): Promise<Float32Array<ArrayBuffer>> {
  if (level < BASE_LEVEL) {
    const { id, restorationId } = subject;
    return withMaster(library, id, (master) =>
      tileOfSamples(
        master,
        (restorationId && renditionOf(library, id, restorationId)) || UNPATCHED,
        level,
        index,
      ),
    );
  }
  const { original, restored } = await pyramidsOf(library, subject);
  return tileOfPyramids(original.slice(0, -1), restored.slice(0, -1), level, index);
}

/** Deletes the peaks and pictures of masters that are no longer in the library. */
export async function sweepPeaks(library: Library): Promise<void> {
  const isGone = (sha256: string): boolean => !hasMaster(library, sha256);
  const sides = sidesIn(library);
  for (const sha256 of [...sides.keys()].filter(isGone)) {
    sides.get(sha256)?.close();
    sides.delete(sha256);
  }
  const names = await readdir(folderOf(library)).catch(() => []);
  for (const name of names.filter((each) => /\.(peaks|tile)$/.test(each) && isGone(each.split(".")[0])))
    await rm(join(folderOf(library), name)).catch(() => undefined);
}
