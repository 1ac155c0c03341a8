<script lang="ts" generics="Item">
  import type { Snippet } from "svelte";

  const { items, children }: { items: Item[]; children: Snippet<[Item]> } = $props();
</script>

{#if items.length > 0}
  <ul>
    {#each items as item, index (index)}<li class="row">{@render children(item)}</li>{/each}
  </ul>
{/if}

<style>
  ul {
    max-height: 180px;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  li {
    --control: 24px;
    height: 32px;
    gap: 12px;
    padding: 0 4px 0 10px;
    white-space: nowrap;
  }
  li + li {
    border-top: 1px solid var(--line);
  }
</style>
