<!-- @component Which recording each row of a CSV file finds and what it would change, or why it is left out. -->
<script lang="ts">
  import {
    type CatalogueImport,
    type CatalogueRow,
    FIELD_LABELS,
  } from "../../shared/contract/api/delivery.ts";
  import { counted } from "../ui/format.ts";
  import Scroller from "./Scroller.svelte";

  const { preview }: { preview: CatalogueImport } = $props();
  const needsEye = ({ problem, warnings }: CatalogueRow) => Number(problem !== null || warnings.length > 0);
  const rows = $derived(
    [...preview.rows, ...preview.unchangedRows].sort((a, b) => needsEye(b) - needsEye(a)),
  );
  const { changed, unchanged, leftOut } = $derived(preview.counts);
  const unshown = $derived(changed + unchanged + leftOut - rows.length);
</script>

<Scroller label="Changes">
  <table>
    <colgroup>
      {#each ["50px", "32%", "124px", "16%", "auto"] as width, i (i)}<col style:width />{/each}
    </colgroup>
    <thead><tr><th>Line</th><th>Recording</th><th>Field</th><th>Now</th><th>Becomes</th></tr></thead>
    {#each rows as { line, key, path, changes, problem, warnings } (line)}
      {@const notes = problem ? [`Left out. ${problem}`] : warnings}
      {@const entries = [...notes, ...changes, ...(problem || changes.length > 0 ? [] : [null])]}
      <tbody>
        {#each entries as entry, i (i)}
          <tr>
            {#if i === 0}
              <td class="muted numeric" rowspan={entries.length}>{line}</td>
              <td class="wraps" rowspan={entries.length}>
                {key}
                {#if path}<div class="muted small">{path}</div>{/if}
              </td>
            {/if}
            {#if entry === null}
              <td class="muted" colspan="3">No change</td>
            {:else if typeof entry === "string"}
              <td class="problem wraps" colspan="3">{entry}</td>
            {:else}
              <td class="muted">{FIELD_LABELS[entry.field]}</td>
              <td class="muted truncate" title={entry.from}>{entry.from}</td>
              <td class={["truncate", { muted: !entry.to }]} title={entry.to}>{entry.to || "(cleared)"}</td>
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
  .wraps {
    overflow-wrap: anywhere;
  }
  .problem {
    color: var(--warning);
  }
</style>
