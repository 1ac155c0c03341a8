<!-- @component `#/review`: the queue of tracks, with `recording=ID` for one side's and `track=ID` for the open one. -->
<script lang="ts">
  import Done from "@lucide/svelte/icons/list-checks";
  import { untrack } from "svelte";
  import type { Page } from "../../shared/contract/api/fields.ts";
  import { MOST_TRACKS, type QueuedTrack } from "../../shared/contract/api/review.ts";
  import { spanLength } from "../../shared/engine/basics/spans.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import OpenRecording from "../editor/OpenRecording.svelte";
  import { TRACK_STATUS, trackName } from "../editor/tracks/tracks.ts";
  import { useActions } from "../frame/actions.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import { Remembered } from "../host/remembered.svelte.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { counted, formatCount, formatLength } from "../ui/format.ts";
  import Select from "../ui/fields/Select.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import { reviewActions } from "./actions.ts";
  import RatingBadge from "./RatingBadge.svelte";
  import { withOpenTrack } from "./steady-queue.ts";
  import TrackReview from "./TrackReview.svelte";

  const { params }: { params: RouteParams } = $props();
  const PAGE = 200;
  const filters = [
    { value: "open", label: "To review" },
    { value: "rejected", label: "Rejected" },
    { value: "approved", label: "Approved" },
    { value: "all", label: "All tracks" },
  ] as const;
  const status = $derived(filters.find(({ value }) => value === params.status)?.value ?? "open");
  const recordingId = $derived(Number(params.recording) || undefined);
  const offset = $derived(Number(params.offset) || 0);
  const orders = [
    { value: "position", label: "By side" },
    { value: "worst", label: "Worst first" },
  ] as const;
  const order = new Remembered<"position" | "worst">("review-order", "position", ["position", "worst"]);
  const asked = $derived({ status, recordingId, order: order.value, offset, limit: PAGE });
  /** It may leave the queue. Any other track stays for as long as it is open. */
  let judgedId: number | undefined;
  let restarts = $state(0);

  const queue: Query<Page<QueuedTrack> & { view: string }> = new Query(
    ["tracks", "restorations", "recordings", "finishes", "spots"],
    async () => {
      const view = JSON.stringify(asked);
      const page = await api.listReviewQueue(asked);
      const open = queue.value?.view === view && track?.id !== judgedId ? track : undefined;
      if (!open) return { ...page, view };
      const among = ({ items }: Page<QueuedTrack>) => items.find(({ id }) => id === open.id);
      const fresh =
        among(page) ??
        among(
          await api.listReviewQueue({ status: "all", recordingId: open.recordingId, limit: MOST_TRACKS }),
        );
      return { ...page, view, items: fresh ? withOpenTrack(page.items, tracks, fresh) : page.items };
    },
  );
  const tracks = $derived(queue.value?.items ?? []);
  const total = $derived(queue.value?.total ?? 0);
  const isStale = $derived(queue.value?.view !== JSON.stringify(asked));

  // When the open track leaves the queue, the one that takes its place opens.
  let lastIndex = 0;
  const index = $derived.by(() => {
    const found = tracks.findIndex(({ id }) => id === Number(params.track));
    return (lastIndex = found >= 0 ? found : Math.max(0, Math.min(lastIndex, tracks.length - 1)));
  });
  const track = $derived<QueuedTrack | undefined>(tracks[index]);
  const go = (changes: Record<string, string | number | undefined>) =>
    navigate("review", { ...params, ...changes }, { replace: true });

  $effect(() => {
    const id = track?.id;
    if (id !== judgedId) judgedId = undefined;
    if (isStale) return;
    if (id && id !== untrack(() => Number(params.track))) untrack(() => go({ track: id }));
    else if (queue.value && offset > 0 && offset >= total) untrack(() => go({ offset: undefined }));
  });

  function refilter(changes: Record<string, string | number | undefined>) {
    lastIndex = 0;
    go({ track: undefined, offset: undefined, ...changes });
  }

  function reorder(value: typeof order.value) {
    order.value = value;
    refilter({});
  }

  /** A list that was clicked would keep the keys for itself. */
  function releaseKeys() {
    if (!document.querySelector("select:focus-visible")) (document.activeElement as HTMLElement).blur();
  }

  function release() {
    judgedId = track?.id;
    queue.reload();
  }

  useActions(reviewActions, {
    order: () => reorder(order.value === "worst" ? "position" : "worst"),
    nextTrack: { run: () => go({ track: tracks[index + 1].id }), enabled: () => index + 1 < tracks.length },
    previousTrack: { run: () => go({ track: tracks[index - 1].id }), enabled: () => index > 0 },
  });
</script>

<Toolbar title="Review" detail={queue.value && counted(total, "track")}>
  {#if recordingId}<Button variant="quiet" onclick={() => refilter({ recording: undefined })}>
      Show every recording
    </Button>{/if}
  <Select
    bare
    label="Order"
    options={orders}
    value={order.value}
    onchange={(value) => (reorder(value), releaseKeys())}
  />
  <Select
    bare
    label="Show"
    options={filters}
    value={status}
    onchange={(status) => (refilter({ status }), releaseKeys())}
  />
</Toolbar>

{#if track}
  <div class="review">
    <nav aria-label="Review queue">
      {#each tracks as each, row (each.id)}
        {@const { label, tone } = TRACK_STATUS[each.status]}
        {#if each.recordingId !== tracks[row - 1]?.recordingId}
          <h2 class="small muted truncate" title={each.recordingTitle}>{each.recordingTitle}</h2>
        {/if}
        <button
          type="button"
          tabindex={row === index ? 0 : -1}
          aria-current={row === index}
          onmousedown={(event) => event.preventDefault()}
          onclick={() => go({ track: each.id })}
          {@attach (button) => void (row === index && button.scrollIntoView({ block: "nearest" }))}
        >
          <span class="truncate">{trackName(each)}</span>
          <span class="muted small numeric">{formatLength(spanLength(each) / each.sampleRate)}</span>
          <span class="line row muted small" title={counted(each.alarms, "repair")}>
            <RatingBadge of={each} />
            <span class="count">
              {each.spots === null ? "Not rated yet" : counted(each.spots, "spot")}
            </span>
          </span>
          {#if each.status !== "pending"}<span class="line row"><Badge {tone}>{label}</Badge></span>{/if}
        </button>
      {/each}
      {#if total > PAGE}
        <div class="pages row small">
          <span class="muted grow">{formatCount(offset + 1)}–{formatCount(offset + tracks.length)}</span>
          <Button disabled={offset === 0} onclick={() => refilter({ offset: Math.max(0, offset - PAGE) })}>
            Back
          </Button>
          <Button disabled={offset + PAGE >= total} onclick={() => refilter({ offset: offset + PAGE })}>
            Next
          </Button>
        </div>
      {/if}
    </nav>
    <div class="track">
      {#key track.recordingId}
        <OpenRecording id={track.recordingId}>
          {#snippet children(session)}
            {#each track ? [track] : [] as open (`${open.id} ${restarts}`)}
              <TrackReview {session} track={open} onjudged={release} onrestart={() => restarts++} />
            {/each}
          {/snippet}
        </OpenRecording>
      {/key}
    </div>
  </div>
{:else if queue.error}
  <EmptyState title="The queue cannot be loaded" message={queue.error} />
{:else if queue.value}
  <EmptyState
    icon={Done}
    title={status === "open" ? "Nothing to review" : "No such tracks"}
    message="A track joins the queue when its side is restored, and again if its samples or its finish change after a review."
  >
    {#if status !== "open"}<Button variant="primary" onclick={() => refilter({ status: "open" })}>
        Show tracks to review
      </Button>{/if}
    {#if status !== "all"}<Button onclick={() => refilter({ status: "all" })}>Show all tracks</Button>{/if}
  </EmptyState>
{/if}

<style>
  .review {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(190px, 16vw, 290px) minmax(0, 1fr);
    min-height: 0;
  }
  nav {
    overflow-y: auto;
    border-right: 1px solid var(--line);
  }
  h2 {
    padding: 12px 12px 4px;
  }
  nav > button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 0 6px;
    width: 100%;
    padding: 5px 12px;
  }
  .line {
    grid-column: 1 / -1;
    flex-wrap: wrap;
    row-gap: 0;
  }
  .count {
    white-space: nowrap;
  }
  nav > button:hover {
    background: var(--hover);
  }
  nav > button[aria-current="true"] {
    background: var(--selected);
    box-shadow: inset 2px 0 var(--accent);
  }
  .pages {
    padding: 8px 12px;
  }
  .track {
    display: flex;
    flex-direction: column;
  }
</style>
