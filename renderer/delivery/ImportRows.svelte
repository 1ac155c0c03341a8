<!-- @component What each row of a CSV file would change, or why it is left out. -->
<script lang="ts">
  import { type CatalogueImport, FIELD_LABELS } from "../../shared/contract/api/delivery.ts";
  import { counted } from "../ui/format.ts";
  import Scroller from "./Scroller.svelte";

  const { preview }: { preview: CatalogueImport } = $props();
  const unshown = $derived(preview.counts.changed + preview.counts.leftOut - preview.rows.length);
</script>

<Scroller label="Changes">
  <table>
    <colgroup>
      {#each ["54px", "20%", "130px", "20%", "auto"] as width, i (i)}<col style:width />{/each}
    </colgroup>
    <thead><tr><th>Line</th><th>Recording</th><th>Field</th><th>Now</th><th>Becomes</th></tr></thead>
    {#each preview.rows as { line, key, changes, problem } (line)}
      <tbody>
        {#each problem ? [null] : changes as change, i (i)}
          <tr>
            {#if i === 0}
              <td class="muted numeric" rowspan={changes.length || 1}>{line}</td>
              <td rowspan={changes.length || 1}>{key}</td>
            {/if}
            {#if change}
              <td class="muted">{FIELD_LABELS[change.field]}</td>
              <td class="muted truncate" title={change.from}>{change.from}</td>
              <td class={["truncate", { muted: !change.to }]} title={change.to}>
                {change.to || "(cleared)"}
              </td>
            {:else}
              <td class="problem" colspan="3">Left out. {problem}</td>
            {/if}
          </tr>
        {/each}
      </tbody>
    {/each}
  </table>
  {#if unshown > 0}<p class="muted">and {counted(unshown, "more row")}</p>{/if}
</Scroller>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--surface);
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 500;
    text-align: left;
  }
  th,
  td,
  p {
    padding: 3px 10px;
    vertical-align: top;
  }
  tbody {
    border-top: 1px solid var(--line);
  }
  .problem {
    color: var(--warning);
  }
</style>
