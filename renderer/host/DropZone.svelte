<!-- @component Takes files and folders dropped anywhere on the window. -->
<script lang="ts">
  import Drop from "@lucide/svelte/icons/folder-down";
  import EmptyState from "../ui/EmptyState.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { desktop } from "./desktop.ts";

  const { ondrop }: { ondrop: (paths: string[]) => Promise<void> } = $props();
  const NO_PATHS = "A browser does not tell Runout where a dropped file is. Use “Add recordings” instead.";
  let hovering = $state(false);

  function hover(event: DragEvent) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    hovering = true;
  }

  function drop(event: DragEvent) {
    hovering = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0 || event.defaultPrevented) return;
    event.preventDefault();
    void attempt(() => {
      const paths = files.map((file) => desktop?.pathOf(file) ?? "").filter(Boolean);
      if (paths.length === 0)
        throw new Error(desktop ? "What was dropped is not a file on a disk." : NO_PATHS);
      return ondrop(paths);
    });
  }
</script>

<svelte:window
  ondragover={hover}
  ondrop={drop}
  ondragleave={({ relatedTarget }) => relatedTarget || (hovering = false)}
/>

{#if hovering && desktop}
  <div>
    <EmptyState icon={Drop} title="Drop to add to the library" message="Masters stay where they are." />
  </div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 30;
    inset: 8px;
    display: flex;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    background: color-mix(in srgb, var(--surface) 92%, transparent);
    pointer-events: none;
  }
</style>
