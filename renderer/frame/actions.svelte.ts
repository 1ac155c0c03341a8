/**
 * Shortcuts are data. A module declares named actions once with `defineActions`, which lists them under `?`;
 * a component gives them handlers with `useActions` for as long as it is mounted. Keys, buttons, the command
 * list and native menus all run the same handlers.
 */
import { onMount } from "svelte";
import { attempt } from "../ui/toasts.svelte.ts";
import { belongsToControl, isStraySpace, matches } from "./keys.ts";
import { awaitingDialog, holdKey, isAwaitingDialog } from "./type-ahead.ts";

export interface Action {
  /** Native menus ask for an action by name, such as "undo"; the newest screen that has it answers. */
  name: string;
  group: string;
  /** Ends in "…" if it opens a dialog, which then gets every key typed from there on. */
  label: string;
  /** With none, it is reached from the command list. */
  keys: string[];
}

type Run = () => unknown;
export type Handler = Run | { run: Run; enabled: () => boolean };

export const declaredActions: Action[] = [];
let bindings = $state.raw<{ action: Action; handler: Handler }[]>([]);

export function defineActions<Name extends string>(
  group: string,
  declarations: Record<Name, { label: string; keys?: string[] }>,
): Record<Name, Action> {
  const actions = (Object.keys(declarations) as Name[]).map((name) => ({
    name,
    group,
    keys: [],
    ...declarations[name],
  }));
  declaredActions.push(...actions);
  return Object.fromEntries(actions.map((action) => [action.name, action])) as Record<string, Action>;
}

/** Call while a component initialises. A handler that throws or rejects shows its message as a toast. */
export function useActions<Name extends string>(
  actions: Record<Name, Action>,
  handlers: Partial<Record<NoInfer<Name>, Handler>>,
): void {
  const added = (Object.entries(handlers) as [Name, Handler][]).map(([name, handler]) => ({
    action: actions[name],
    handler,
  }));
  onMount(() => {
    bindings = [...added, ...bindings];
    return () => (bindings = bindings.filter((binding) => !added.includes(binding)));
  });
}

function findRun(wanted: (action: Action) => boolean): Run | undefined {
  for (const { action, handler } of bindings) {
    if (!wanted(action)) continue;
    if (typeof handler !== "function" && !handler.enabled()) continue;
    const run = typeof handler === "function" ? handler : handler.run;
    return action.label.endsWith("…") ? () => awaitingDialog(run) : run;
  }
  return undefined;
}

export function isAvailable(action: Action): boolean {
  return findRun((each) => each === action) !== undefined;
}

/** The actions of what is on the screen, in the order of their declaration. */
export function mountedActions(): Action[] {
  return declaredActions.filter((action) => bindings.some((binding) => binding.action === action));
}

/** Returns false if nothing on the screen can do it now. */
export function runAction(action: Action | string): boolean {
  const run = findRun((each) => each === action || each.name === action);
  if (run) void attempt(run);
  return run !== undefined;
}

export const isDialogOpen = (): boolean =>
  isAwaitingDialog() || document.querySelector("dialog:modal") !== null;

function runShortcut(event: KeyboardEvent): boolean {
  const run = !isDialogOpen() && findRun((action) => action.keys.some((binding) => matches(event, binding)));
  if (!run) return false;
  event.preventDefault();
  void attempt(run);
  return true;
}

/** Sees a key before the focused control does. */
export function interceptKey(event: KeyboardEvent): void {
  if (!holdKey(event) && isStraySpace(event) && runShortcut(event)) event.stopPropagation();
}

export function handleKey(event: KeyboardEvent): void {
  if (!event.defaultPrevented && !event.isComposing && !belongsToControl(event)) runShortcut(event);
}
