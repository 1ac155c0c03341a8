<!-- @component Sets a test up, runs it, and reveals it beside the earlier ones. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Span } from "../../shared/contract/alarm.ts";
  import {
    type BlindTest,
    type ListeningTest,
    MOST_CANDIDATES,
  } from "../../shared/contract/api/listening.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { Restoration } from "../../shared/contract/api/restorations.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import Button from "../ui/Button.svelte";
  import SidePanel from "../ui/SidePanel.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { firstPassage } from "./passage.ts";
  import Results from "./Results.svelte";
  import Scoring from "./Scoring.svelte";
  import Setup from "./Setup.svelte";

  const {
    recording,
    restorations,
    proposed,
  }: { recording: Recording; restorations: Restoration[]; proposed: Span } = $props();
  let passage = $state.raw(untrack(() => firstPassage(recording, proposed)));
  let restorationIds = $state.raw(untrack(() => restorations.slice(0, MOST_CANDIDATES).map(({ id }) => id)));
  let running = $state.raw<BlindTest>();
  let revealed = $state.raw<ListeningTest>();
  const tests = new Query(["history"], () => api.listListeningTests({ id: recording.id }));
  const earlier = $derived(tests.value?.filter(({ id }) => id !== revealed?.id) ?? []);

  let isStarting = false;

  /** A double click would begin two tests. */
  async function start() {
    if (isStarting) return;
    isStarting = true;
    running = await attempt(() => api.startBlindTest({ id: recording.id, ...passage, restorationIds }));
    isStarting = false;
  }
</script>

<div class="room">
  <div class="stage">
    <div class="stack">
      {#if running}
        <Scoring {recording} test={running} onend={(scored) => ([running, revealed] = [undefined, scored])} />
      {:else if revealed}
        <h2>Which was which</h2>
        <Results {recording} {restorations} test={revealed} fresh />
        <div><Button onclick={() => (revealed = undefined)}>Start another test</Button></div>
      {:else}
        <Setup {recording} {restorations} bind:passage bind:restorationIds onstart={start} />
      {/if}
    </div>
  </div>
  <!-- Other people's scores would sway the listener. -->
  {#if !running}
    <SidePanel label="Earlier tests">
      <h2 class="caption">Earlier tests</h2>
      {#each earlier as test (test.id)}
        <div class="earlier"><Results {recording} {restorations} {test} /></div>
      {:else}
        <p class="earlier muted">{tests.error || "None yet."}</p>
      {/each}
    </SidePanel>
  {/if}
</div>

<style>
  .room {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .stage {
    flex: 1;
    padding: 16px 24px;
    overflow-y: auto;
  }
  .stack {
    max-width: 960px;
    margin: auto;
  }
  .caption {
    padding: 10px 12px;
  }
  .earlier {
    padding: 10px 12px;
    border-top: 1px solid var(--line);
  }
</style>
