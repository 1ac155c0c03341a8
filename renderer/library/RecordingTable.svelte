<script lang="ts">
  import SearchX from "@lucide/svelte/icons/search-x";
  import Alert from "@lucide/svelte/icons/triangle-alert";
  import { tick, untrack } from "svelte";
  import type { Recording, RecordingQuery, RecordingSort } from "../../shared/contract/api/recordings.ts";
  import { api } from "../api/client.ts";
  import { PagedRows } from "../api/paged-rows.svelte.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { formatCount, formatLength, formatMoment } from "../ui/format.ts";
  import Grid, { type Column } from "../ui/Grid.svelte";
  import type { Selection } from "../ui/selection.svelte.ts";
  import DamageMeter from "./DamageMeter.svelte";
  import RecordingStatus from "./RecordingStatus.svelte";
  import { titleOf } from "./statuses.ts";

  interface Props {
    /** Every match, in order; undefined until they are known. */
    ids: number[] | undefined;
    error: string;
    query: RecordingQuery;
    selection: Selection<number>;
    onchange: (params: Record<string, string | undefined>) => void;
    onmenu: (event: MouseEvent) => void;
  }
  const { ids, error, query, selection, onchange, onmenu }: Props = $props();

  const columns: Column<RecordingSort>[] = [
    { name: "title", label: "Title", width: 170, grow: 3 },
    { name: "artist", label: "Artist", width: 110, grow: 2, spare: 1 },
    { name: "identifier", label: "Identifier", width: 116, spare: 3 },
    { name: "collection", label: "Collection", width: 130, grow: 2, spare: 4 },
    { name: "source", label: "Source", width: 130, grow: 2, spare: 5 },
    { name: "seconds", label: "Length", width: 68, numeric: true },
    { name: "damage", label: "Needs restoration", width: 128, spare: 1 },
    { name: "clickRate", label: "Clicks/min", width: 88, numeric: true },
    { name: "status", label: "Status", width: 130 },
    { name: "approvedTracks", label: "Approved", width: 82, numeric: true, spare: 2 },
    { name: "addedAt", label: "Added", width: 146, spare: 6 },
  ];
  /** For these, the largest is what a person looks for. */
  const LARGEST_FIRST: RecordingSort[] = ["damage", "clickRate", "addedAt"];

  const rows = new PagedRows(["recordings"], (paging) => api.listRecordings({ ...query, ...paging }));
  const loaded = $derived(new Map(rows.items.map((row) => [row.id, row])));
  const isListed = $derived(ids !== undefined);
  let grid: Grid<number, RecordingSort>;

  const TEXTS: Partial<Record<RecordingSort, (row: Recording) => string | undefined>> = {
    title: titleOf,
    artist: (row) => row.artist,
    identifier: (row) => row.identifier,
    collection: (row) => nameOf(workspace.collections, row.collectionId),
    source: (row) => nameOf(workspace.sources, row.sourceId),
    seconds: (row) => formatLength(row.seconds),
    clickRate: (row) => (row.clickRate === null ? "–" : formatCount(row.clickRate)),
    approvedTracks: (row) => (row.restorationId === null ? "–" : `${row.approvedTracks} of ${row.tracks}`),
    addedAt: (row) => formatMoment(row.addedAt),
  };

  function sortBy(sort: RecordingSort) {
    const descending = sort === query.sort ? !query.descending : LARGEST_FIRST.includes(sort);
    onchange({ sort, descending: descending ? "true" : undefined });
    grid.reveal(0);
  }

  export function focus() {
    if (!document.querySelector("dialog:modal")) grid.focus();
    if (selection.cursor !== undefined && ids) grid.reveal(ids.indexOf(selection.cursor));
  }

  $effect(() => {
    if (isListed && document.activeElement === document.body) untrack(() => void tick().then(focus));
  });
</script>

<Grid
  bind:this={grid}
  label="Recordings"
  {columns}
  keys={error ? [] : (ids ?? [])}
  {selection}
  sort={query.sort && { name: query.sort, descending: query.descending ?? false }}
  onsort={sortBy}
  onview={rows.view}
  onopen={(id) => navigate("editor", { id })}
  {onmenu}
>
  {#snippet cell(column, id)}
    {@const row = loaded.get(id)}
    {#if row && column === "status"}
      <RecordingStatus recording={row} />
    {:else if row && column === "damage"}
      <DamageMeter damage={row.damage} />
    {:else if row}
      {@const text = TEXTS[column]?.(row)}
      <span class={["truncate", { muted: column !== "title" }]} title={text}>{text}</span>
    {/if}
  {/snippet}
  {#snippet empty()}
    {#if error}
      <EmptyState icon={Alert} title="The recordings could not be listed" message={error} />
    {:else if ids}
      <EmptyState
        icon={SearchX}
        title={query.search ? `Nothing matches “${query.search}”` : "No recordings here"}
        message={query.search ? "The search covers catalogue fields and file names." : undefined}
      >
        <Button onclick={() => navigate("recordings")}>Show all recordings</Button>
      </EmptyState>
    {/if}
  {/snippet}
</Grid>
