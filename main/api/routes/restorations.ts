import type { restorationRoutes } from "../../../shared/contract/api/restorations.ts";
import { getAlarm, listAlarms, listCracks, packAlarms } from "../../library/restorations/alarms.ts";
import { editRecording } from "../../library/edits/edits.ts";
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
  listCracks: ({ id }, { library }) => listCracks(library, id),
  getAlarm: ({ id }, { library }) => getAlarm(library, id),
  editRecording: ({ id, edits }, { library, signal }) => editRecording(library, id, edits, signal),
  getNextSteps: ({ id }, { library }) => getNextSteps(library, id),
  undoEdit: ({ id }, { library }) => stepEdits(library, id, "undo"),
  redoEdit: ({ id }, { library }) => stepEdits(library, id, "redo"),
};
