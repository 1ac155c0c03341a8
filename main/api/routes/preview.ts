import type { previewRoutes } from "../../../shared/contract/api/preview.ts";
import { previewRestoration } from "../../library/preview/preview.ts";
import { suggestPassage } from "../../library/preview/suggest-passage.ts";
import type { Handlers } from "../handlers.ts";
import { playable } from "./audio.ts";

export const previewHandlers: Handlers<typeof previewRoutes> = {
  suggestPassage: ({ id }, { library, signal }) => suggestPassage(library, id, signal),
  previewRestoration: async ({ id, start, end, ...choice }, { library, signal }) =>
    playable(await previewRestoration(library, id, { start, end }, choice, signal)),
};
