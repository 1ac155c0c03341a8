/** From the moment that a dialog is asked for, the keyboard is the dialog's, however late it opens. */

let held: KeyboardEvent[] | undefined;

export const isAwaitingDialog = (): boolean => held !== undefined;

/** Holds the keys until a dialog takes them, or until `ask` ends without one. */
export async function awaitingDialog(ask: () => unknown): Promise<void> {
  const mine: KeyboardEvent[] = (held = []);
  const release = (): void => {
    if (held === mine) held = undefined;
  };
  // The system's own dialogs show only in that they take the focus, and long work may follow them.
  addEventListener("blur", release);
  try {
    await ask();
  } finally {
    removeEventListener("blur", release);
    release();
  }
}

/** Returns whether the key was held back. */
export function holdKey(event: KeyboardEvent): boolean {
  if (!held) return false;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat && !/^(Shift|Control|Meta|Alt|AltGraph|CapsLock)$/.test(event.key)) held.push(event);
  return true;
}

/**
 * Types the held keys into the dialog's focused field. A script cannot press other keys, such as Tab, so
 * nothing after one is typed: it would land in the wrong place.
 */
export function deliverHeldKeys(dialog: HTMLElement): void {
  const keys = held ?? [];
  held = undefined;
  const field = dialog.querySelector<HTMLInputElement>("input:focus:read-write, textarea:focus");
  if (keys.some(({ key }) => key === "Escape")) return void dialog.dispatchEvent(new Event("cancel"));
  if (!field) return;
  for (const { key, ctrlKey, metaKey, altKey } of keys) {
    // Windows reports AltGr as Ctrl and Alt.
    const isText = [...key].length === 1 && !metaKey && (!ctrlKey || altKey);
    if (isText) document.execCommand("insertText", false, key);
    else if (key === "Backspace") document.execCommand("delete");
    else return key === "Enter" && field.matches("input") ? field.form?.requestSubmit() : undefined;
  }
}
