<!-- @component Offers the template set whose clicks are most like a recording's. -->
<script lang="ts">
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { formatShare } from "../workshop/wording.ts";

  /** Under this share of the clicks, even the best set is another source's. */
  const LEAST_EXPLAINED = 0.5;

  const {
    recordingId,
    chosen,
    onchoose,
  }: { recordingId: number; chosen: number | null; onchoose: (id: number) => void } = $props();
  // Derived, so that the search does not start again whenever the parent reloads its recording.
  const id = $derived(recordingId);
  const fits = new Query([], (cancel) => api.fitTemplateSets({ id }, { cancel }));
  const best = $derived(fits.value?.at(0));
  const name = $derived(best && nameOf(workspace.templateSets, best.id));
</script>

<div class="row">
  <p class="muted small grow" role="status">
    {#if fits.error}No set can be suggested. {fits.error}
    {:else if !fits.value}Looking for the set that fits its clicks…
    {:else if !best}It has too few clicks to suggest a set.
    {:else if best.explained < LEAST_EXPLAINED}No set fits its clicks well. The nearest is “{name}”, with {formatShare(
        best.explained,
      )} alike.
    {:else}“{name}” fits best: {formatShare(best.explained)} of the clicks are like its own.{/if}
  </p>
  {#if best && best.id !== chosen}<Button onclick={() => onchoose(best.id)}>Use this set</Button>{/if}
</div>

<style>
  /* The form must not jump when the answer comes. */
  div {
    min-height: 34px;
    margin-top: -6px;
  }
</style>
