/** The page and the API as one Fetch-style app. It knows nothing of its host, which decides who may call it. */
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { LARGEST_REQUEST_BYTES } from "../../shared/contract/api/fields.ts";
import type { ApiFailure } from "../../shared/contract/api/route.ts";
import { messageOf, RunoutError } from "../../shared/errors.ts";
import { installedPath } from "../installation.ts";
import { AnothersStepError } from "../library/callers.ts";
import { Workspace, type WorkspaceOptions } from "../library/workspace/workspace.ts";
import { CancelledError } from "./cancellation.ts";
import { mount } from "./handlers.ts";
import { pageFile, SECURITY_HEADERS } from "./page.ts";
import { audioHandlers } from "./routes/audio.ts";
import { catalogueHandlers } from "./routes/catalogue.ts";
import { deliveryHandlers } from "./routes/delivery.ts";
import { eventHandlers } from "./routes/events.ts";
import { finishHandlers } from "./routes/finish.ts";
import { listeningHandlers } from "./routes/listening.ts";
import { previewHandlers } from "./routes/preview.ts";
import { queueHandlers } from "./routes/queue.ts";
import { recordingHandlers } from "./routes/recordings.ts";
import { restorationHandlers } from "./routes/restorations.ts";
import { reviewHandlers } from "./routes/review.ts";
import { spotHandlers } from "./routes/spots.ts";
import { templateSetHandlers } from "./routes/template-sets.ts";
import { upkeepHandlers } from "./routes/upkeep.ts";
import { workshopHandlers } from "./routes/workshop.ts";
import { workspaceHandlers } from "./routes/workspace.ts";

const handlers = {
  ...workspaceHandlers,
  ...catalogueHandlers,
  ...recordingHandlers,
  ...templateSetHandlers,
  ...workshopHandlers,
  ...listeningHandlers,
  ...previewHandlers,
  ...queueHandlers,
  ...restorationHandlers,
  ...finishHandlers,
  ...upkeepHandlers,
  ...reviewHandlers,
  ...spotHandlers,
  ...audioHandlers,
  ...deliveryHandlers,
  ...eventHandlers,
};

const STATUSES: Record<ApiFailure["kind"], number> = {
  usage: 400,
  forbidden: 403,
  missing: 404,
  conflict: 409,
  limit: 413,
  malformed: 422,
  unsupported: 422,
  /** As nginx has it. */
  cancelled: 499,
  io: 500,
  internal: 500,
};

export function failure(
  kind: ApiFailure["kind"],
  message: string,
  status: number = STATUSES[kind],
): Response {
  return Response.json({ kind, message } satisfies ApiFailure, { status });
}

function createApp(workspace: Workspace, pageFolder: string = installedPath("dist/renderer")): Hono {
  const app = new Hono();
  app.use(async (context, next) => {
    await next();
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) context.res.headers.set(name, value);
  });
  const tooLarge = `the request is larger than the limit of ${LARGEST_REQUEST_BYTES / 2 ** 20} MB.`;
  app.use(bodyLimit({ maxSize: LARGEST_REQUEST_BYTES, onError: () => failure("limit", tooLarge) }));
  mount(app, workspace, handlers);
  app.get("*", async (context) => (await pageFile(pageFolder, context.req.path)) ?? context.notFound());
  app.notFound(({ req }) => failure("missing", `there is nothing at ${req.method} ${req.path}.`));
  app.onError((error) => {
    if (error instanceof AnothersStepError) {
      const { kind, message, step } = error;
      return Response.json({ kind, message, step } satisfies ApiFailure, { status: STATUSES[kind] });
    }
    if (error instanceof RunoutError) return failure(error.kind, error.message);
    if (error instanceof CancelledError) return failure("cancelled", error.message);
    console.error(error);
    return failure("internal", `Runout met an unexpected fault: ${messageOf(error)}`);
  });
  return app;
}

/** All that a host needs. */
export interface Backend {
  fetch(request: Request): Response | Promise<Response>;
  close(): Promise<void>;
}

export async function openBackend(options?: WorkspaceOptions): Promise<Backend> {
  const workspace = await Workspace.open(options);
  const app = createApp(workspace);
  return { fetch: (request) => app.fetch(request), close: () => workspace.close() };
}
