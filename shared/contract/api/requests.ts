/** Cancelling a request. Hanging up cannot do it: Electron never tells the app that a caller has gone. */
import * as z from "zod";
import { route } from "./route.ts";

/** Any request can be cancelled if it carries this header, with an id that its caller made up for it alone. */
export const REQUEST_ID_HEADER = "Runout-Request";
export const requestId = z.string().regex(/^[\w-]{1,64}$/, "use 1 to 64 letters, digits and hyphens");

export const requestRoutes = {
  /**
   * Answers once the request has ended. If `cancelled`, it fails with that kind and has changed nothing, even
   * if it has yet to arrive. If not, it had gone too far, and its own answer says what it did.
   */
  cancelRequest: route("POST", "/requests/:id/cancel", { id: requestId }).json<{ cancelled: boolean }>(),
};
