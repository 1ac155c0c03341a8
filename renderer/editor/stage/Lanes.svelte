<!-- @component The time ruler, and a lane for each channel. `children` is a strip between the two. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
  import { axisOf } from "../../../shared/contract/frequency-axis.ts";
  import { overlaps, shifted, spanLength } from "../../../shared/engine/basics/spans.ts";
  import Progress from "../../ui/Progress.svelte";
  import { followDrag, placeOf } from "../../waveform/drag.ts";
  import { drawAlarms, fillSpan, outlineAlarm } from "../../waveform/drawing/draw-alarms.ts";
  import { drawGrid, drawRuler, drawScales } from "../../waveform/drawing/draw-axes.ts";
  import { drawDamage } from "../../waveform/drawing/draw-damage.ts";
  import {
    drawLaneMarks,
    markAt,
    markLevel,
    type Marks,
    placeMarks,
  } from "../../waveform/drawing/draw-marks.ts";
  import Layer from "../../waveform/Layer.svelte";
  import { layOutLanes, type Surface } from "../../waveform/surface.ts";
  import { clamp, frameAt, xOf } from "../../waveform/view.ts";
  import { zoomsAndScrolls } from "../../waveform/wheel.ts";
  import { drawProposals, drawTrims } from "../finish/draw-trims.ts";
  import { isFinishTake } from "../finish/open-finish.svelte.ts";
  import { adjusting, hitAt, pick, scrolling, selecting, type Spot } from "./gestures.ts";
  import { display } from "../playback/listening-actions.ts";
  import { spectrogram } from "../playback/spectrum.svelte.ts";
  import type { Session } from "../session.svelte.ts";

  interface Props {
    session: Session;
    marks?: Marks;
    onmenu?: (event: MouseEvent) => void;
    children?: Snippet;
  }
  const { session, marks, onmenu, children }: Props = $props();
  const { viewport, pictures, player } = $derived(session);
  const { channels, sampleRate } = $derived(session.recording);
  const MOST_OUTLINED = 200;
  const CURSORS = { start: "ew-resize", end: "ew-resize", whole: "grab" };

  let area: HTMLElement;
  let preview = $state.raw<ChannelSpan[]>();
  let hint = $state<string>();
  let cursor = $state("text");
  const lanesOf = ({ height, scale }: { height: number; scale: number }) =>
    layOutLanes(channels, display.value, height, scale);
  const unrepaired = $derived(session.alarms.unrepaired(session.restoration?.protections ?? []));
  const pictured = $derived(isFinishTake(player.take) ? "restored" : player.take);
  const playhead = $derived(xOf(player.position, viewport.view, 100));

  function paintAudio(surface: Surface) {
    const { view, gain } = viewport;
    const lanes = lanesOf(surface);
    for (const lane of lanes) drawGrid(surface, lane, gain);
    drawAlarms(surface, lanes, session.alarms, view, unrepaired);
    for (const { channel, wave, spectrum } of lanes) {
      if (wave) pictures.drawWave(surface, wave, channel, view, gain);
      if (spectrum)
        pictures.drawSpectrum(surface, spectrum, channel, view, { take: pictured, look: spectrogram.look });
    }
    drawDamage(surface, lanes, { table: session.alarms, cracks: session.cracks, unrepaired }, view);
  }

  function paintFinish(surface: Surface) {
    const { outline, advice } = session.finish;
    const shown = { view: viewport.view, frames: viewport.frames, sampleRate };
    if (outline) drawTrims(surface, outline, shown);
    if (advice) drawProposals(surface, advice, outline?.noiseStretches ?? [], shown);
  }

  function paintSelection(surface: Surface) {
    const { view } = viewport;
    const { context, palette, scale } = surface;
    const lanes = lanesOf(surface);
    for (const protection of session.restoration?.protections ?? []) {
      const lane = lanes[protection.channel];
      fillSpan(surface, { top: lane.top, height: 3 * scale }, protection, view, palette.protection);
      context.globalAlpha = 0.14;
      fillSpan(surface, lane, protection, view, palette.protection);
      context.globalAlpha = 1;
    }
    if (marks) drawLaneMarks(surface, lanes, marks, view);
    const { range } = session;
    if (range)
      return session.channels.forEach((channel) =>
        fillSpan(surface, lanes[channel], range, view, palette.selection),
      );
    const shown = (preview ?? session.chosen).filter((alarm) => overlaps(alarm, view));
    for (const alarm of shown.slice(0, MOST_OUTLINED))
      outlineAlarm(surface, lanes[alarm.channel], alarm, view);
  }

  function paintRuler(surface: Surface) {
    const { height, scale, palette } = surface;
    drawRuler(surface, viewport.view, sampleRate);
    if (player.passage?.loop)
      fillSpan(surface, { top: height - 2 * scale, height }, player.passage, viewport.view, palette.playhead);
  }

  function spotOf(event: MouseEvent): Spot {
    const { top, width, height } = area.getBoundingClientRect();
    const y = event.clientY - top;
    const { channel, flags, ribbons } = lanesOf({ height, scale: 1 })[
      clamp(Math.floor((channels * y) / height), 0, channels - 1)
    ];
    const frame = frameAt(placeOf(event, area), viewport.view, 1);
    return {
      frame,
      channel,
      framesPerPixel: spanLength(viewport.view) / width,
      onFlags: y < flags.top + flags.height,
      onRibbons: y >= ribbons.top && y < ribbons.top + ribbons.height,
    };
  }

  function markUnder(event: MouseEvent) {
    const { left, top, width, height } = area.getBoundingClientRect();
    const lane = lanesOf({ height, scale: 1 }).find(
      (each) => Math.abs(markLevel(each, 1) - event.clientY + top) < 8,
    );
    if (!marks || !lane) return undefined;
    const placed = placeMarks(marks, viewport.view, width, { byChannel: true });
    return markAt(
      placed.filter(({ channel }) => channel === null || channel === lane.channel),
      event.clientX - left,
    );
  }

  function press(event: PointerEvent) {
    if (!event.isPrimary) return;
    const mark = event.button === 0 && markUnder(event);
    if (mark) return mark.choose();
    const spot = spotOf(event);
    const hit = hitAt(session, spot);
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    if (event.button === 1) return followDrag(event, area, scrolling(session, spot));
    session.channel = spot.channel;
    if (event.button !== 0) {
      if (hit && !session.selection.chosen.has(hit.alarm.id)) pick(session, hit.alarm);
      if (!session.range && !player.playing) player.seek(spot.frame);
    } else if (hit?.grip && !adding)
      followDrag(
        event,
        area,
        adjusting(session, spot, hit.alarm, hit.grip, (spans) => (preview = spans)),
      );
    else followDrag(event, area, selecting(session, spot, hit, adding));
  }

  function hover(event: PointerEvent) {
    if (event.buttons !== 0) return;
    const hit = hitAt(session, spotOf(event));
    hint = markUnder(event)?.label;
    cursor = hint ? "pointer" : hit?.grip ? CURSORS[hit.grip] : hit ? "pointer" : "text";
  }

  function closeUp(event: MouseEvent) {
    const hit = hitAt(session, { ...spotOf(event), onFlags: true });
    if (!hit) return;
    pick(session, hit.alarm);
    session.visit(hit.alarm, { closeUp: true });
  }

  function scrub(event: PointerEvent) {
    const seek = (place: number) => player.seek(frameAt(place, viewport.view, 1));
    seek(placeOf(event, area));
    followDrag(event, area, { move: seek });
  }

  // The view turns a page when the playhead runs off it. One that was scrolled elsewhere, or is a close-up, stays.
  let wasInView = true;
  $effect(() => {
    const { position, passage } = player;
    const view = untrack(() => viewport.target);
    const follows = wasInView && passage && !passage.loop && spanLength(view) > sampleRate / 2;
    const hasRunOff = position > view.end && position < view.end + sampleRate / 4;
    if (follows && hasRunOff) viewport.jumpTo(shifted(view, position - view.start));
    wasInView = position >= viewport.target.start && position <= viewport.target.end;
  });
</script>

<div class="lanes">
  <div class="ruler" role="presentation" onpointerdown={scrub} {@attach zoomsAndScrolls(viewport)}>
    <Layer paint={paintRuler} />
  </div>
  {#if children}<div class="strip">{@render children()}</div>{/if}
  <!-- Its keys are the screen's actions, and the alarm list says in words what it shows. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div
    class="area"
    role="application"
    aria-label="Waveform"
    aria-busy={pictures.busy || pictures.progress < 1 || !session.loaded}
    tabindex="0"
    data-start={viewport.view.start}
    data-end={viewport.view.end}
    title={hint}
    style:cursor
    bind:this={area}
    onpointerdown={press}
    onpointermove={hover}
    ondblclick={closeUp}
    oncontextmenu={(event) => {
      event.preventDefault();
      onmenu?.(event);
    }}
    {@attach zoomsAndScrolls(viewport)}
  >
    <Layer paint={paintAudio} />
    {#if session.finish.outline || session.finish.advice}<Layer paint={paintFinish} />{/if}
    <Layer paint={paintSelection} />
    {#if playhead >= 0 && playhead <= 100}<div class="playhead" style:translate="{playhead}%"></div>{/if}
    {#if pictures.progress < 1}
      <div class="analysing small">
        Measuring the waveform… <Progress label="Measuring the waveform" share={pictures.progress} />
      </div>
    {/if}
  </div>
  <div class="scales">
    <Layer
      paint={(surface) =>
        drawScales(surface, lanesOf(surface), {
          gain: viewport.gain,
          axis: axisOf(sampleRate, spectrogram.look),
          active: session.channels,
        })}
    />
  </div>
</div>

<style>
  .lanes {
    display: grid;
    flex: 1;
    grid-template: 22px auto minmax(0, 1fr) / minmax(0, 1fr) var(--scales);
    min-height: 0;
    background: var(--panel);
    user-select: none;
  }
  .lanes > div {
    position: relative;
    overflow: hidden;
    touch-action: none;
  }
  .strip {
    grid-area: 2 / 1;
  }
  .area {
    grid-area: 3 / 1;
    background: var(--wave-background);
    outline: none;
  }
  .area:focus-visible::after {
    content: "";
    position: absolute;
    inset: 0;
    border: 1px solid var(--accent);
  }
  .scales {
    grid-area: 3 / 2;
    box-shadow: inset 1px 0 var(--line);
  }
  .playhead {
    position: absolute;
    inset: 0;
    border-left: 1px solid var(--wave-playhead);
    pointer-events: none;
    will-change: translate;
  }
  .analysing {
    position: absolute;
    top: 30px;
    right: 12px;
    display: grid;
    gap: 6px;
    padding: 8px 12px;
    border-radius: var(--radius);
    background: var(--raised);
    box-shadow: var(--shadow);
  }
</style>
