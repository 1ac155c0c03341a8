<!-- @component The tracks along the timeline. Their boundaries can be dragged. -->
<script lang="ts">
  import type { Track } from "../../../shared/contract/api/review.ts";
  import { overlaps } from "../../../shared/engine/basics/spans.ts";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { followDrag } from "../../waveform/drag.ts";
  import { clamp, frameAt, xOf } from "../../waveform/view.ts";
  import type { Session } from "../session.svelte.ts";
  import { TRACK_STATUS, trackName, type Tracks } from "./tracks.ts";

  const { session, tracks }: { session: Session; tracks: Tracks } = $props();
  const { view } = $derived(session.viewport);
  let strip: HTMLElement;
  let dragged = $state.raw<{ from: number; to: number }>();
  const percent = (frame: number) =>
    clamp(xOf(frame === dragged?.from ? dragged.to : frame, view, 100), 0, 100);

  function drag(event: PointerEvent, track: Track) {
    const startAt = (place: number) => Math.round(frameAt(place, view, 1));
    let saving: Promise<void> | undefined;
    followDrag(event, strip, {
      move: (place) =>
        (dragged = {
          from: track.start,
          to: clamp(startAt(place), tracks.all[track.number - 2].start, track.end),
        }),
      drop: (place) => (saving = attempt(() => tracks.move(track, startAt(place)))),
      click: () => session.player.seek(track.start),
      end: () => void Promise.resolve(saving).then(() => (dragged = undefined)),
    });
  }
</script>

<div class="strip small" bind:this={strip}>
  {#each tracks.all.filter((track) => overlaps(track, view)) as track (track.id)}
    {@const { label, tone } = TRACK_STATUS[track.status]}
    <div
      class="track truncate"
      role="presentation"
      title="{trackName(track)}: {label}"
      style:left="{percent(track.start)}%"
      style:right="{100 - percent(track.end)}%"
      style:--tone="var(--{tone}, var(--text-muted))"
      ondblclick={() => session.viewport.glideTo(track)}
    >
      {track.title ? `${track.number}. ` : ""}{trackName(track)}
    </div>
    {#if track.number > 1 && track.start >= view.start}
      <div
        class="boundary"
        role="presentation"
        title="Start of track {track.number}"
        style:left="{percent(track.start)}%"
        onpointerdown={(event) => drag(event, track)}
      ></div>
    {/if}
  {/each}
</div>

<style>
  .strip {
    position: relative;
    height: 20px;
  }
  .track,
  .boundary {
    position: absolute;
    inset-block: 0;
  }
  .track {
    background: color-mix(in srgb, var(--tone) 14%, var(--panel));
    line-height: 20px;
    text-indent: 8px;
  }
  .boundary {
    width: 11px;
    margin-left: -5px;
    padding: 0 4px;
    background: var(--text) content-box;
    cursor: ew-resize;
  }
</style>
