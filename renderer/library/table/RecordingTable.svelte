<script lang="ts">
  import SearchX from "@lucide/svelte/icons/search-x";
  import Alert from "@lucide/svelte/icons/triangle-alert";
  import { tick, untrack } from "svelte";
  import type { Recording, RecordingQuery, RecordingSort } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import { PagedRows } from "../../api/paged-rows.svelte.ts";
  import { navigate } from "../../frame/router.svelte.ts";
  import { Remembered } from "../../host/remembered.svelte.ts";
  import RatingBadge from "../../review/RatingBadge.svelte";
  import Button from "../../ui/Button.svelte";
  import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Grid from "../../ui/tables/Grid.svelte";
  import type { Selection } from "../../ui/tables/selection.svelte.ts";
  import { cellText, columnsNamed } from "./columns.ts";
  import ColumnsDialog from "./ColumnsDialog.svelte";
  import DamageMeter from "./DamageMeter.svelte";
  import RecordingStatus from "../RecordingStatus.svelte";

  interface Props {
    /** Every match, in order; undefined until they are known. */
    ids: number[] | undefined;
    /** It may be listed though it no longer matches. */
    inspected: Recording | undefined;
    error: string;
    query: RecordingQuery;
    selection: Selection<number>;
    onchange: (params: Record<string, string | undefined>) => void;
    onmenu: (event: MouseEvent) => void;
  }
  const { ids, inspected, error, query, selection, onchange, onmenu }: Props = $props();

  const chosenColumns = new Remembered<string>("columns", "");
  const columns = $derived(columnsNamed(chosenColumns.value.split(",")));
  /** For these, the largest is what a person looks for. */
  const LARGEST_FIRST: RecordingSort[] = ["needsRestoration", "clickRate", "remaining", "spots", "addedAt"];
  const MOST_KEPT = 500;

  const rows = new PagedRows(["recordings"], (paging) => api.listRecordings({ ...query, ...paging }));
  let lastShown: Recording[] = [];
  /** A chosen row that no longer matches is drawn as it was last seen. */
  const loaded = $derived.by(() => {
    const fresh = [...(inspected ? [inspected] : []), ...rows.items];
    const kept = lastShown.filter(({ id }) => selection.chosen.has(id)).slice(-MOST_KEPT);
    const byId = new Map([...kept, ...fresh].map((row) => [row.id, row]));
    lastShown = [...byId.values()];
    return byId;
  });
  const isListed = $derived(ids !== undefined);
  let grid: Grid<number, RecordingSort>;

  export function chooseColumns() {
    const onchoose = (names: string[]) => (chosenColumns.value = names.join());
    return openDialog(ColumnsDialog, { shown: grid.shownColumns(), onchoose });
  }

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
  scrollsSideways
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
    {:else if row && column === "needsRestoration"}
      <DamageMeter damage={row.restorationId === null ? row.damage : null} />
    {:else if row?.rating && column === "remaining"}
      <RatingBadge of={row} />
    {:else if row}
      {@const text = cellText(row, column)}
      <span
        class={["truncate", { muted: column !== "title" }]}
        title={column === "fileName" || column === "folder" ? row.path : text}
      >
        {text}
      </span>
    {/if}
  {/snippet}
  {#snippet empty()}
    {#if error}
      <EmptyState icon={Alert} title="The recordings could not be listed" message={error} />
    {:else if ids}
      <EmptyState
        icon={SearchX}
        title={query.search ? `Nothing matches “${query.search}”` : "No recordings here"}
        message={query.search
          ? "The search covers catalogue fields, and the names of files, folders and collections."
          : undefined}
      >
        <Button onclick={() => navigate("recordings")}>Show all recordings</Button>
      </EmptyState>
    {/if}
  {/snippet}
</Grid>
