<script lang="ts">
  import Clock from "@lucide/svelte/icons/history";
  import { onMount } from "svelte";
  import { api } from "../api/client.ts";
  import { PagedRows } from "../api/paged-rows.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import { idOf } from "../library/recording-query.ts";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import Facts from "../ui/tables/Facts.svelte";
  import { factsOf } from "../ui/tables/facts-of.ts";
  import { counted, formatMoment } from "../ui/format.ts";
  import Grid from "../ui/tables/Grid.svelte";
  import { briefly } from "../ui/messages.ts";
  import { Selection } from "../ui/tables/selection.svelte.ts";
  import SidePanel from "../ui/SidePanel.svelte";
  import Toolbar from "../ui/Toolbar.svelte";

  const { params }: { params: RouteParams } = $props();

  const columns = [
    { name: "at", label: "When", width: 150 },
    { name: "person", label: "Who", width: 150 },
    { name: "summary", label: "What", width: 300, grow: 1 },
  ] as const;
  const recordingId = $derived(idOf(params.recordingId));
  const entries = new PagedRows(["history"], (paging) => api.listHistory({ recordingId, ...paging }));
  const total = $derived(entries.total ?? 0);
  /** Counted from the oldest, so that the chosen entry stays chosen as new ones arrive. */
  const numbers = $derived(Array.from({ length: total }, (_, index) => total - index));
  const selection = new Selection<number>();
  const chosen = $derived(entries.at(total - (selection.cursor ?? total)));
  let grid: Grid<number, (typeof columns)[number]["name"]>;

  const showRecording = () => chosen?.recordingId && navigate("recordings", { select: chosen.recordingId });
  onMount(() => grid.focus());
</script>

<Toolbar title="History" detail="{counted(total, 'event')}{recordingId ? ' of one recording' : ''}">
  {#if recordingId}<Button onclick={() => navigate("history")}>Show the whole library</Button>{/if}
</Toolbar>
<div class="panes">
  <Grid
    bind:this={grid}
    label="History"
    columns={[...columns]}
    keys={numbers}
    {selection}
    single
    onview={entries.view}
    onopen={showRecording}
  >
    {#snippet cell(column, number)}
      {@const entry = entries.at(total - number)}
      <span class={["truncate", { muted: column !== "summary", numeric: column === "at" }]}>
        {entry &&
          { at: formatMoment(entry.at), person: entry.person, summary: briefly(entry.summary) }[column]}
      </span>
    {/snippet}
    {#snippet empty()}
      {#if entries.error || entries.total === 0}<EmptyState
          icon={Clock}
          title={entries.error || "Nothing has happened yet"}
          message="Every change is recorded here, and cannot be altered."
        />{/if}
    {/snippet}
  </Grid>
  {#if chosen}
    <SidePanel label="Event">
      <div class="event stack">
        <h2>{chosen.summary}</h2>
        <Facts
          facts={[
            ["When", chosen.at],
            ["Who", chosen.person],
            ["Event", chosen.action],
            ...factsOf(chosen.details),
          ]}
        />
        {#if chosen.recordingId}<div><Button onclick={showRecording}>Show the recording</Button></div>{/if}
      </div>
    </SidePanel>
  {/if}
</div>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .event {
    padding: 12px 14px;
    overflow-wrap: anywhere;
  }
</style>
