import type { recordingRoutes } from "../../../shared/contract/api/recordings.ts";
import { sweepPeaks } from "../../pictures/library-peaks.ts";
import { addDemo, addRecordings } from "../../library/intake/add-recordings.ts";
import { inheritFromNewSource } from "../../library/finish/presets.ts";
import { writeInSlices } from "../../library/in-slices.ts";
import { queueRestorations } from "../../library/queue/jobs.ts";
import { checkMasters, listFixityChecks } from "../../library/masters/masters.ts";
import { relinkMasters } from "../../library/masters/relink.ts";
import { renewSearchIndex } from "../../library/search-index.ts";
import {
  existing,
  getRecording,
  getRecordingDetail,
  removeRecordings,
  summarise,
  updateRecordings,
} from "../../library/catalogue/recordings.ts";
import { getScan } from "../../library/catalogue/scans.ts";
import { countByFilter, searchPage, searchRecordings } from "../../library/catalogue/search.ts";
import type { Handlers } from "../handlers.ts";

export const recordingHandlers: Handlers<typeof recordingRoutes> = {
  getSummary: (_, { library }) => summarise(library),
  async listRecordings({ offset, limit, ...query }, { library }) {
    if (query.search || query.sort === "folder") await renewSearchIndex(library);
    return searchPage(library, query, offset, limit);
  },
  async listRecordingIds(query, { library }) {
    if (query.search || query.sort === "folder") await renewSearchIndex(library);
    return searchRecordings(library, query);
  },
  countRecordings: (filters, { library }) => countByFilter(library, filters),
  async getRecording({ id }, { library }) {
    await checkMasters(library, [id]);
    return getRecordingDetail(library, id);
  },
  addRecordings: ({ paths, ...grouping }, { library }) => addRecordings(library, paths, grouping),
  async addDemo(_, { library }) {
    const id = await addDemo(library);
    if (!getRecording(library, id).restorationId) await queueRestorations(library, [id], { first: true });
    return getRecording(library, id);
  },
  updateRecordings: ({ ids, changes }, { library }) =>
    writeInSlices(library, existing(library, ids), (id) => {
      const isMoved = changes.sourceId && changes.sourceId !== getRecording(library, id).sourceId;
      updateRecordings(library, [id], changes);
      if (isMoved) inheritFromNewSource(library, id);
    }),
  async removeRecordings({ ids }, { library }) {
    await writeInSlices(library, existing(library, ids), (id) => removeRecordings(library, [id]));
    await sweepPeaks(library);
  },
  relinkMasters: ({ paths, ids }, { library }) =>
    relinkMasters(library, paths, ids && existing(library, ids)),
  listFixityChecks: ({ id }, { library }) => listFixityChecks(library, id),
  getScan: ({ id }, { library }) => getScan(library, id),
};
