<!-- @component A button that drops down a list of actions. `null` draws a line between groups. -->
<script lang="ts" module>
  import type { Action } from "../frame/actions.svelte.ts";

  export type MenuItem = Action | { label: string; detail?: string; run: () => unknown } | null;
</script>

<script lang="ts">
  import { DropdownMenu } from "bits-ui";
  import type { ComponentProps } from "svelte";
  import { isAvailable, runAction } from "../frame/actions.svelte.ts";
  import { describeKeys } from "../frame/keys.ts";
  import Button from "./Button.svelte";
  import { attempt } from "./toasts.svelte.ts";

  const { items, ...button }: ComponentProps<typeof Button> & { items: MenuItem[] } = $props();
  let open = $state(false);
  let point = $state.raw<{ getBoundingClientRect: () => DOMRect }>();
  let chosen: MenuItem = null;

  /** Opens it as a context menu. */
  export function openAt({ clientX, clientY }: MouseEvent) {
    point = { getBoundingClientRect: () => new DOMRect(clientX, clientY) };
    open = true;
  }

  /** The choice runs once the menu has given the focus back, so that a dialog can take it. */
  function finish(isOpen: boolean) {
    if (isOpen) return;
    const item = chosen;
    [chosen, point] = [null, undefined];
    if (item) setTimeout(() => ("run" in item ? attempt(item.run) : runAction(item)));
  }
</script>

<DropdownMenu.Root bind:open onOpenChangeComplete={finish}>
  <DropdownMenu.Trigger>
    {#snippet child({ props })}<Button {...props} {...button} />{/snippet}
  </DropdownMenu.Trigger>
  <DropdownMenu.Content
    class="menu"
    align="start"
    sideOffset={4}
    collisionPadding={8}
    preventScroll={false}
    customAnchor={point}
    loop
  >
    {#each items as item, index (index)}
      {#if item}
        {@const detail = "run" in item ? item.detail : item.keys[0] && describeKeys(item.keys[0])}
        <DropdownMenu.Item
          class="row"
          disabled={!("run" in item || isAvailable(item))}
          onSelect={() => (chosen = item)}
        >
          <span class="label truncate">{item.label}</span>
          {#if detail}<span class="muted small truncate">{detail}</span>{/if}
        </DropdownMenu.Item>
      {:else}
        <DropdownMenu.Separator />
      {/if}
    {/each}
  </DropdownMenu.Content>
</DropdownMenu.Root>

<style>
  :global {
    .menu {
      z-index: 10;
      min-width: 220px;
      max-width: 460px;
      max-height: var(--bits-floating-available-height);
      padding: 4px;
      overflow-y: auto;
      border: 1px solid var(--line-strong);
      border-radius: 7px;
      outline: none;
      background: var(--raised);
      box-shadow: var(--shadow);
    }
    .menu [role="menuitem"] {
      height: 26px;
      gap: 24px;
      padding: 0 8px;
      border-radius: 4px;
      outline: none;
      cursor: default;
    }
    .menu [data-highlighted] {
      background: var(--selected);
    }
    .menu [data-disabled] {
      opacity: 0.45;
    }
    .menu [data-dropdown-menu-separator] {
      margin: 4px;
      border-top: 1px solid var(--line-strong);
      opacity: 0.6;
    }
  }
  .label {
    flex: 1 0 auto;
    max-width: 100%;
  }
</style>
