<!-- @component A recording's overview, lanes and transport, with a panel `width` wide beside them. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    children: Snippet;
    panel: Snippet;
    /** Of the panel. */
    label: string;
    width: string;
  }
  const { children, panel, label, width }: Props = $props();
</script>

<div class="stage" style:grid-template-columns="minmax(0, 1fr) {width}">
  <div>{@render children()}</div>
  <aside aria-label={label}>{@render panel()}</aside>
</div>

<style>
  .stage {
    --scales: 48px;
    display: grid;
    flex: 1;
    grid-template-rows: minmax(0, 1fr);
    min-height: 0;
  }
  .stage > * {
    display: flex;
    flex-direction: column;
  }
  aside :global([role="tab"]) {
    padding: 0 6px;
    white-space: nowrap;
  }
  aside {
    border-left: 1px solid var(--line);
  }
</style>
