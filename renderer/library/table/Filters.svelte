<!-- @component The library by status, rating, finish, collection and source. One of each can be on, and a second click turns it off. -->
<script lang="ts">
  import Disc from "@lucide/svelte/icons/disc-3";
  import Flat from "@lucide/svelte/icons/minus";
  import Sliders from "@lucide/svelte/icons/sliders-horizontal";
  import Folder from "@lucide/svelte/icons/folder";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Plus from "@lucide/svelte/icons/plus";
  import Turntable from "@lucide/svelte/icons/turntable";
  import type {
    FilterName,
    LibrarySummary,
    RecordingStatus,
  } from "../../../shared/contract/api/recordings.ts";
  import { RATINGS } from "../../../shared/contract/spots.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import CollectionDialog from "../../catalogue/CollectionDialog.svelte";
  import { useActions } from "../../frame/actions.svelte.ts";
  import { hrefOf, type RouteParams } from "../../frame/router.svelte.ts";
  import { RATING_LOOKS } from "../../review/ratings.ts";
  import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
  import { formatCount } from "../../ui/format.ts";
  import type { Icon, Tone } from "../../ui/icon.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import { recordingActions as actions } from "../actions/recording-actions.ts";
  import { queryOf } from "../recording-query.ts";
  import { LOST_MASTERS, STATUSES } from "../statuses.ts";

  const { params, summary }: { params: RouteParams; summary: LibrarySummary | undefined } = $props();

  type Look = { label: string; icon: Icon; tone?: Tone };

  const ALWAYS_SHOWN: RecordingStatus[] = ["new", "restored", "approved"];
  const collection = $derived(workspace.collections.find(({ id }) => String(id) === params.collectionId));

  const filters = $derived.by(() => {
    const { status, master, finish, rating, collectionId, sourceId } = queryOf(params);
    return { status, master, finish, rating, collectionId, sourceId };
  });
  const isFiltered = $derived(Object.values(filters).some(Boolean));
  const narrowed = new Query(["recordings"], () => api.countRecordings(filters));
  const hasRatings = $derived(RATINGS.some((rating) => narrowed.value?.rating[rating]));

  useActions(actions, {
    newCollection: () => openDialog(CollectionDialog, {}),
    editCollection: {
      run: () => openDialog(CollectionDialog, { collection }),
      enabled: () => collection !== undefined,
    },
  });
</script>

{#snippet filter(name: FilterName, value: string, look: Look, inLibrary: number | undefined)}
  {@const isOn = params[name] === value}
  {@const count = narrowed.value ? narrowed.value[name][value] : inLibrary}
  {@render link({ ...params, [name]: isOn ? undefined : value }, isOn, look, count)}
{/snippet}

{#snippet link(target: Partial<RouteParams>, isOn: boolean, look: Look, count: number | undefined)}
  <a class="row" href={hrefOf("recordings", target)} draggable="false" aria-current={isOn || undefined}>
    <look.icon size={14} color="var(--{look.tone ?? 'neutral'}, var(--text-muted))" aria-hidden="true" />
    <span class="grow truncate" title={look.label}>{look.label}</span>
    <span class="muted small numeric">{formatCount(count ?? 0)}</span>
  </a>
{/snippet}

<nav aria-label="Filters">
  {@render link(
    { sort: params.sort, descending: params.descending },
    !isFiltered,
    { label: "All", icon: Disc },
    summary?.recordings,
  )}
  <h2 class="caption row">Status</h2>
  {#each Object.keys(STATUSES) as RecordingStatus[] as status (status)}
    {#if summary?.byStatus[status] || ALWAYS_SHOWN.includes(status) || params.status === status}
      {@render filter("status", status, STATUSES[status], summary?.byStatus[status])}
    {/if}
  {/each}
  {#each ["missing", "changed"] as const as master (master)}
    {#if summary?.byMaster[master] || params.master === master}
      {@render filter("master", master, LOST_MASTERS[master], summary?.byMaster[master])}
    {/if}
  {/each}
  {#if hasRatings || params.rating}
    <h2 class="caption row">Rating</h2>
    {#each RATINGS as rating (rating)}{@render filter("rating", rating, RATING_LOOKS[rating], 0)}{/each}
  {/if}
  {#if summary?.finished || params.finish}
    {@const { recordings = 0, finished = 0 } = summary ?? {}}
    <h2 class="caption row">Finish</h2>
    {@render filter("finish", "finished", { label: "Finished", icon: Sliders }, finished)}
    {@render filter("finish", "none", { label: "No finish", icon: Flat }, recordings - finished)}
  {/if}
  <div class="heading row">
    <h2 class="caption grow">Collections</h2>
    {#if collection}<IconButton icon={Pencil} action={actions.editCollection} />{/if}
    <IconButton icon={Plus} action={actions.newCollection} />
  </div>
  {#each workspace.collections as { id, name, recordings } (id)}
    {@render filter("collectionId", String(id), { label: name, icon: Folder }, recordings)}
  {:else}
    <p class="muted small">None yet</p>
  {/each}
  {#if workspace.sources.length > 0}<h2 class="caption row">Sources</h2>{/if}
  {#each workspace.sources as { id, name, recordings } (id)}
    {@render filter("sourceId", String(id), { label: name, icon: Turntable }, recordings)}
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
