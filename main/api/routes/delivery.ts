import type { CatalogueRow, deliveryRoutes } from "../../../shared/contract/api/delivery.ts";
import { importCatalogue, previewCatalogue } from "../../delivery/catalogue/import-catalogue.ts";
import { LARGEST_CSV_BYTES } from "../../delivery/catalogue/read-table.ts";
import { saveStatusCsv } from "../../delivery/catalogue/status-csv.ts";
import { exportRecordings } from "../../delivery/export-recordings.ts";
import { previewExport } from "../../delivery/preview.ts";
import {
  deleteExportProfile,
  listExportProfiles,
  saveExportProfile,
} from "../../library/catalogue/export-profiles.ts";
import type { Library } from "../../library/library.ts";
import { searchRecordings } from "../../library/catalogue/search.ts";
import { type Handlers, readGivenFile } from "../handlers.ts";

/** Of each kind: those that change something, those that are left out, and the others. */
const MOST_PREVIEWED_ROWS = 200;

/** Those with a warning lead, so that the cut does not hide them. */
function firstOf(rows: CatalogueRow[]): CatalogueRow[] {
  const [warned, plain] = [true, false].map((has) =>
    rows.filter(({ warnings }) => warnings.length > 0 === has),
  );
  return [...warned, ...plain].slice(0, MOST_PREVIEWED_ROWS);
}

/** Shared by the exports that are running on a library. */
const stoppers = new WeakMap<Library, AbortController>();

export const deliveryHandlers: Handlers<typeof deliveryRoutes> = {
  previewExport: (request, { library }) => previewExport(library, request),
  exportRecordings(request, { library }) {
    const stopper = stoppers.get(library) ?? new AbortController();
    stoppers.set(library, stopper);
    return exportRecordings(library, request, stopper.signal);
  },
  stopExports(_, { library }) {
    stoppers.get(library)?.abort();
    stoppers.delete(library);
  },
  listExportProfiles: (_, { library }) => listExportProfiles(library),
  createExportProfile: (profile, { library }) => saveExportProfile(library, profile),
  updateExportProfile: (profile, { library }) => saveExportProfile(library, profile),
  deleteExportProfile: ({ id }, { library }) => deleteExportProfile(library, id),
  async previewCatalogue({ file, ...choices }, { library }) {
    const preview = await previewCatalogue(library, await readGivenFile(file, LARGEST_CSV_BYTES), choices);
    const [leftOut, changing] = [true, false].map((isLeftOut) =>
      preview.rows.filter(({ problem }) => Boolean(problem) === isLeftOut),
    );
    return {
      ...preview,
      rows: [...firstOf(leftOut), ...firstOf(changing)],
      unchangedRows: firstOf(preview.unchangedRows),
    };
  },
  importCatalogue: async ({ file, ...choices }, { library }) =>
    importCatalogue(library, await readGivenFile(file, LARGEST_CSV_BYTES), choices),
  async exportStatus({ path, ids, overwrite }, { library }) {
    const chosen = ids ?? searchRecordings(library);
    await saveStatusCsv(library, chosen, path, overwrite);
    return { recordings: chosen.length };
  },
};
