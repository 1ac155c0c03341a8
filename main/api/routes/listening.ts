import type { listeningRoutes } from "../../../shared/contract/api/listening.ts";
import {
  candidateAudio,
  listListeningTests,
  scoreBlindTest,
  startBlindTest,
} from "../../library/review/listening-tests.ts";
import type { Handlers } from "../handlers.ts";
import { playableSamples } from "./audio.ts";

export const listeningHandlers: Handlers<typeof listeningRoutes> = {
  startBlindTest: (request, { library }) => startBlindTest(library, request),
  getBlindSamples: ({ id, candidate, start, frames }, { library }) =>
    playableSamples(library, candidateAudio(library, id, candidate), start, frames),
  scoreBlindTest: (request, { library }) => scoreBlindTest(library, request),
  listListeningTests: ({ id }, { library }) => listListeningTests(library, id),
};
