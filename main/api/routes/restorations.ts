import type { restorationRoutes } from "../../../shared/contract/api/restorations.ts";
import { getAlarm, listAlarms, packAlarms } from "../../library/restorations/alarms.ts";
import { editRecording, stepEdits } from "../../library/edits/edits.ts";
import { rehearseEdit } from "../../library/edits/rehearsal.ts";
import { getRestoration, listRestorations, makeCurrent } from "../../library/restorations/restorations.ts";
import type { Handlers } from "../handlers.ts";

export const restorationHandlers: Handlers<typeof restorationRoutes> = {
  listRestorations: ({ id }, { library }) => listRestorations(library, id),
  getRestoration: ({ id }, { library }) => getRestoration(library, id),
  makeCurrent: ({ id }, { library }) => makeCurrent(library, id),
  getPackedAlarms({ id }, { library }) {
    // Whoever draws the alarms may soon edit one, so the thread for that gets ready now.
    void rehearseEdit(library, id);
    return packAlarms(library, id);
  },
  listAlarms: ({ id, ...query }, { library }) => listAlarms(library, id, query),
  getAlarm: ({ id }, { library }) => getAlarm(library, id),
  editRecording: ({ id, edits }, { library }) => editRecording(library, id, edits),
  undoEdit: ({ id }, { library }) => stepEdits(library, id, "undo"),
  redoEdit: ({ id }, { library }) => stepEdits(library, id, "redo"),
};
