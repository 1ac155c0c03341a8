<!-- @component A span's start and end as times that can be typed, and a button that plays it. -->
<script lang="ts">
  import Pause from "@lucide/svelte/icons/pause";
  import Play from "@lucide/svelte/icons/play";
  import type { Span } from "../../shared/contract/alarm.ts";
  import { messageOf } from "../../shared/errors.ts";
  import { positionIn } from "../editor/positions.ts";
  import type { Player, Timeline } from "../player/player.svelte.ts";
  import IconButton from "../ui/IconButton.svelte";
  import { formatPosition, formatSpanLength } from "./axes.ts";

  interface Props {
    /** What the span is, as in "groove 2". */
    noun: string;
    span: Span;
    timeline: Timeline;
    /** Without one, there is no button. */
    player?: Player;
    onchange: (span: Span) => void;
  }
  const { noun, span, timeline, player, onchange }: Props = $props();
  const isPlaying = $derived(player?.passage?.start === span.start && player.passage.end === span.end);
  let fault = $state("");

  function type(edge: keyof Span, input: HTMLInputElement) {
    try {
      const frame = positionIn(timeline, input.value);
      const length = span.end - span.start;
      // A start typed past the end takes the end along, so that the two can be typed in their order.
      const typed =
        edge === "start" && frame >= span.end
          ? { start: frame, end: Math.min(timeline.frames, frame + length) }
          : { ...span, [edge]: frame };
      if (typed.end <= typed.start) throw new Error("It must end after it starts.");
      fault = "";
      onchange(typed);
    } catch (error) {
      fault = messageOf(error);
    }
    // The owner may have settled on another time than the one typed, even the one that it had.
    input.value = formatPosition(span[edge], timeline.sampleRate);
  }

  /** Enter takes the time, and leaves the form open. */
  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }, edge: keyof Span) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    type(edge, event.currentTarget);
  }
</script>

{#snippet field(edge: keyof Span, label: string)}
  <input
    class="numeric"
    aria-label="{label} of {noun}"
    value={formatPosition(span[edge], timeline.sampleRate)}
    onchange={({ currentTarget }) => type(edge, currentTarget)}
    onkeydown={(event) => onkeydown(event, edge)}
  />
{/snippet}

<div class="row grow">
  {#if player}<IconButton
      icon={isPlaying ? Pause : Play}
      label="{isPlaying ? 'Stop' : 'Hear'} {noun}"
      onclick={() => (isPlaying ? player.pause() : player.play(span))}
    />{/if}
  {@render field("start", "Start")}
  <span class="muted">to</span>
  {@render field("end", "End")}
  <span class="muted small numeric">{formatSpanLength(span.end - span.start, timeline.sampleRate)}</span>
  <span class="fault small" role="status">{fault}</span>
</div>

<style>
  input {
    flex: none;
    width: 96px;
  }
  .fault {
    color: var(--danger);
  }
</style>
