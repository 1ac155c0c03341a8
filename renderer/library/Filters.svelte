<!-- @component The library by status, collection and source. -->
<script lang="ts">
  import Disc from "@lucide/svelte/icons/disc-3";
  import Folder from "@lucide/svelte/icons/folder";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Turntable from "@lucide/svelte/icons/turntable";
  import type { LibrarySummary, RecordingStatus } from "../../shared/contract/api/recordings.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import CollectionDialog from "../catalogue/CollectionDialog.svelte";
  import { useActions } from "../frame/actions.svelte.ts";
  import { hrefOf, type RouteParams } from "../frame/router.svelte.ts";
  import { openDialog } from "../ui/dialogs.svelte.ts";
  import { formatCount } from "../ui/format.ts";
  import type { Icon, Tone } from "../ui/icon.ts";
  import IconButton from "../ui/IconButton.svelte";
  import { recordingActions as actions } from "./recording-actions.ts";
  import { LOST_MASTERS, STATUSES } from "./statuses.ts";

  const { params, summary }: { params: RouteParams; summary: LibrarySummary | undefined } = $props();

  const FILTERS = ["status", "master", "collectionId", "sourceId"];
  const ALWAYS_SHOWN: RecordingStatus[] = ["new", "restored", "approved"];
  const collection = $derived(workspace.collections.find(({ id }) => String(id) === params.collectionId));

  useActions(actions, {
    newCollection: () => openDialog(CollectionDialog, {}),
    editCollection: {
      run: () => openDialog(CollectionDialog, { collection }),
      enabled: () => collection !== undefined,
    },
  });
</script>

{#snippet link(
  filter: RouteParams,
  look: { label: string; icon: Icon; tone?: Tone },
  count: number | undefined,
)}
  <a
    class="row"
    href={hrefOf("recordings", { ...filter, sort: params.sort, descending: params.descending })}
    draggable="false"
    aria-current={FILTERS.every((name) => params[name] === filter[name]) || undefined}
  >
    <look.icon size={14} color="var(--{look.tone ?? 'neutral'}, var(--text-muted))" aria-hidden="true" />
    <span class="grow truncate" title={look.label}>{look.label}</span>
    <span class="muted small numeric">{formatCount(count ?? 0)}</span>
  </a>
{/snippet}

<nav aria-label="Filters">
  {@render link({}, { label: "All", icon: Disc }, summary?.recordings)}
  <h2 class="caption row">Status</h2>
  {#each Object.keys(STATUSES) as RecordingStatus[] as status (status)}
    {#if summary?.byStatus[status] || ALWAYS_SHOWN.includes(status) || params.status === status}
      {@render link({ status }, STATUSES[status], summary?.byStatus[status])}
    {/if}
  {/each}
  {#each ["missing", "changed"] as const as master (master)}
    {#if summary?.byMaster[master] || params.master === master}
      {@render link({ master }, LOST_MASTERS[master], summary?.byMaster[master])}
    {/if}
  {/each}
  <div class="heading row">
    <h2 class="caption grow">Collections</h2>
    {#if collection}<IconButton icon={Pencil} action={actions.editCollection} />{/if}
    <IconButton icon={Plus} action={actions.newCollection} />
  </div>
  {#each workspace.collections as { id, name, recordings } (id)}
    {@render link({ collectionId: String(id) }, { label: name, icon: Folder }, recordings)}
  {:else}
    <p class="muted small">None yet</p>
  {/each}
  {#if workspace.sources.length > 0}<h2 class="caption row">Sources</h2>{/if}
  {#each workspace.sources as { id, name, recordings } (id)}
    {@render link({ sourceId: String(id) }, { label: name, icon: Turntable }, recordings)}
  {/each}
</nav>

<style>
  nav {
    --control: 22px;
    flex: none;
    width: clamp(176px, 13vw, 230px);
    padding: 6px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--panel);
    user-select: none;
  }
  nav > h2,
  .heading {
    height: 24px;
    gap: 0;
    margin-top: 10px;
    padding-left: 8px;
  }
  a {
    height: 26px;
    padding: 0 8px;
    border-radius: var(--radius);
    color: inherit;
    text-decoration: none;
    cursor: default;
  }
  a:hover {
    background: var(--hover);
  }
  a[aria-current] {
    background: var(--selected);
  }
  p {
    padding: 2px 8px;
  }
</style>
