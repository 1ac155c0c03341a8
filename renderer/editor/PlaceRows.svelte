<!-- @component Holds a grid whose rows are places in the recording. Moving to a row, or clicking it, calls `onvisit`. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { handleKey } from "../frame/actions.svelte.ts";

  const { onvisit, children }: { onvisit: () => void; children: Snippet } = $props();

  /** Space plays here as everywhere in the editor, instead of picking a row. */
  function passSpace(event: KeyboardEvent) {
    const { key, ctrlKey, target } = event;
    if (key !== " " || ctrlKey || !(target instanceof Element && target.matches("[role=grid]"))) return;
    event.stopPropagation();
    handleKey(event);
  }
</script>

<div
  role="presentation"
  onkeydowncapture={passSpace}
  onkeydown={(event) => event.defaultPrevented && /^(Arrow|Page|Home|End)/.test(event.key) && onvisit()}
  onclick={({ target }) => target instanceof Element && target.closest("[role=gridcell]") && onvisit()}
>
  {@render children()}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    font-size: 12px;
  }
</style>
