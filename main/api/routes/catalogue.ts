import type { catalogueRoutes } from "../../../shared/contract/api/catalogue.ts";
import { listCollections, saveCollection } from "../../library/catalogue/collections.ts";
import { deleteRecord } from "../../library/catalogue/named-records.ts";
import { listPresets, listShippedPresets, savePreset } from "../../library/catalogue/presets.ts";
import { listSources, saveSource } from "../../library/catalogue/sources.ts";
import { forgetNoise } from "../../library/finish/kept-noise.ts";
import type { Handlers } from "../handlers.ts";

export const catalogueHandlers: Handlers<typeof catalogueRoutes> = {
  listCollections: (_, { library }) => listCollections(library),
  createCollection: (fields, { library }) => saveCollection(library, fields),
  updateCollection: (fields, { library }) => saveCollection(library, fields),
  deleteCollection: ({ id }, { library }) => deleteRecord(library, "collection", id),
  listSources: (_, { library }) => listSources(library),
  createSource: (fields, { library }) => saveSource(library, fields),
  updateSource: (fields, { library }) => saveSource(library, fields),
  deleteSource: ({ id }, { library }) => deleteRecord(library, "source", id),
  forgetNoise: ({ id }, { library }) => forgetNoise(library, id),
  listPresets: (_, { library }) => listPresets(library),
  listShippedPresets,
  createPreset: (fields, { library }) => savePreset(library, fields),
  updatePreset: (fields, { library }) => savePreset(library, fields),
  deletePreset: ({ id }, { library }) => deleteRecord(library, "preset", id),
};
