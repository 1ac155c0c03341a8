import type { upkeepRoutes } from "../../../shared/contract/api/upkeep.ts";
import { compactLibrary } from "../../library/upkeep/compact.ts";
import { deleteVersion, deleteVersions } from "../../library/upkeep/delete-versions.ts";
import { rebuildRepairs } from "../../library/upkeep/rebuild.ts";
import type { Handlers } from "../handlers.ts";

export const upkeepHandlers: Handlers<typeof upkeepRoutes> = {
  rebuildRepairs: ({ id }, { library, signal }) => rebuildRepairs(library, id, signal),
  deleteRestoration: ({ id }, { library }) => deleteVersion(library, id),
  deleteVersions: (request, { library }) => deleteVersions(library, request),
  compactLibrary: (_, { library }) => compactLibrary(library),
};
