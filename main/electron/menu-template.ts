/** The native menus, made from the page's own actions so that the two cannot differ. */
import type { MenuItemConstructorOptions as Item } from "electron";
import { type DesktopCommand, MENU_GROUPS, type MenuAction } from "../../shared/contract/desktop.ts";

const SEPARATOR: Item = { type: "separator" };

/** Only for keys with Ctrl or Command: macOS would take a plain key away from text fields. */
export function acceleratorOf(keys: string[]): string | undefined {
  const binding = keys.find((each) => each.startsWith("$mod+") && !each.endsWith("++"));
  return binding
    ?.replace("$mod", "CmdOrCtrl")
    .replace(/(?:Key|Digit|Arrow)(\w+)$/, "$1")
    .replace(/\+[a-z]$/, (key) => key.toUpperCase());
}

export function menuTemplate(
  actions: MenuAction[],
  platform: NodeJS.Platform,
  send: (command: DesktopCommand) => void,
): Item[] {
  const isMac = platform === "darwin";
  // The page hears keys itself, so accelerators are only shown.
  const item = (label: string, keys: string[], command: DesktopCommand, enabled = true): Item => ({
    label: label.replaceAll("&", "&&"),
    accelerator: acceleratorOf(keys),
    registerAccelerator: false,
    enabled,
    click: () => send(command),
  });
  const itemsOf = (group: string): Item[] =>
    actions
      .filter((action) => action.group === group)
      .map(({ name, label, keys, enabled }) => item(label, keys, { type: "action", name, group }, enabled));
  const editing = (name: string, label: string, key: string): Item =>
    item(label, [`$mod+${key}`], { type: "action", name });
  const fixed: string[] = Object.values(MENU_GROUPS);
  const otherGroups = [...new Set(actions.map(({ group }) => group))].filter(
    (group) => !fixed.includes(group),
  );

  const menus: Item[] = [
    { label: "File", submenu: [...itemsOf(MENU_GROUPS.file), SEPARATOR, { role: isMac ? "close" : "quit" }] },
    {
      label: "Edit",
      submenu: [
        editing("undo", "Undo", "z"),
        editing("redo", "Redo", "Shift+z"),
        SEPARATOR,
        { role: "cut" },
        { role: "copy" },
        { role: "paste" },
        editing("selectAll", "Select all", "a"),
      ],
    },
    {
      label: "View",
      submenu: [
        ...itemsOf(MENU_GROUPS.view),
        SEPARATOR,
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
      ],
    },
    ...[MENU_GROUPS.go, ...otherGroups].map((group) => ({ label: group, submenu: itemsOf(group) })),
    ...(isMac ? [{ role: "windowMenu" } as const] : []),
    { role: "help", submenu: [...itemsOf(MENU_GROUPS.help), ...(isMac ? [] : [{ role: "about" } as const])] },
  ];
  return isMac ? [{ role: "appMenu" }, ...menus] : menus;
}
