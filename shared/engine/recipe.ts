/** A recipe and a master determine a restoration: the method, its settings, and what it learned. */
import type { AudioSource } from "../contract/audio.ts";
import type { Settings } from "../contract/parameters.ts";
import type { TemplateSet } from "../contract/template-set.ts";
import { DEFAULT_METHOD, findMethod } from "./methods/index.ts";
import { resolveSettings } from "./basics/settings.ts";
import { finiteSamples } from "./basics/samples.ts";

/** Plain JSON, so that it can be stored and sent to workers. */
export interface Recipe {
  method: string;
  /** Of the method's repair. */
  revision: number;
  settings: Settings;
  study: unknown;
}

export interface RecipeRequest {
  method?: string;
  settings?: Record<string, unknown>;
  templates?: TemplateSet;
}

export interface PreparedRecipe {
  recipe: Recipe;
  warnings: string[];
}

/** Checks the request. Only a method that has no study can repair with this. */
export function unstudiedRecipe(request: RecipeRequest): Recipe {
  const method = findMethod(request.method ?? DEFAULT_METHOD);
  const settings = resolveSettings(method, request.settings);
  return { method: method.name, revision: method.revision, settings, study: null };
}

/** Checks the request, and lets the method study the recording. */
export async function prepareRecipe(source: AudioSource, request: RecipeRequest): Promise<PreparedRecipe> {
  const recipe = unstudiedRecipe(request);
  const [method, { settings }] = [findMethod(recipe.method), recipe];
  const warnings: string[] = [];
  if (request.templates && !method.usesTemplates) warnings.push(`${method.name} makes no use of templates.`);
  const study = await method.study?.learn({
    recording: {
      info: source.info,
      read: async (...span) => {
        const channels = await source.read(...span);
        return source.info.sampleFormat.kind === "int" ? channels : channels.map(finiteSamples);
      },
    },
    settings,
    templates: request.templates,
    warn: (message) => warnings.push(message),
  });
  return {
    recipe: { ...recipe, study: study ?? null },
    warnings,
  };
}
