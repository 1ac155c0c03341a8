<script lang="ts">
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { hrefOf } from "../../frame/router.svelte.ts";
  import { formatCount, formatMoment } from "../../ui/format.ts";
  import { briefly } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";

  const { recordingId }: { recordingId: number } = $props();
  const history = new Query(["history"], () => api.listHistory({ recordingId, limit: 50 }));
  const { items, total } = $derived(history.value ?? { items: [], total: 0 });
</script>

<div class="history stack">
  {#if history.error}<Notice>{history.error}</Notice>{/if}
  {#each items as { id, summary, at, person } (id)}
    <div>
      <p title={summary}>{briefly(summary)}</p>
      <p class="muted small">{formatMoment(at)} · {person}</p>
    </div>
  {/each}
  {#if total > items.length}<a href={hrefOf("history", { recordingId })}>
      Show all {formatCount(total)}
    </a>{/if}
</div>

<style>
  .history {
    gap: 10px;
    padding: 12px 14px;
    overflow-wrap: anywhere;
  }
</style>
