/** Undo and redo, which ask before they turn a step that somebody else made. */
import { ApiError } from "../../shared/contract/api/client.ts";
import type { StepResult } from "../../shared/contract/api/restorations.ts";
import { confirm } from "../ui/dialogs/confirm.svelte.ts";
import { api } from "./client.ts";

/** Nothing if the person declines. */
export async function askingFirst<T>(
  direction: "undo" | "redo",
  turn: (confirmedStep?: number) => Promise<T>,
  confirmedStep?: number,
): Promise<T | undefined> {
  try {
    return await turn(confirmedStep);
  } catch (error) {
    if (!(error instanceof ApiError && error.step)) throw error;
    const { id, label, person } = error.step;
    const verb = direction === "undo" ? "Undo" : "Redo";
    const agreed = await confirm({
      title: `${verb} another’s step?`,
      message: `“${label}” was done elsewhere, by ${person}. They will see it ${direction}ne too.`,
      submit: verb,
    });
    return agreed ? askingFirst(direction, turn, id) : undefined;
  }
}

/** A recording's next step. */
export function turnStep(id: number, direction: "undo" | "redo"): Promise<StepResult | undefined> {
  return askingFirst(direction, (confirmedStep) => api[`${direction}Edit`]({ id, confirmedStep }));
}
