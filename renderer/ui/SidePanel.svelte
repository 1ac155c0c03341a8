<!-- @component The panel at the right of a table. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { label, children }: { label: string; children: Snippet } = $props();
</script>

<aside aria-label={label}>{@render children()}</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(300px, 20vw, 380px);
    overflow-y: auto;
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
</style>
