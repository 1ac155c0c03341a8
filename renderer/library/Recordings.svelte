<script lang="ts">
  import More from "@lucide/svelte/icons/ellipsis";
  import FolderPlus from "@lucide/svelte/icons/folder-plus";
  import Panel from "@lucide/svelte/icons/panel-right";
  import Plus from "@lucide/svelte/icons/plus";
  import Package from "@lucide/svelte/icons/package";
  import Wand from "@lucide/svelte/icons/wand-sparkles";
  import { tick, untrack } from "svelte";
  import { LONGEST_LINE } from "../../shared/contract/api/fields.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { useActions } from "../frame/actions.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import { awaitingDialog } from "../frame/type-ahead.ts";
  import { Remembered } from "../host/remembered.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { counted, formatCount } from "../ui/format.ts";
  import IconButton from "../ui/IconButton.svelte";
  import Menu from "../ui/Menu.svelte";
  import SearchField from "../ui/fields/SearchField.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import Filters from "./table/Filters.svelte";
  import { withHeldRows } from "./table/held-rows.ts";
  import Inspector from "./inspector/Inspector.svelte";
  import { libraryActions } from "./actions/library-actions.ts";
  import { chosenHandlers, recordingActions as actions, recordingMenu } from "./actions/recording-actions.ts";
  import { idOf, queryOf } from "./recording-query.ts";
  import { recordingSelection } from "./recording-selection.ts";
  import RecordingTable from "./table/RecordingTable.svelte";
  import Welcome from "./Welcome.svelte";

  const { params }: { params: RouteParams } = $props();

  const selection = recordingSelection();
  const inspecting = new Remembered<boolean>("inspector", true);
  let table = $state<RecordingTable>();
  let search = $state<SearchField>();
  let menu = $state<Menu>();
  let inspector = $state<Inspector>();

  const query = $derived(queryOf(params));
  const summary = new Query(["recordings"], () => api.getSummary());
  const listed = new Query(["recordings"], () => api.listRecordingIds(query));
  /** Rows that are being edited stay listed, even if they cease to match, until the person turns to others. */
  let held = $state.raw<{ rows: ReadonlySet<number>; among: number[]; query: string }>();
  const holding = $derived(
    held?.rows === selection.chosen && held.query === JSON.stringify(query) ? held : undefined,
  );
  const order = $derived(
    listed.value && holding ? withHeldRows(listed.value, holding.among, holding.rows) : listed.value,
  );
  const ids = $derived(order ?? []);
  const chosen = $derived([...selection.chosen]);
  const onlyId = $derived(chosen.length === 1 ? chosen[0] : undefined);
  const detail = new Query(["recordings"], () =>
    onlyId === undefined ? undefined : api.getRecording({ id: onlyId }),
  );
  const isEmpty = $derived(summary.value?.recordings === 0);

  const change = (changes: Record<string, string | undefined>) =>
    navigate("recordings", { ...params, ...changes }, { replace: true });

  $effect(() => {
    const rows = order;
    if (rows) untrack(() => selection.keepWithin(rows));
  });

  // `select` in the address asks for one recording, which may still be on its way into the list.
  $effect(() => {
    const wanted = idOf(params.select);
    if (wanted === undefined || !table || !ids.includes(wanted)) return;
    untrack(() => {
      selection.set([wanted]);
      change({ select: undefined });
      void tick().then(() => table?.focus());
    });
  });

  function leaveSearch(event: KeyboardEvent) {
    if (!["ArrowDown", "Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Escape") change({ search: undefined });
    else if (chosen.length === 0) selection.set(ids.slice(0, 1));
    table?.focus();
  }

  function hold() {
    held = holding ?? { rows: selection.chosen, among: ids, query: JSON.stringify(query) };
  }

  function release() {
    held = undefined;
    table?.focus();
  }

  async function editCatalogue() {
    inspecting.value = true;
    await tick();
    await inspector?.focusFields();
  }

  useActions(actions, {
    ...chosenHandlers(
      () => chosen,
      () => (detail.value?.id === onlyId ? detail.value : undefined),
    ),
    search: () => search?.focus(),
    table: () => table?.focus(),
    selectAll: () => selection.set(ids),
    selectNone: { run: () => selection.set([]), enabled: () => chosen.length > 0 },
    catalogue: { run: () => awaitingDialog(editCatalogue), enabled: () => chosen.length > 0 },
    columns: () => table?.chooseColumns(),
    inspector: () => (inspecting.value = !inspecting.value),
  });
</script>

{#if isEmpty}
  <Welcome />
{:else if summary.value || summary.error}
  <Toolbar
    title="Recordings"
    detail={chosen.length > 1
      ? `${formatCount(chosen.length)} of ${formatCount(ids.length)} selected`
      : counted(ids.length, "recording")}
  >
    <div class="search">
      <SearchField
        bind:this={search}
        label="Search"
        maxlength={LONGEST_LINE}
        bind:value={() => params.search ?? "", (text) => change({ search: text || undefined })}
        onkeydown={leaveSearch}
      />
    </div>
    <Button icon={Plus} action={libraryActions.addFiles}>Add recordings</Button>
    <IconButton icon={FolderPlus} variant="plain" action={libraryActions.addFolder} />
    <Button icon={Wand} variant="primary" action={actions.restore}>Restore</Button>
    <Button icon={Package} action={actions.export}>Export</Button>
    <Menu bind:this={menu} icon={More} aria-label="More actions" items={recordingMenu} />
    <IconButton icon={Panel} action={actions.inspector} pressed={inspecting.value} />
  </Toolbar>
  <div class="panes">
    <Filters {params} summary={summary.value} />
    <RecordingTable
      bind:this={table}
      ids={order}
      inspected={detail.value}
      error={listed.error}
      {query}
      {selection}
      onchange={change}
      onmenu={(event) => menu?.openAt(event)}
    />
    {#if inspecting.value}
      <Inspector
        bind:this={inspector}
        {chosen}
        recording={detail.value}
        error={detail.error}
        summary={summary.value}
        onedit={hold}
        onleave={() => table?.focus()}
        onapplied={release}
      />
    {/if}
  </div>
{/if}

<style>
  .search {
    flex: 0 1 260px;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
