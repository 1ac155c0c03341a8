/** What the gallery's actions do while a tail is the chosen card. */
import type { Tail } from "../../../shared/contract/template-set.ts";
import type { Handler } from "../../frame/actions.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import NameDialog from "../../ui/dialogs/NameDialog.svelte";
import { counted } from "../../ui/format.ts";
import { keyOfTail, type OpenSet } from "../open-set/open-set.svelte.ts";
import TrimTailDialog from "./TrimTailDialog.svelte";

export function tailHandlers(
  open: OpenSet,
): Record<"hear" | "rename" | "trim" | "toggle" | "removeClick", Handler> {
  const onCurrent = (work: (tail: Tail) => unknown): Handler => ({
    run: () => open.currentTail && work(open.currentTail),
    enabled: () => open.currentTail !== undefined,
  });
  const onChosen = (actionOf: (chosen: Tail[]) => "enable" | "disable" | "remove"): Handler =>
    onCurrent((current) => {
      const { chosen: atPress } = open.selection;
      const keys = atPress.has(keyOfTail(current)) ? atPress : new Set([keyOfTail(current)]);
      return open.editInTurn(() => {
        const chosen = open.tails.filter((tail) => keys.has(keyOfTail(tail)));
        if (chosen.length === 0) return undefined;
        const action = actionOf(chosen);
        const label = `${action[0].toUpperCase()}${action.slice(1)} ${counted(chosen.length, "tail")}`;
        return { label, ofTails: { action, ids: chosen.map(({ id }) => id) } };
      });
    });
  return {
    hear: onCurrent((tail) => open.player.playTail(tail)),
    rename: onCurrent(({ id, name }) =>
      openDialog(NameDialog, {
        title: "Rename the tail",
        submit: "Rename",
        name,
        onsubmit: (name: string) =>
          open.editInTurn(() => ({ label: "Rename a tail", ofTails: { action: "rename", id, name } })),
      }),
    ),
    trim: onCurrent((tail) => openDialog(TrimTailDialog, { open, tail })),
    toggle: onChosen((chosen) => (chosen.some(({ enabled }) => enabled) ? "disable" : "enable")),
    removeClick: onChosen(() => "remove"),
  };
}
