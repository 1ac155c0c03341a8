<script lang="ts">
  import { briefly } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";
  import type { Session } from "../session.svelte.ts";
  import type { Findings } from "./hear-finish.svelte.ts";

  const { session, findings }: { session: Session; findings: Findings } = $props();
  const warnings = $derived(
    new Set([...(session.finish.outline?.warnings ?? []), ...(findings.levels?.warnings ?? [])]),
  );
</script>

{#if findings.error || warnings.size > 0}
  <div class="small stack">
    {#if findings.error}
      <Notice>{briefly(findings.error)}</Notice>
    {:else}
      <Notice tone="warning">
        {#each warnings as warning (warning)}<p>{briefly(warning)}</p>{/each}
      </Notice>
    {/if}
  </div>
{/if}

<style>
  div {
    flex: none;
    padding: 6px 8px;
  }
  p + p {
    margin-top: 4px;
  }
</style>
