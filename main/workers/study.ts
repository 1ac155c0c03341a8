import { prepareRecipe, type PreparedRecipe, type RecipeRequest } from "../../shared/engine/recipe.ts";
import { withAudioFile } from "../audio/open-audio.ts";

/** A method chooses which parts of a recording to study, so the worker opens the file for itself. */
export function studyFile({
  path,
  request,
}: {
  path: string;
  request: RecipeRequest;
}): Promise<PreparedRecipe> {
  return withAudioFile(path, (reader) => prepareRecipe(reader, request));
}
