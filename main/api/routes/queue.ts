import type { queueRoutes } from "../../../shared/contract/api/queue.ts";
import {
  cancelJobs,
  clearFinishedJobs,
  getQueueState,
  listJobs,
  queueRestorations,
  queueVerifications,
  retryJobs,
  setPaused,
} from "../../library/queue/jobs.ts";
import { searchRecordings } from "../../library/catalogue/search.ts";
import { offerOfOrder } from "../../library/finish/presets.ts";
import type { Handlers } from "../handlers.ts";

export const queueHandlers: Handlers<typeof queueRoutes> = {
  getQueue: (_, { library }) => getQueueState(library),
  setQueuePaused({ paused }, { library }) {
    setPaused(library, paused);
    return getQueueState(library);
  },
  listJobs: (query, { library }) => listJobs(library, query),
  restoreRecordings: ({ ids, ...choice }, { library }) =>
    queueRestorations(library, ids, { ...choice, offer: offerOfOrder(library, choice) }),
  verifyRecordings: ({ ids }, { library }) => queueVerifications(library, ids ?? searchRecordings(library)),
  cancelJobs: ({ ids }, { library }) => cancelJobs(library, ids),
  retryJobs: (chosen, { library }) => retryJobs(library, chosen),
  clearFinishedJobs: (_, { library }) => clearFinishedJobs(library),
};
