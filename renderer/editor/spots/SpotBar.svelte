<!-- @component The chosen spot: why it is worth hearing, and what can be done about it. -->
<script lang="ts">
  import Left from "@lucide/svelte/icons/chevron-left";
  import Right from "@lucide/svelte/icons/chevron-right";
  import Button from "../../ui/Button.svelte";
  import { formatCount } from "../../ui/format.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import MarkIcon from "../../waveform/MarkIcon.svelte";
  import type { OpenSpots } from "./open-spots.svelte.ts";
  import { spotActions } from "./spot-actions.ts";

  const { spots }: { spots: OpenSpots } = $props();
  const spot = $derived(spots.current);
  const REMEDIES = { "take-back": "Take back", repair: "Repair" };
</script>

<!-- The region stays, so that the first spot is announced too. -->
<div class={["row", { bar: spot }]}>
  {#if spot}<MarkIcon shape={spot.kind} hollow={spot.accepted !== null} />{/if}
  <div class="grow" aria-live="polite">
    {#if spot}
      <p>{spot.reason}</p>
      <p class="muted small numeric">
        {[
          `Spot ${formatCount(spots.inOrder.indexOf(spot) + 1)} of ${formatCount(spots.all.length)}`,
          spot.accepted && `accepted by ${spot.accepted.by}`,
          !spot.remedy && "only a new transfer mends it",
        ]
          .filter(Boolean)
          .join(" · ")}
      </p>
    {/if}
  </div>
  {#if spot}
    {#if spot.remedy}
      <Button action={spotActions.mend}>{spots.isMending ? "Working…" : REMEDIES[spot.remedy]}</Button>
    {/if}
    <Button action={spotActions.accept} pressed={spot.accepted !== null}>Accept</Button>
    <div class="steps">
      <IconButton icon={Left} action={spotActions.previous} />
      <IconButton icon={Right} action={spotActions.next} />
    </div>
  {/if}
</div>

<style>
  .bar {
    flex: none;
    padding: 4px 10px 4px 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .steps {
    display: flex;
  }
</style>
