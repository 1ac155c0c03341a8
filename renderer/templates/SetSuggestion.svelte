<!-- @component Offers the template set whose clicks are most like a recording's. -->
<script lang="ts">
  import { LEAST_GOOD_FIT } from "../../shared/contract/api/workshop.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { isEmptySet } from "./set-options.ts";

  /** Judged by music alone, the right set often fits less than well, so a poorer fit is still offered. */
  const LEAST_OFFERED = 0.2;

  const {
    recordingId,
    chosen,
    onchoose,
  }: { recordingId: number; chosen: number | null; onchoose: (id: number) => void } = $props();
  // Derived, so that the search does not start again whenever the parent reloads its recording.
  const id = $derived(recordingId);
  const fits = new Query([], (cancel) => api.fitTemplateSets({ id }, { cancel }));
  const offered = $derived(
    fits.value?.filter((fit) =>
      workspace.templateSets.some((set) => set.id === fit.id && !isEmptySet(set)),
    ) ?? [],
  );
  const [best, next] = $derived([offered.at(0), offered.at(1)]);
  const name = $derived(best && nameOf(workspace.templateSets, best.id));
  /** Each set is scored by itself, so these are no shares of a whole. */
  const scoreOf = ({ fit }: { fit: number }) => Math.round(100 * fit);
  const figures = $derived(
    best &&
      `with a score of ${scoreOf(best)} out of 100${next ? ` against the next's ${scoreOf(next)}` : ""}`,
  );
</script>

<div class="row">
  <p class="muted small grow" role="status">
    {#if fits.error}No set can be suggested. {fits.error}
    {:else if !fits.value}Looking for the set that fits its clicks…
    {:else if fits.value.length === 0}It has too few clicks to suggest a set.
    {:else if !best}No set holds any clicks yet.
    {:else if best.fit < LEAST_GOOD_FIT}No set fits its clicks well. “{name}” is nearest, {figures}.
    {:else}“{name}” fits best, {figures}.{/if}
  </p>
  {#if best && best.fit >= LEAST_OFFERED && best.id !== chosen}<Button onclick={() => onchoose(best.id)}>
      Use this set
    </Button>{/if}
</div>

<style>
  /* The form must not jump when the answer comes. */
  div {
    min-height: 34px;
    margin-top: -6px;
  }
</style>
