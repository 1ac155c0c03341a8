<script lang="ts">
  import Unplug from "@lucide/svelte/icons/unplug";
  import { followServer } from "../api/events.svelte.ts";
  import { loadWorkspace } from "../api/workspace.svelte.ts";
  import { dialogs } from "../ui/dialogs/dialogs.svelte.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import Toasts from "../ui/Toasts.svelte";
  import { showError } from "../ui/toasts.svelte.ts";
  import { handleKey, interceptKey } from "./actions.svelte.ts";
  import { followFocus } from "./keys.ts";
  import { applyTheme } from "./theme.svelte.ts";
  import Workbench from "./Workbench.svelte";

  const loading = loadWorkspace();
  void followServer();
  $effect.pre(applyTheme);
</script>

<svelte:window
  onpointerdowncapture={followFocus}
  onkeydowncapture={(event) => (followFocus(event), interceptKey(event))}
  onkeydown={handleKey}
  onunhandledrejection={({ reason }) => showError(reason)}
/>

{#if loading.ready}
  <Workbench />
{:else if loading.error}
  <main><EmptyState icon={Unplug} title="The library could not be read" message={loading.error} /></main>
{/if}
{#each dialogs.open as dialog (dialog)}<dialog.component {...dialog.props} />{/each}
<Toasts />

<style>
  main {
    display: flex;
    height: 100%;
  }
</style>
