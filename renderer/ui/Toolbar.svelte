<!-- @component The bar at the top of a screen: its title, then its controls at the right. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, detail, children }: { title: string; detail?: string; children?: Snippet } = $props();
</script>

<div class="toolbar row">
  <h1 class="truncate">{title}</h1>
  <span class="muted numeric grow truncate">{detail}</span>
  {@render children?.()}
</div>

<style>
  .toolbar {
    flex: none;
    height: var(--bar);
    padding: 0 10px 0 14px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  h1 {
    font-size: 14px;
  }
</style>
