import type { workshopRoutes } from "../../../shared/contract/api/workshop.ts";
import {
  changeDraft,
  discardDraft,
  getDraft,
  saveDraft,
  stepDraft,
} from "../../library/templates/template-drafts.ts";
import {
  extendFromRecordings,
  findGrooves,
  fitTemplateSets,
  makeTemplateOfAlarm,
  tryDraft,
} from "../../library/templates/workshop.ts";
import type { Handlers } from "../handlers.ts";

export const workshopHandlers: Handlers<typeof workshopRoutes> = {
  findGrooves: ({ id }, { library, signal }) => findGrooves(library, id, signal),
  fitTemplateSets: ({ id }, { library, signal }) => fitTemplateSets(library, id, signal),
  getDraft: ({ id }, { library }) => getDraft(library, id),
  changeDraft: (request, { library }) => changeDraft(library, request),
  undoDraft: ({ id, confirmedStep }, { library }) => stepDraft(library, id, "undo", confirmedStep),
  redoDraft: ({ id, confirmedStep }, { library }) => stepDraft(library, id, "redo", confirmedStep),
  discardDraft({ id }, { library }) {
    discardDraft(library, id);
    return getDraft(library, id);
  },
  saveDraft: ({ id, note }, { library }) => saveDraft(library, id, note),
  extendTemplateSet: ({ id, recordings }, { library, signal }) =>
    extendFromRecordings(library, id, recordings, signal),
  makeTemplateOfAlarm: (request, { library, signal }) => makeTemplateOfAlarm(library, request, signal),
  tryTemplateSet: (request, { library, signal }) => tryDraft(library, request, signal),
};
