<!-- @component A track's spots, the most audible first, over the buttons that act on the one at hand. -->
<script lang="ts">
  import type { PlacedNote } from "../../../shared/contract/api/spots.ts";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import type { Action } from "../../frame/actions.svelte.ts";
  import { describeKeys } from "../../frame/keys.ts";
  import Button from "../../ui/Button.svelte";
  import { formatCount } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import { reviewActions as act } from "../actions.ts";
  import RatingBadge from "../RatingBadge.svelte";
  import SpotRow from "./SpotRow.svelte";
  import type { Spots } from "./use-spots.svelte.ts";

  const { spots, recording, notes }: { spots: Spots; recording: Recording; notes: PlacedNote[] } = $props();
  const { list, tour, hearing } = $derived(spots);
  const ROWS_A_PAGE = 100;
  let pages = $state(1);
  const rows = $derived(ROWS_A_PAGE * Math.max(pages, Math.ceil((list.index + 2) / ROWS_A_PAGE)));
  const spot = $derived(list.current?.spot);
  const standing = $derived(list.shown.filter(({ isGone }) => !isGone));
  const position = $derived(standing.findIndex(({ key }) => key === list.current?.key) + 1);
  const played = $derived(standing.filter((stop) => hearing.isPlayed(stop)).length);
  const problem = $derived(list.error || list.answer?.warning);
</script>

{#snippet key(action: Action, label: string, more: { pressed?: boolean; disabled?: true } = {})}
  <Button variant="quiet" {action} {...more}>
    <kbd aria-hidden="true">{describeKeys(action.keys[0]).replace("Shift+", "⇧")}</kbd>{label}
  </Button>
{/snippet}

<div class="title row">
  <h3 class="caption">{list.onlyChanges ? "Changes" : "Spots"}</h3>
  <span class="grow row">
    {#if list.answer}<RatingBadge of={list.answer} />{/if}
  </span>
  {#if list.current}<span class="muted small numeric" role="status">
      {position > 0
        ? `${formatCount(position)} of ${formatCount(standing.length)}`
        : `${formatCount(standing.length)} left`}
    </span>{/if}
</div>
{#if list.changes.length > 0}
  <div class="keys changes small">
    {@render key(act.onlyChanges, "Only what changed", { pressed: list.onlyChanges })}
  </div>
{/if}
{#if problem}<div class="problem small"><Notice tone="warning">{problem}</Notice></div>{/if}
<div class="rows">
  {#each list.shown.slice(0, rows) as stop (stop.key)}
    <SpotRow {stop} {spots} {recording} {notes} />
  {:else}
    {#if !problem}<p class="muted">
        {list.answer ? "No spots: nothing was found that stands out from the music." : "Finding its spots…"}
      </p>{/if}
  {/each}
  {#if list.shown.length > rows}
    <p><Button onclick={() => (pages = rows / ROWS_A_PAGE + 1)}>Show more</Button></p>
  {/if}
</div>
<div class="foot small">
  <p class="muted" role="status">
    {#if standing.length > 0}
      Played {formatCount(played)} of {formatCount(standing.length)}.
      {#if tour.hasEnded && played < standing.length}S plays on.{/if}
    {/if}
  </p>
  <div class="keys">
    {@render key(act.playSpots, "Play in turn", { pressed: tour.mode === "all" })}
    {@render key(act.note, "Note…")}
    {#if spot?.kind === "repair"}{@render key(act.takeBack, "Take back")}
    {:else}{@render key(act.repair, "Repair", spot?.remedy ? {} : { disabled: true })}{/if}
    {#if spot?.accepted}{@render key(act.withdraw, "Withdraw")}
    {:else}{@render key(act.accept, "Accept")}{/if}
  </div>
</div>

<style>
  .title,
  .rows p {
    padding: 8px 12px;
  }
  .problem {
    padding: 0 8px 8px;
  }
  .rows {
    flex: 1;
    overflow-y: auto;
  }
  .foot {
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .foot p {
    min-height: 22px;
    padding: 5px 12px 0;
  }
  .keys {
    display: grid;
    grid-template-columns: 1fr 1fr;
    padding: 2px 6px 6px;
  }
  .changes {
    grid-template-columns: 1fr;
  }
  .keys :global(button) {
    justify-content: start;
    padding: 0 5px;
  }
</style>
