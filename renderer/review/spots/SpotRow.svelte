<!-- @component One stop: what and where it is, and what the reviewer has done about it. -->
<script lang="ts">
  import type { PlacedNote } from "../../../shared/contract/api/spots.ts";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
  import Badge from "../../ui/Badge.svelte";
  import type { Tone } from "../../ui/icon.ts";
  import { formatDuration, formatPosition } from "../../waveform/axes.ts";
  import MarkIcon from "../../waveform/MarkIcon.svelte";
  import { channelName } from "../../waveform/surface.ts";
  import type { Stop } from "./stops.ts";
  import type { Spots } from "./use-spots.svelte.ts";

  interface Props {
    stop: Stop;
    spots: Spots;
    recording: Recording;
    notes: PlacedNote[];
  }
  const { stop, spots, recording, notes }: Props = $props();
  const { list, hearing } = $derived(spots);
  const { key, span, spot } = $derived(stop);
  const { sampleRate, channels } = $derived(recording);
  const isCurrent = $derived(list.current?.key === key);
  const isMended = $derived(list.isMended(key));
  const isRepair = $derived(spot?.kind === "repair");
  const words = $derived.by(() => {
    if (!spot)
      return `It differs from what was reviewed, for ${formatDuration(spanLength(span), sampleRate)}.`;
    if (!stop.isGone) return spot.reason;
    if (!isMended) return "It is not a spot any more.";
    return isRepair ? "You took back the repair that was here." : "You repaired the damage that was here.";
  });

  const state = $derived.by((): [string, Tone] | undefined => {
    if (list.mending.has(key)) return ["Working…", "accent"];
    if (stop.isGone && !isMended) return ["Gone", "neutral"];
    if (stop.isGone) return [isRepair ? "Taken back" : "Repaired", "good"];
    if (spot?.accepted) return ["Accepted", "good"];
    if (isMended) return ["Partly mended", "warning"];
    if (spots.isTrimmed(stop)) return ["Trimmed", "neutral"];
    if (hearing.isPlayed(stop)) return ["Played", "neutral"];
    return stop.isNew ? ["New", "warning"] : undefined;
  });
</script>

<button
  type="button"
  tabindex={isCurrent ? 0 : -1}
  aria-current={isCurrent}
  onmousedown={(event) => event.preventDefault()}
  onclick={() => spots.visit(stop)}
  {@attach (button) => void (isCurrent && button.scrollIntoView({ block: "nearest" }))}
>
  <span class={{ muted: stop.isGone }}>
    {#if spot}<MarkIcon shape={spot.kind} hollow={stop.isGone || spot.accepted !== null} />{/if}
    <span class="numeric">{formatPosition(span.start, sampleRate, 1)}</span>
    {#if spot && channels > 1}<span class="muted small">{channelName(spot.channel, channels)}</span>{/if}
    {#if !stop.isGone && !isMended}<span class="small kind">{spot?.kind ?? "changed"}</span>{/if}
  </span>
  <span title={spot?.accepted ? `By ${spot.accepted.by}` : undefined}>
    {#if state}<Badge tone={state[1]}>{state[0]}</Badge>{/if}
  </span>
  <span class="line muted small">{words}</span>
  {#each notes.filter((note) => overlaps(note, span)) as { id, author, text } (id)}
    <span class="line note small">{author}: {text}</span>
  {/each}
</button>

<style>
  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    width: 100%;
    padding: 5px 12px;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current="true"] {
    background: var(--selected);
    box-shadow: inset 2px 0 var(--accent);
  }
  button > :nth-child(2) {
    display: flex;
  }
  .kind {
    margin-left: 3px;
    text-transform: capitalize;
  }
  .line {
    grid-column: 1 / -1;
    overflow-wrap: anywhere;
  }
  .note {
    margin-top: 3px;
    padding-left: 6px;
    border-left: 2px solid var(--warning);
  }
</style>
