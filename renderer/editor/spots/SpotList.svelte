<!-- @component Every spot as a row, the most audible first. -->
<script lang="ts">
  import { untrack } from "svelte";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { counted, formatCount } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import Grid, { type Column } from "../../ui/tables/Grid.svelte";
  import { Selection } from "../../ui/tables/selection.svelte.ts";
  import { formatPosition } from "../../waveform/axes.ts";
  import MarkIcon from "../../waveform/MarkIcon.svelte";
  import { channelName } from "../../waveform/surface.ts";
  import PlaceRows from "../PlaceRows.svelte";
  import type { Session } from "../session.svelte.ts";
  import type { OpenSpots } from "./open-spots.svelte.ts";
  import { causeLabel } from "./spot-actions.ts";

  type Order = "time" | "channel" | "cause" | "audibility";
  const { session, spots }: { session: Session; spots: OpenSpots } = $props();
  const { sampleRate, channels } = $derived(session.recording);
  const { list, all, current } = $derived(spots);
  const columns = $derived<Column<Order>[]>([
    { name: "time", label: "Time", width: 84 },
    ...(channels > 1 ? [{ name: "channel", label: "Ch", width: 38 } as const] : []),
    { name: "cause", label: "Cause", width: 110, grow: 1 },
    { name: "audibility", label: "Audibility", width: 92, numeric: true },
  ]);
  const selection = new Selection<string>();
  let sort = $state.raw<{ name: Order; descending: boolean }>({ name: "audibility", descending: true });
  let grid = $state<Grid<string, Order>>();
  const byId = $derived(new Map(all.map((spot) => [spot.id, spot])));
  const keys = $derived.by(() => {
    const { name, descending } = sort;
    const sorted = spots.inOrder.toSorted((a, b) =>
      name === "time" ? 0 : name === "cause" ? a.cause.localeCompare(b.cause) : a[name] - b[name],
    );
    return (descending ? sorted.reverse() : sorted).map(({ id }) => id);
  });

  $effect(() => {
    const id = current?.id;
    untrack(() => {
      if (id === undefined) return selection.set([]);
      selection.set([id]);
      selection.cursor = id;
      grid?.reveal(keys.indexOf(id));
    });
  });

  function visit() {
    const spot = byId.get(selection.cursor ?? "");
    if (spot) spots.visit(spot);
  }
</script>

{#if spots.error}
  <div class="notice">
    <Notice>{spots.error} <Button onclick={() => spots.reload()}>Try again</Button></Notice>
  </div>
{:else if list?.warning}
  <div class="notice"><Notice tone="warning">{list.warning}</Notice></div>
{/if}
<PlaceRows onvisit={visit}>
  <Grid
    bind:this={grid}
    label="Spots"
    {columns}
    {keys}
    {selection}
    {sort}
    onsort={(name) =>
      (sort = { name, descending: name === sort.name ? !sort.descending : name === "audibility" })}
    onopen={visit}
  >
    {#snippet cell(name, id)}
      {@const spot = byId.get(id)}
      {#if spot}
        <span class={["numeric", { muted: spot.accepted }]}>
          {#if name === "time"}{formatPosition(spot.focus.start, sampleRate)}
          {:else if name === "channel"}{channelName(spot.channel, channels)}
          {:else if name === "cause"}
            <MarkIcon shape={spot.kind} hollow={spot.accepted !== null} />
            {causeLabel(spot)}{spot.accepted ? ", accepted" : ""}
          {:else}{Math.round(spot.audibility) + 0} dB{/if}
        </span>
      {/if}
    {/snippet}
    {#snippet empty()}
      {#if !session.restoration}
        <EmptyState
          title="No spots yet"
          message="Once the side is restored, the places worth hearing are listed here."
        />
      {:else if spots.isLate}
        <EmptyState title="Finding the spots…" message="You can listen and edit meanwhile." />
      {:else if !spots.error && !list?.warning}
        <EmptyState title="No spots" message="No repair or damage was found to stand out from the music." />
      {/if}
    {/snippet}
  </Grid>
</PlaceRows>
{#if list?.rating}
  <div class="totals small">
    <p class="numeric" role="status">
      {counted(list.spots ?? all.length, "spot")} · rated {list.rating}
      {#if spots.isLate}· updating…
      {:else if all.length < (list.spots ?? 0)}· the worst {formatCount(all.length)} are listed{/if}
    </p>
    <p class="muted">
      <MarkIcon shape="remaining" /> Damage that remains
      <span class="second"><MarkIcon shape="repair" /> A repair that may have taken music</span>
    </p>
  </div>
{/if}

<style>
  .notice {
    padding: 8px;
  }
  .totals {
    padding: 8px 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .second {
    display: block;
  }
</style>
