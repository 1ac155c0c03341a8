/** Every route of the API, by name. */
import { audioRoutes } from "./audio.ts";
import { catalogueRoutes } from "./catalogue.ts";
import { deliveryRoutes } from "./delivery.ts";
import { eventRoutes } from "./events.ts";
import { finishRoutes } from "./finish.ts";
import { listeningRoutes } from "./listening.ts";
import { previewRoutes } from "./preview.ts";
import { queueRoutes } from "./queue.ts";
import { recordingRoutes } from "./recordings.ts";
import { requestRoutes } from "./requests.ts";
import { restorationRoutes } from "./restorations.ts";
import { reviewRoutes } from "./review.ts";
import { spotRoutes } from "./spots.ts";
import { templateSetRoutes } from "./template-sets.ts";
import { upkeepRoutes } from "./upkeep.ts";
import { workshopRoutes } from "./workshop.ts";
import { workspaceRoutes } from "./workspace.ts";

export const routes = {
  ...workspaceRoutes,
  ...catalogueRoutes,
  ...recordingRoutes,
  ...templateSetRoutes,
  ...workshopRoutes,
  ...listeningRoutes,
  ...previewRoutes,
  ...queueRoutes,
  ...restorationRoutes,
  ...finishRoutes,
  ...upkeepRoutes,
  ...reviewRoutes,
  ...spotRoutes,
  ...audioRoutes,
  ...deliveryRoutes,
  ...eventRoutes,
  ...requestRoutes,
};

export type Routes = typeof routes;
