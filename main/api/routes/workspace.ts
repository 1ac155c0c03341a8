import type { workspaceRoutes } from "../../../shared/contract/api/workspace.ts";
import { DEFAULT_METHOD, methods } from "../../../shared/engine/methods/index.ts";
import { backUpLibrary } from "../../library/back-up-library.ts";
import { listFolder } from "../../library/workspace/list-folder.ts";
import type { Handlers } from "../handlers.ts";

export const workspaceHandlers: Handlers<typeof workspaceRoutes> = {
  getWorkspace: (_, { workspace }) => workspace.state,
  setPerson: ({ name }, { workspace }) => workspace.setPerson(name),
  remember: ({ name, value }, { workspace }) => workspace.remember(name, value),
  createLibrary: ({ folder, name }, { workspace }) => workspace.switchTo(folder, { name }),
  openLibrary: ({ folder }, { workspace }) => workspace.switchTo(folder),
  forgetLibrary: ({ folder }, { workspace }) => workspace.forget(folder),
  renameLibrary: ({ name }, { workspace }) => workspace.rename(name),
  listBackups: (_, { workspace }) => workspace.listBackups(),
  backUpLibrary: ({ folder }, { library }) => backUpLibrary(library, folder),
  previewRestore: ({ path }, { workspace }) => workspace.previewRestore(path),
  restoreBackup: ({ path, force }, { workspace }) => workspace.restoreBackup(path, force),
  listFolder: ({ path }) => listFolder(path),
  listMethods: () => ({
    defaultMethod: DEFAULT_METHOD,
    methods: methods.map(({ name, title, summary, usesTemplates, parameters }) => ({
      name,
      title,
      summary,
      usesTemplates,
      parameters,
    })),
  }),
};
