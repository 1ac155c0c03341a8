/** New, edit and delete, which work alike for each kind of record. */
import { type Action, defineActions, useActions } from "../frame/actions.svelte.ts";
import { confirm } from "../ui/dialogs/confirm.svelte.ts";

export type RecordActions = Record<"create" | "edit" | "remove", Action>;

export function defineRecordActions(group: string, noun: string): RecordActions {
  return defineActions(group, {
    create: { label: `New ${noun}…`, keys: ["n"] },
    edit: { label: `Edit the ${noun}…`, keys: ["Enter"] },
    remove: { label: `Delete the ${noun}…`, keys: ["Delete"] },
  });
}

interface Handlers<Item> {
  chosen(): Item | undefined;
  create(): unknown;
  edit(record: Item): unknown;
  remove(record: Item): Promise<unknown>;
  /** All may be, unless this is given. */
  canRemove?(record: Item): boolean;
  /** What deleting one means for the rest of the library. */
  consequence: string;
}

export function useRecordActions<Item extends { name: string }>(
  actions: RecordActions,
  { chosen, create, edit, remove, canRemove, consequence }: Handlers<Item>,
): void {
  const withChosen = (work: (record: Item) => unknown, applies?: (record: Item) => boolean) => ({
    enabled: () => chosen() !== undefined && (applies?.(chosen() as Item) ?? true),
    run: () => work(chosen() as Item),
  });
  useActions(actions, {
    create,
    edit: withChosen(edit),
    remove: withChosen(async (record) => {
      if (await confirm({ title: `Delete “${record.name}”?`, message: consequence, submit: "Delete" }))
        await remove(record);
    }, canRemove),
  });
}
