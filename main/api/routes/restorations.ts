import type { restorationRoutes } from "../../../shared/contract/api/restorations.ts";
import {
  getAlarm,
  listAlarmIds,
  listAlarms,
  listCracks,
  packAlarms,
} from "../../library/restorations/alarms.ts";
import { editRecording } from "../../library/edits/edits.ts";
import { editMatchingAlarms } from "../../library/edits/matching.ts";
import { rehearseEdit } from "../../library/edits/rehearsal.ts";
import { getRestoration, listRestorations } from "../../library/restorations/restorations.ts";
import type { Handlers } from "../handlers.ts";
import { findMissingEdits, makeCurrent } from "../../library/edits/choose-version.ts";
import { getNextSteps, stepEdits } from "../../library/edits/undo.ts";

export const restorationHandlers: Handlers<typeof restorationRoutes> = {
  listRestorations: ({ id }, { library }) => listRestorations(library, id),
  getRestoration: ({ id }, { library }) => getRestoration(library, id),
  getMissingEdits: ({ id }, { library }) => findMissingEdits(library, id),
  makeCurrent: ({ id, carryEdits }, { library }) => makeCurrent(library, id, { carry: carryEdits }),
  getPackedAlarms({ id, kinds }, { library }) {
    // Whoever draws the alarms may soon edit one, so the thread for that gets ready now.
    void rehearseEdit(library, id);
    return packAlarms(library, id, { kinds });
  },
  listAlarms: ({ id, ...query }, { library }) => listAlarms(library, id, query),
  listAlarmIds: ({ id, ...filter }, { library }) => listAlarmIds(library, id, filter),
  listCracks: ({ id }, { library }) => listCracks(library, id),
  getAlarm: ({ id }, { library }) => getAlarm(library, id),
  editRecording: ({ id, edits }, { library, signal }) => editRecording(library, id, edits, signal),
  editMatchingAlarms: ({ id, ...order }, { library, signal }) =>
    editMatchingAlarms(library, id, order, signal),
  getNextSteps: ({ id }, { library }) => getNextSteps(library, id),
  undoEdit: ({ id, confirmedStep }, { library }) => stepEdits(library, id, "undo", confirmedStep),
  redoEdit: ({ id, confirmedStep }, { library }) => stepEdits(library, id, "redo", confirmedStep),
};
