/** Keeps Electron's menus and theme in step with the page, and obeys its commands. */
import type { DesktopCommand } from "../../shared/contract/desktop.ts";
import { isAvailable, isDialogOpen, mountedActions, runAction } from "../frame/actions.svelte.ts";
import { isTextField } from "../frame/keys.ts";
import { theme } from "../frame/theme.svelte.ts";
import { attempt } from "../ui/toasts.svelte.ts";
import { desktop } from "./desktop.ts";

/** Call while a component initialises. Does nothing in a browser. */
export function connectDesktop(openPaths: (paths: string[]) => Promise<void>): void {
  if (!desktop) return;
  const host = desktop;

  function obey(command: DesktopCommand): void {
    if (command.type === "open") return void attempt(() => openPaths(command.paths));
    const { name, group } = command;
    // The Edit menu names no group: in a field, its commands are about the text.
    if (group === undefined && isTextField(document.activeElement)) document.execCommand(name);
    else if (!isDialogOpen())
      runAction(mountedActions().find((each) => each.name === name && each.group === group) ?? name);
  }

  // As text, so that the menus are rebuilt only when they differ.
  const menus = $derived(
    JSON.stringify(mountedActions().map((action) => ({ ...action, enabled: isAvailable(action) }))),
  );
  $effect(() => void host.setMenuActions(JSON.parse(menus)));
  $effect(() => void host.setTheme(theme.choice.value));
  host.onCommand(obey);
}
