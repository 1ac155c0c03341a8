import { prepareRecipe, type PreparedRecipe, type RecipeRequest } from "../../shared/engine/recipe.ts";
import { openAudio } from "../audio/open-audio.ts";

/** A method chooses which parts of a recording to study, so the worker opens the file for itself. */
export async function studyFile({
  path,
  request,
}: {
  path: string;
  request: RecipeRequest;
}): Promise<PreparedRecipe> {
  const reader = await openAudio(path);
  try {
    return await prepareRecipe(reader, request);
  } finally {
    await reader.close();
  }
}
