/** Asks before something that cannot be undone. */
import Confirmation from "./Confirmation.svelte";
import { openDialog } from "./dialogs.svelte.ts";

/** `submit` labels the button that goes ahead: a verb, such as "Remove". */
export async function confirm(question: {
  title: string;
  message: string;
  submit: string;
}): Promise<boolean> {
  let agreed = false;
  await openDialog(Confirmation, { ...question, onsubmit: () => (agreed = true) });
  return agreed;
}
