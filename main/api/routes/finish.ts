import type { finishRoutes } from "../../../shared/contract/api/finish.ts";
import { relearnFinish, setFinish } from "../../library/finish/changes.ts";
import { finishRecordings } from "../../library/finish/presets.ts";
import { getFinish } from "../../library/finish/stored.ts";
import type { Handlers } from "../handlers.ts";

export const finishHandlers: Handlers<typeof finishRoutes> = {
  getFinish: ({ id }, { library }) => getFinish(library, id),
  setFinish: ({ id, ...finish }, { library }) => setFinish(library, id, finish),
  finishRecordings: ({ ids, ...choice }, { library }) => finishRecordings(library, ids, choice),
  relearnFinish: ({ id }, { library }) => relearnFinish(library, id),
};
