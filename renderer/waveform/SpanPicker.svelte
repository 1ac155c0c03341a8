<!--
@component A recording's master, with spans that can be drawn and have their edges dragged. Key it by the
recording. The wheel zooms. It needs a pointer, so put `SpanFields` beside it.
-->
<script lang="ts">
  import { onDestroy, untrack } from "svelte";
  import type { Span } from "../../shared/contract/alarm.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { Player } from "../player/player.svelte.ts";
  import Notice from "../ui/Notice.svelte";
  import { followDrag, placeOf } from "./drag.ts";
  import { drawRuler } from "./drawing/draw-axes.ts";
  import Layer from "./Layer.svelte";
  import { Pictures } from "./pictures.svelte.ts";
  import type { Surface } from "./surface.ts";
  import { clamp, frameAt, xOf } from "./view.ts";
  import { Viewport } from "./viewport.svelte.ts";
  import { zoomsAndScrolls } from "./wheel.ts";

  interface Props {
    recording: Recording;
    spans: Span[];
    player: Player;
    /** What is shown at first; the whole recording unless given. */
    view?: Span;
    /** `index` is undefined for a span that was newly drawn. Without this, spans cannot be changed. */
    onchange?: (span: Span, index: number | undefined) => void;
  }
  const GRIP_PIXELS = 6;

  const props: Props = $props();
  const { recording, view } = untrack(() => ({ ...props }));
  const viewport = new Viewport(recording.frames, view);
  const pictures = new Pictures(recording, () => ({ id: recording.id }));
  pictures.refresh();
  onDestroy(() => pictures.close());

  let area: HTMLElement;
  let dragged = $state.raw<{ span: Span; index: number | undefined }>();
  const shown = $derived(
    dragged ? [...props.spans.filter((_, index) => index !== dragged?.index), dragged.span] : props.spans,
  );
  const percent = (frame: number) => clamp(xOf(frame, viewport.view, 100), -1, 101);
  const frameOf = (place: number) => clamp(Math.round(frameAt(place, viewport.view, 1)), 0, recording.frames);

  function paint(surface: Surface) {
    const gain = viewport.gain * pictures.fittingGain(viewport.view, surface.width);
    const height = Math.floor(surface.height / recording.channels);
    for (let channel = 0; channel < recording.channels; channel++) {
      pictures.drawWave(surface, { top: channel * height, height }, channel, viewport.view, gain);
    }
  }

  function press(event: PointerEvent) {
    const { onchange, player, spans } = props;
    const place = placeOf(event, area);
    const isGripped = (frame: number) =>
      Math.abs(xOf(frame, viewport.view, 1) - place) * area.clientWidth <= GRIP_PIXELS;
    const held = spans.find(({ start, end }) => isGripped(start) || isGripped(end));
    const anchor = !held ? frameOf(place) : isGripped(held.start) ? held.end : held.start;
    const index = held && spans.indexOf(held);
    const spanTo = (to: number) => ({
      start: Math.min(anchor, frameOf(to)),
      end: Math.max(anchor, frameOf(to)),
    });
    followDrag(event, area, {
      move: (to) => (dragged = onchange && { span: spanTo(to), index }),
      drop: (to) => frameOf(to) !== anchor && onchange?.(spanTo(to), index),
      click: () => player.seek(frameOf(place)),
      end: () => (dragged = undefined),
    });
  }
</script>

<div class="picker">
  <div class="ruler">
    <Layer paint={(surface) => drawRuler(surface, viewport.view, recording.sampleRate)} />
  </div>
  <div
    class={["area", { fixed: !props.onchange }]}
    role="img"
    aria-label="Waveform of the master"
    bind:this={area}
    onpointerdown={press}
    {@attach zoomsAndScrolls(viewport)}
  >
    <Layer {paint} />
    {#if pictures.progress < 1}<span class="measuring muted small">Measuring the waveform…</span>{/if}
    {#each shown as { start, end }, index (index)}
      <div class="span" style:left="{percent(start)}%" style:right="{100 - percent(end)}%"></div>
    {/each}
    <div class="playhead" hidden={!props.player.playing} style:left="{percent(props.player.position)}%"></div>
  </div>
</div>
{#if pictures.error || props.player.error}<Notice>{pictures.error || props.player.error}</Notice>{/if}

<style>
  .picker {
    flex: none;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--wave-background);
  }
  .ruler {
    position: relative;
    height: 20px;
    border-bottom: 1px solid var(--line);
  }
  .area {
    position: relative;
    height: clamp(110px, 19vh, 220px);
    cursor: text;
    touch-action: none;
  }
  .measuring {
    position: absolute;
    inset: 4px auto auto 8px;
  }
  .fixed {
    cursor: default;
  }
  .span,
  .playhead {
    position: absolute;
    inset-block: 0;
  }
  .span {
    border-inline: 2px solid var(--wave-protected);
    background: color-mix(in srgb, var(--wave-protected) 14%, transparent);
  }
  .span::before,
  .span::after {
    position: absolute;
    inset-block: 0;
    width: 10px;
    content: "";
    cursor: ew-resize;
  }
  .span::before {
    left: -6px;
  }
  .span::after {
    right: -6px;
  }
  .playhead {
    width: 1px;
    background: var(--wave-playhead);
  }
</style>
