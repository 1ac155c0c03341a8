/** Key bindings are written as tinykeys writes them: "Space", "Shift+ArrowLeft", "$mod+z", "?". */
import { matchKeyBindingPress, parseKeybinding } from "tinykeys";

const isMac = /Mac/.test(navigator.platform);

const KEY_NAMES: Record<string, string> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
  Control: "Ctrl",
  PageUp: "Page Up",
  PageDown: "Page Down",
  ...(isMac && { Meta: "⌘", Alt: "⌥" }),
};

export function matches(event: KeyboardEvent, binding: string): boolean {
  const [[modifiers, key]] = parseKeybinding(binding);
  // Whether a symbol or a digit needs Shift depends on the keyboard's layout.
  const needsShift = event.shiftKey && event.key === key && /^\P{L}$/u.test(key);
  return matchKeyBindingPress(event, [needsShift ? [...modifiers, "Shift"] : modifiers, key]);
}

export function describeKeys(binding: string): string {
  const [[modifiers, key]] = parseKeybinding(binding);
  return [...modifiers, String(key).replace(/^(Key|Digit)(?=.$)/, "")]
    .map((name) => KEY_NAMES[name] ?? (name.length === 1 ? name.toUpperCase() : name))
    .join("+");
}

export function isTextField(target: EventTarget | null): boolean {
  const selector = "textarea, select, input:not([type=checkbox], [type=radio], [type=range], [type=button])";
  return target instanceof Element && target.matches(selector);
}

/** Whether the pointer was used more lately than Tab. `:focus-visible` cannot tell, as any key turns it on. */
let isPointing = false;

export const wasPointing = (): boolean => isPointing;

export function followFocus(event: KeyboardEvent | PointerEvent): void {
  if (!("key" in event) || event.key === "Tab") isPointing = !("key" in event);
}

/** Space presses a control that was reached by keyboard, but not one that a click left the focus on. */
export function isStraySpace({ key, target }: KeyboardEvent): boolean {
  const controls = "button, summary, select, [type=checkbox], [type=radio]";
  return key === " " && isPointing && target instanceof Element && target.matches(controls);
}

/** True when the focused control has its own use for this key. */
export function belongsToControl({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (key === "Enter" && (ctrlKey || metaKey)) return false;
  // A list has nothing of its own to undo.
  if (target.matches("select") && (ctrlKey || metaKey) && /^[zy]$/i.test(key)) return false;
  if (isTextField(target) || target.closest("[role=menu]")) return true;
  if (ctrlKey || metaKey) return false;
  if (key === "Enter") return target.matches("button, a[href], summary");
  if (key === " ") return target.matches("button, summary, [type=checkbox], [type=radio]");
  return /^(Arrow|Page|Home|End)/.test(key) && target.matches("[type=range], [type=radio], [role=tab]");
}
