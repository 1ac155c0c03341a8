import type { workspaceRoutes } from "../../../shared/contract/api/workspace.ts";
import { DEFAULT_METHOD, methods } from "../../../shared/engine/methods/index.ts";
import { backupFolderOf, listBackups, writeBackup } from "../../library/database/backups.ts";
import { logHistory } from "../../library/history.ts";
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
  listBackups: (_, { library }) => listBackups(library.folder),
  async backUpLibrary({ folder }, { library }) {
    const backup = await writeBackup(
      library.store.database,
      folder ?? backupFolderOf(library.folder),
      "requested",
    );
    logHistory(library, "library.backedUp", `Backed up the library to ${backup.path}.`);
    return backup;
  },
  restoreBackup: ({ path }, { workspace }) => workspace.restoreBackup(path),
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
