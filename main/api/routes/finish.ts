import type { finishRoutes } from "../../../shared/contract/api/finish.ts";
import { relearnFinish, setFinish } from "../../library/finish/changes.ts";
import { getFinishLevels } from "../../library/finish/levels.ts";
import { readFinished } from "../../library/finish/listening.ts";
import { finishRecordings } from "../../library/finish/presets.ts";
import { getFinish } from "../../library/finish/stored.ts";
import { getFinishAdvice, getFinishOutline, keepNoise } from "../../library/finish/survey.ts";
import type { Handlers } from "../handlers.ts";
import { playable } from "./audio.ts";

export const finishHandlers: Handlers<typeof finishRoutes> = {
  getFinish: ({ id }, { library }) => getFinish(library, id),
  setFinish: ({ id, ...finish }, { library }) => setFinish(library, id, finish),
  finishRecordings: ({ ids, ...choice }, { library }) => finishRecordings(library, ids, choice),
  getFinishOutline: ({ id }, { library, signal }) => getFinishOutline(library, id, signal),
  getFinishLevels: ({ id }, { library, signal }) => getFinishLevels(library, id, signal),
  getFinishAdvice: ({ id }, { library, signal }) => getFinishAdvice(library, id, signal),
  getFinishedSamples: async ({ id, ...request }, { library, signal }) =>
    playable(await readFinished(library, id, request, signal)),
  keepNoise: ({ id }, { library, signal }) => keepNoise(library, id, signal),
  relearnFinish: ({ id }, { library }) => relearnFinish(library, id),
};
