/** Answers the preload. Each message is checked for its sender and its shape. */
import { type BrowserWindow, dialog, Menu, nativeTheme, shell } from "electron";
import * as z from "zod";
import { path } from "../../shared/contract/api/fields.ts";
import {
  type DesktopChannel,
  type DesktopCommand,
  type MenuAction,
  menuActionsSchema,
  type PathRequest,
  pathRequestSchema,
  themeChoiceSchema,
} from "../../shared/contract/desktop.ts";
import { openOptionsOf, saveOptionsOf } from "./dialog-options.ts";
import type { Mailbox } from "./mailbox.ts";
import { menuTemplate } from "./menu-template.ts";
import { isOwnUrl } from "./origin.ts";

async function choosePaths(window: BrowserWindow, request: PathRequest): Promise<string[]> {
  if (request.kind !== "save")
    return (await dialog.showOpenDialog(window, openOptionsOf(request, process.platform))).filePaths;
  const { canceled, filePath } = await dialog.showSaveDialog(window, saveOptionsOf(request));
  return canceled ? [] : [filePath];
}

export function connectBridge(window: BrowserWindow, commands: Mailbox<DesktopCommand>): void {
  const { webContents } = window;

  function answer<Argument>(
    channel: DesktopChannel,
    schema: z.ZodType<Argument>,
    work: (argument: Argument) => unknown,
  ): void {
    webContents.ipc.handle(channel, ({ senderFrame }, argument: unknown) => {
      if (senderFrame?.parent !== null || !isOwnUrl(senderFrame.url))
        throw new Error("This frame may not ask that.");
      return work(schema.parse(argument));
    });
  }

  function showMenus(actions: MenuAction[]): void {
    Menu.setApplicationMenu(
      Menu.buildFromTemplate(menuTemplate(actions, process.platform, (command) => commands.post(command))),
    );
  }

  showMenus([]);
  answer("choosePaths", pathRequestSchema, (request) => choosePaths(window, request));
  answer("showInFolder", path, (file) => shell.showItemInFolder(file));
  answer("setTheme", themeChoiceSchema, (choice) => void (nativeTheme.themeSource = choice));
  answer("setMenuActions", menuActionsSchema, showMenus);
  answer("listening", z.unknown(), () =>
    commands.listen((command) => webContents.send("command" satisfies DesktopChannel, command)),
  );
  webContents.on("did-navigate", () => commands.hold());
  window.on("closed", () => commands.hold());
  webContents.on("context-menu", (_event, { isEditable, selectionText }) => {
    const roles = isEditable ? (["cut", "copy", "paste", "selectAll"] as const) : (["copy"] as const);
    if (isEditable || selectionText)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}
