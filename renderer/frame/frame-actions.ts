import { MENU_GROUPS } from "../../shared/contract/desktop.ts";
import { defineActions } from "./actions.svelte.ts";

export const helpActions = defineActions(MENU_GROUPS.help, {
  commands: { label: "Commands and shortcuts", keys: ["?", "$mod+k"] },
});

export const viewActions = defineActions(MENU_GROUPS.view, {
  queue: { label: "Show or hide the queue", keys: ["$mod+j"] },
  theme: { label: "Switch between dark and light", keys: ["$mod+Shift+l"] },
  back: { label: "Back", keys: ["$mod+["] },
});
