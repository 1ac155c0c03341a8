/** Everything that can be done to an open template set. */
import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
import type { Template } from "../../shared/contract/template-set.ts";
import { api } from "../api/client.ts";
import { historyActions } from "../editor/playback/listening-actions.ts";
import { defineActions, type Handler, useActions } from "../frame/actions.svelte.ts";
import LearnDialog from "../templates/LearnDialog.svelte";
import { exportSet } from "../templates/set-files.ts";
import { confirm } from "../ui/dialogs/confirm.svelte.ts";
import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../ui/format.ts";
import NameDialog from "../ui/dialogs/NameDialog.svelte";
import type { OpenSet } from "./open-set/open-set.svelte.ts";
import { tailHandlers } from "./tails/tail-handlers.ts";
import SaveDialog from "./versions/SaveDialog.svelte";
import TrialDialog from "./trial/TrialDialog.svelte";
import TrimDialog from "./gallery/TrimDialog.svelte";
import VersionsDialog from "./versions/VersionsDialog.svelte";

const CLICKS_IN_A_ROW = 12;

export const templateActions = defineActions("Templates", {
  hear: { label: "Hear the template or tail", keys: ["Space"] },
  hearMembers: { label: "Hear its clicks in a row", keys: ["Shift+Space"] },
  hearClick: { label: "Hear the chosen click", keys: ["c"] },
  rename: { label: "Rename…", keys: ["r", "F2"] },
  trim: { label: "Trim…", keys: ["t"] },
  toggle: { label: "Disable or enable", keys: ["d"] },
  merge: { label: "Merge", keys: ["m"] },
  split: { label: "Split in two", keys: ["s"] },
  dissolve: { label: "Dissolve, and keep its clicks", keys: ["Shift+Delete"] },
  removeClick: { label: "Remove the chosen click or tail from the set", keys: ["Delete", "Backspace"] },
});

export const setActions = defineActions("Template set", {
  save: { label: "Save as the next version…", keys: ["$mod+s"] },
  extend: { label: "Add clicks from more recordings…", keys: ["a"] },
  trial: { label: "Test this set…", keys: ["Shift+t"] },
  versions: { label: "Show the versions…", keys: ["v"] },
  exportSet: { label: "Export this set…", keys: ["e"] },
  discard: { label: "Discard the unsaved edits…" },
});

export function useWorkshopActions(open: OpenSet, entry: () => TemplateSetEntry): void {
  const play = (clicks: number[][]): void => open.player.play(clicks, open.set.sampleRate);
  const onCurrent = (work: (template: Template) => unknown, leastMembers = 0): Handler => ({
    run: () => open.current && work(open.current),
    enabled: () => (open.current?.members.length ?? -1) >= leastMembers,
  });
  const onChosen = (
    least: number,
    actionOf: (chosen: Template[]) => "enable" | "disable" | "merge" | "dissolve",
  ): Handler => ({
    run() {
      const atPress = open.selection.chosen;
      return open.editInTurn(() => {
        const chosen = open.set.templates.filter(({ id }) => atPress.has(id));
        if (chosen.length < least) return undefined;
        const action = actionOf(chosen);
        const label = `${action[0].toUpperCase()}${action.slice(1)} ${counted(chosen.length, "template")}`;
        return { label, edit: { action, ids: chosen.map(({ id }) => id) } };
      });
    },
    enabled: () => open.chosen.length >= least,
  });
  const onClick = (work: (click: { id: number; samples: number[] }) => unknown): Handler => ({
    run: () => open.currentClick && work(open.currentClick),
    enabled: () => open.currentClick !== undefined,
  });

  useActions(historyActions, {
    undo: { run: () => open.move("undo"), enabled: () => open.state.undo !== null || open.pending > 0 },
    redo: { run: () => open.move("redo"), enabled: () => open.state.redo !== null || open.pending > 0 },
  });
  useActions(templateActions, {
    hear: onCurrent(({ samples }) => play([samples])),
    hearMembers: {
      run: () =>
        play(
          open
            .membersOf(open.current)
            .slice(0, CLICKS_IN_A_ROW)
            .map(({ samples }) => samples),
        ),
      enabled: () => !open.currentTail && open.membersOf(open.current).length > 0,
    },
    hearClick: onClick(({ samples }) => play([samples])),
    rename: onCurrent(({ id, name }) =>
      openDialog(NameDialog, {
        title: "Rename the template",
        submit: "Rename",
        name,
        onsubmit: (name: string) => open.edit("Rename a template", { action: "rename", id, name }),
      }),
    ),
    trim: onCurrent((template) => openDialog(TrimDialog, { open, template })),
    toggle: onChosen(1, (chosen) => (chosen.some(({ enabled }) => enabled) ? "disable" : "enable")),
    merge: onChosen(2, () => "merge"),
    dissolve: onChosen(1, () => "dissolve"),
    split: onCurrent(({ id }) => open.edit("Split a template", { action: "split", id }), 2),
    removeClick: onClick(({ id }) =>
      open.editInTurn(() =>
        open.clicks.has(id)
          ? { label: "Remove a click", edit: { action: "removeClick", click: id } }
          : undefined,
      ),
    ),
  });
  useActions(templateActions, tailHandlers(open));

  async function discard(): Promise<void> {
    const message = `The set goes back to version ${entry().versions[0].version}. This cannot be undone.`;
    if (await confirm({ title: "Discard the unsaved edits?", message, submit: "Discard" })) {
      await open.inTurn(() => api.discardDraft({ id: open.id }));
    }
  }

  const enabled = (): boolean => open.hasEdits;
  useActions(setActions, {
    save: { run: () => openDialog(SaveDialog, { open, entry: entry() }), enabled },
    discard: { run: discard, enabled },
    extend: () => open.synchronise().then(() => openDialog(LearnDialog, { into: entry() })),
    trial: () => openDialog(TrialDialog, { open }),
    versions: () => openDialog(VersionsDialog, { open, entry: entry() }),
    exportSet: () => open.synchronise().then(() => exportSet(entry())),
  });
}
