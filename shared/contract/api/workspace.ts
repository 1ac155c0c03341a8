/** The open library, the person using it, and the machine's folders. */
import * as z from "zod";
import type { MethodDescription } from "../parameters.ts";
import { name, path } from "./fields.ts";
import { route } from "./route.ts";

export interface LibraryLocation {
  folder: string;
  name: string;
}

export interface WorkspaceState {
  version: string;
  /** Recorded in the history, and offered as the reviewer's name. */
  person: string;
  library: LibraryLocation;
  /** Newest first, the open one included. */
  recent: (LibraryLocation & { exists: boolean })[];
  /** Why the library last used could not be opened, when another stands in for it. */
  notice: string | null;
  /** The folder of that library, if it is damaged. Its backups are listed, and are restored into it. */
  damaged: string | null;
  /** The interface's own settings, such as its theme. */
  remembered: Record<string, string>;
}

/** All but the first are automatic: made before a backup is restored, and before an upgrade from that format. */
export type BackupReason = "requested" | "replaced" | `format-${number}`;

export interface Backup {
  path: string;
  createdAt: string;
  bytes: number;
  reason: BackupReason;
}

export interface RestorePreview {
  /** `name` is its library's, which a backup of format 1 may not know. */
  backup: Backup & { name: string | null; recordings: number };
  /** The one that it would replace. `recordings` is null if that is damaged or absent. */
  library: LibraryLocation & { recordings: number | null };
  /** Whether the backup is of that library. */
  origin: "same" | "other" | "unknown";
  /** It is another library's, and this one holds work. */
  needsForce: boolean;
}

export interface FolderEntry {
  name: string;
  path: string;
  kind: "folder" | "library" | "audio" | "file";
  /** 0 for a folder. */
  bytes: number;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  separator: string;
  isLibrary: boolean;
  /** Folders first, in name order, without hidden entries. */
  entries: FolderEntry[];
  /** How many entries were left out of a huge folder. */
  omitted: number;
  /** Home, music, drives. */
  places: { name: string; path: string }[];
}

export const workspaceRoutes = {
  getWorkspace: route("GET", "/workspace").json<WorkspaceState>(),
  /** A browser keeps the name itself, and sends it from then on. For any other caller, the machine remembers it. */
  setPerson: route("PUT", "/workspace/person", { name }).json<WorkspaceState>(),
  remember: route("PUT", "/workspace/remembered", {
    name: z.string().regex(/^[a-z][\w.-]{0,63}$/),
    value: z.string().max(32_768),
  }).json<WorkspaceState>(),
  /** Makes the folder if need be, and switches to it. */
  createLibrary: route("POST", "/workspace/create", {
    folder: path,
    name: name.optional(),
  }).json<WorkspaceState>(),
  openLibrary: route("POST", "/workspace/open", { folder: path }).json<WorkspaceState>(),
  /** Takes it off the recent list, and touches no file. */
  forgetLibrary: route("POST", "/workspace/forget", { folder: path }).json<WorkspaceState>(),
  renameLibrary: route("PATCH", "/library", { name }).json<WorkspaceState>(),
  /** Those in the library's own `backups` folder, newest first. */
  listBackups: route("GET", "/library/backups").json<Backup[]>(),
  backUpLibrary: route("POST", "/library/backups", { folder: path.optional() }).json<Backup>(),
  previewRestore: route("GET", "/library/restore-backup", { path }).json<RestorePreview>(),
  /** Backs up the present state first. */
  restoreBackup: route("POST", "/library/restore-backup", {
    path,
    force: z.boolean().default(false),
  }).json<WorkspaceState>(),
  /** With no path, the home folder. */
  listFolder: route("GET", "/folders", { path: path.optional() }).json<FolderListing>(),
  listMethods: route("GET", "/methods").json<{ defaultMethod: string; methods: MethodDescription[] }>(),
};
