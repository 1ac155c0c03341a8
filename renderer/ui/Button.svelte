<!-- @component Given an `action`, it runs it, shows its key, and is disabled while the action does not apply. -->
<script lang="ts">
  import type { HTMLButtonAttributes } from "svelte/elements";
  import { type Action, isAvailable, runAction } from "../frame/actions.svelte.ts";
  import { describeKeys } from "../frame/keys.ts";
  import type { Icon as IconType } from "./icon.ts";

  interface Props extends HTMLButtonAttributes {
    variant?: "plain" | "primary" | "quiet" | "danger";
    icon?: IconType;
    action?: Action;
    /** For a button that switches something on and off. */
    pressed?: boolean;
    large?: boolean;
  }
  const { variant = "plain", icon: Icon, action, pressed, large, children, ...rest }: Props = $props();
  const hint = $derived(
    action?.keys[0] ? `${action.label} (${describeKeys(action.keys[0])})` : action?.label,
  );

  /** A click leaves the focus where it was, so that Space goes on playing instead of pressing this again. */
  function keepFocus(event: MouseEvent) {
    if (action && !document.activeElement?.matches("input, textarea")) event.preventDefault();
  }
</script>

<button
  type="button"
  title={hint ?? rest["aria-label"]}
  aria-pressed={pressed}
  disabled={action && !isAvailable(action)}
  onclick={() => action && runAction(action)}
  onmousedown={keepFocus}
  {...rest}
  class={[variant, { large, square: !children }, rest.class]}
>
  {#if Icon}<Icon size={large ? 17 : 15} aria-hidden="true" />{/if}
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control);
    padding: 0 10px;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background-color: var(--raised);
    font-weight: 500;
    white-space: nowrap;
  }
  button:hover:enabled {
    background-image: linear-gradient(var(--hover), var(--hover));
  }
  .square {
    width: var(--control);
    padding: 0;
  }
  .large {
    height: 38px;
    gap: 8px;
    padding: 0 18px;
    font-size: 14px;
  }
  .quiet {
    border-color: transparent;
    background-color: transparent;
  }
  .quiet.square:not(:hover) {
    color: var(--text-muted);
  }
  .primary,
  .danger {
    border-color: transparent;
    background-color: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
    outline-offset: 1px;
  }
  .danger {
    background-color: var(--danger);
  }
  button[type][aria-pressed="true"] {
    background-color: var(--selected);
    color: var(--accent);
  }
</style>
