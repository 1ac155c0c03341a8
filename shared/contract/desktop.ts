/** What Electron's preload adds to the page, as `window.desktop`: only what a page cannot do. */
import * as z from "zod";
import { line, path } from "./api/fields.ts";

export const pathRequestSchema = z.object({
  /** "files" allows several; "save" names a file that may not exist yet. */
  kind: z.enum(["file", "files", "folder", "save"]),
  title: line,
  /** The label of the button that accepts. */
  submit: line,
  /** Without dots. The person can still ask to see every file. */
  filter: z.object({ name: line, extensions: z.array(line) }).optional(),
  /** The folder to start in, and for "save" the name to propose. */
  folder: path.optional(),
  fileName: line.optional(),
});
export type PathRequest = z.infer<typeof pathRequestSchema>;

export const themeChoiceSchema = z.enum(["system", "dark", "light"]);
export type ThemeChoice = z.infer<typeof themeChoiceSchema>;

/** The page's actions, from which the native menus are made. */
export const menuActionsSchema = z.array(
  z.object({ name: line, group: line, label: line, keys: z.array(line), enabled: z.boolean() }),
);
export type MenuAction = z.infer<typeof menuActionsSchema>[number];

/** The groups that have a fixed place in the menu bar. Any other becomes a menu of its own. */
export const MENU_GROUPS = { file: "Library", view: "View", go: "Go to", help: "Help" } as const;

export type DesktopCommand =
  | { type: "action"; name: string; group?: string }
  /** Files that the system asked Runout to open. */
  | { type: "open"; paths: string[] };

export interface Desktop {
  /** Empty if the person cancels. */
  choosePaths(request: PathRequest): Promise<string[]>;
  /** Of a dropped file; empty if it is not on a disk. */
  pathOf(file: File): string;
  showInFolder(path: string): Promise<void>;
  setTheme(choice: ThemeChoice): Promise<void>;
  setMenuActions(actions: MenuAction[]): Promise<void>;
  /** Commands from before the page was listening are delivered at once. */
  onCommand(listener: (command: DesktopCommand) => void): void;
}

export type DesktopChannel = Exclude<keyof Desktop, "pathOf" | "onCommand"> | "listening" | "command";
