/** Restores a passage as a job would, and stores nothing. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { TreatmentChoice } from "../../../shared/contract/api/catalogue.ts";
import { longestPreview } from "../../../shared/contract/api/preview.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { release } from "../../../shared/engine/basics/samples.ts";
import { hull, overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { applyPatches } from "../../../shared/engine/patches.ts";
import { restoreSegments, segments } from "../../../shared/engine/pipeline.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { RecordedRecipe } from "../../../shared/rendition/rendition.ts";
import { renditionOf, withMaster } from "../audio.ts";
import { chooseTreatment, exactly } from "../catalogue/presets.ts";
import { getRecording } from "../catalogue/recordings.ts";
import type { Library } from "../library.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { applyCarriedEdits, type RestoredPart } from "./unsaved-version.ts";

/** So that moving the passage does not study the whole side again. */
const lastStudied = new WeakMap<Library, { order: string; recipe: RecordedRecipe }>();

function checkPassage(passage: Span, { info }: AudioSource, path: string): void {
  if (passage.end <= passage.start || passage.end > info.frames) {
    throw new RunoutError(
      "usage",
      `${path}: frames ${passage.start} to ${passage.end} are no passage of its ${info.frames} frames.`,
    );
  }
  if (spanLength(passage) > longestPreview(info)) {
    const seconds = Math.floor(longestPreview(info) / info.sampleRate);
    throw new RunoutError(
      "limit",
      `${path}: a preview of it lasts at most ${seconds} s. Shorten the passage.`,
    );
  }
}

/** What is found depends on where the audio is cut, and a segment is repaired with its neighbours' alarms. */
function segmentsAround(passage: Span, master: AudioSource): Span {
  const grid = [...segments(master, {})];
  const isMet = (span: Span): boolean => overlaps(span, passage);
  return hull(grid.slice(Math.max(0, grid.findIndex(isMet) - 1), grid.findLastIndex(isMet) + 2));
}

export function previewRestoration(
  library: Library,
  id: number,
  passage: Span,
  choice: TreatmentChoice,
  signal: AbortSignal,
): Promise<Float64Array[]> {
  const { sourceId, sha256 } = getRecording(library, id);
  const treatment = exactly(library, chooseTreatment(library, sourceId, choice));
  const workers = library.workers("requests");

  async function study(path: string): Promise<RecordedRecipe> {
    const order = JSON.stringify([sha256, treatment]);
    const last = lastStudied.get(library);
    if (last?.order === order) return last.recipe;
    const { recipe } = await studyMaster(library, path, treatment, { workers, signal });
    lastStudied.set(library, { order, recipe });
    return recipe;
  }

  return withMaster(library, id, async (master) => {
    checkPassage(passage, master, master.path);
    const span = segmentsAround(passage, master);
    const part: RestoredPart = { recipe: await study(master.path), span, alarms: [], patches: [] };
    for await (const segment of restoreSegments(master, part.recipe, workers, { range: span, signal })) {
      part.alarms = part.alarms.concat(segment.alarms);
      part.patches = part.patches.concat(segment.patches);
      release(segment.block.channels);
    }
    const restored = await master.read(passage.start, spanLength(passage));
    applyPatches(restored, passage.start, part.patches);
    const earlier = renditionOf(library, id);
    if (earlier)
      await applyCarriedEdits(library, part, { passage, restored }, { earlier, master, workers, signal });
    signal.throwIfAborted();
    return restored;
  });
}
