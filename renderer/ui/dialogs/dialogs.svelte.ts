/** Dialogs opened from code. The root component shows them, the newest on top. */
import type { Component } from "svelte";

interface Closable {
  onclose: () => void;
}

class Dialogs {
  open = $state.raw<{ component: Component<Closable>; props: Closable }[]>([]);
}

export const dialogs = new Dialogs();

/** Mounts a component that holds a `Dialog`, and resolves when it calls `onclose`. */
export function openDialog<Props extends Closable>(
  component: Component<Props>,
  props: Omit<Props, "onclose">,
): Promise<void> {
  return new Promise((closed) => {
    const entry = { component: component as unknown as Component<Closable>, props: { ...props, onclose } };
    function onclose(): void {
      dialogs.open = dialogs.open.filter((each) => each !== entry);
      closed();
    }
    dialogs.open = [...dialogs.open, entry];
  });
}
