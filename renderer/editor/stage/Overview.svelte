<!-- @component The whole side, or `extent` of it, with the part that the lanes show, and its damage second by second. -->
<script lang="ts">
  import type { Span } from "../../../shared/contract/alarm.ts";
  import { spanLength } from "../../../shared/engine/basics/spans.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { followDrag, placeOf } from "../../waveform/drag.ts";
  import { drawMarkRow, markAt, type Marks, placeMarks } from "../../waveform/drawing/draw-marks.ts";
  import Layer from "../../waveform/Layer.svelte";
  import type { Surface } from "../../waveform/surface.ts";
  import { centredOn, clamp, frameAt, middleOf, xOf } from "../../waveform/view.ts";
  import type { Session } from "../session.svelte.ts";

  interface Props {
    session: Session;
    extent?: Span;
    marks?: Marks;
  }
  const { session, extent, marks }: Props = $props();
  const { viewport, pictures, player } = $derived(session);
  const { id, channels, sampleRate, damage } = $derived(session.recording);
  const whole = $derived(extent ?? { start: 0, end: viewport.frames });
  const scan = new Query([], () => (damage === null ? undefined : api.getScan({ id })));
  const percent = (frame: number) => clamp(xOf(frame, whole, 100), 0, 100);
  /** In steps of less than a pixel: on a long side, most frames of playback then change nothing here. */
  const playhead = $derived(Math.round(25 * percent(player.position)) / 25);
  let area: HTMLElement;
  let hint = $state("");

  function paintWave(surface: Surface) {
    const gain = pictures.fittingGain(whole, surface.width);
    // More than two channels would each be a line, so they are drawn over one another.
    const lanes = channels === 2 ? 2 : 1;
    const height = Math.floor(surface.height / lanes);
    for (let channel = 0; channel < channels; channel++) {
      pictures.drawWave(surface, { top: (channel % lanes) * height, height }, channel, whole, gain);
    }
  }

  function paintDamage({ context, width, height, palette }: Surface) {
    const seconds = scan.value ?? [];
    context.fillStyle = palette.moderate;
    for (let x = 0; x < width; x++) {
      const [first, last] = [x, x + 1].map((edge) => Math.floor(frameAt(edge, whole, width) / sampleRate));
      context.globalAlpha = 0.7 * Math.max(0, ...seconds.slice(first, Math.max(first + 1, last)));
      context.fillRect(x, 0, 1, height);
    }
  }

  function markUnder(event: MouseEvent) {
    const { clientWidth: width } = area;
    return marks && markAt(placeMarks(marks, whole, width), placeOf(event, area) * width);
  }

  function press(event: PointerEvent) {
    const { view } = viewport;
    const pressed = frameAt(placeOf(event, area), whole, 1);
    const offset = pressed >= view.start && pressed <= view.end ? middleOf(view) - pressed : 0;
    const move = (place: number) =>
      viewport.jumpTo(centredOn(frameAt(place, whole, 1) + offset, spanLength(view)));
    move(placeOf(event, area));
    followDrag(event, area, { move, click: () => player.seek(pressed) });
  }
</script>

<div class="overview">
  {#if marks}
    <!-- The keys and the lists of spots and notes reach the same places. -->
    <div
      class="marks"
      role="presentation"
      data-spots={marks.spots.length}
      title={hint || undefined}
      style:cursor={hint ? "pointer" : undefined}
      onpointermove={(event) => (hint = markUnder(event)?.label ?? "")}
      onclick={(event) => markUnder(event)?.choose()}
    >
      <Layer paint={(surface) => drawMarkRow(surface, marks, whole)} />
    </div>
    <span class="muted spots">Spots</span>
  {/if}
  <div class="area" role="presentation" bind:this={area} onpointerdown={press}>
    <Layer paint={paintWave} />
    <div class="shade" style:left="0" style:width="{percent(viewport.view.start)}%"></div>
    <div class="shade" style:left="{percent(viewport.view.end)}%" style:right="0"></div>
    <div
      class="window"
      style:left="{percent(viewport.view.start)}%"
      style:right="{100 - percent(viewport.view.end)}%"
    ></div>
    <div class="playhead" style:translate="{playhead}%"></div>
  </div>
  {#if scan.value}
    <div
      class="damage"
      role="img"
      aria-label="Damage: the chance of a click in each second"
      title="The chance of a click in each second"
    >
      <Layer paint={paintDamage} />
    </div>
    <span class="muted">Damage</span>
  {/if}
</div>

<style>
  .overview {
    display: grid;
    grid-template: auto 44px auto / minmax(0, 1fr) var(--scales);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    user-select: none;
  }
  .marks,
  .area,
  .damage {
    position: relative;
    overflow: hidden;
    background: var(--wave-background);
    touch-action: none;
  }
  .marks {
    grid-area: 1 / 1;
    height: 18px;
  }
  .area {
    grid-area: 2 / 1;
  }
  .damage {
    grid-area: 3 / 1;
    height: 5px;
  }
  span {
    grid-area: 2 / 2 / 4;
    align-self: end;
    padding-left: 4px;
    font-size: 10px;
    line-height: 11px;
  }
  .spots {
    grid-area: 1 / 2;
    align-self: center;
  }
  .shade,
  .window,
  .playhead {
    position: absolute;
    inset-block: 0;
  }
  .shade {
    background: var(--wave-background);
    opacity: 0.45;
  }
  .window {
    border: 1px solid var(--text-muted);
    border-radius: 2px;
    cursor: grab;
  }
  .playhead {
    width: 100%;
    border-left: 1px solid var(--wave-playhead);
    pointer-events: none;
    will-change: translate;
  }
</style>
