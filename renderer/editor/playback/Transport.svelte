<!-- @component Playback and view controls, below the lanes. -->
<script lang="ts">
  import Waveform from "@lucide/svelte/icons/audio-waveform";
  import Headphones from "@lucide/svelte/icons/headphones";
  import Fit from "@lucide/svelte/icons/move-horizontal";
  import Pause from "@lucide/svelte/icons/pause";
  import Play from "@lucide/svelte/icons/play";
  import Repeat from "@lucide/svelte/icons/repeat";
  import Sliders from "@lucide/svelte/icons/sliders-horizontal";
  import ZoomIn from "@lucide/svelte/icons/zoom-in";
  import ZoomOut from "@lucide/svelte/icons/zoom-out";
  import { takeNames } from "../../../shared/contract/api/audio.ts";
  import { spanLength } from "../../../shared/engine/basics/spans.ts";
  import { percentOf } from "../../finish/steps.ts";
  import { useActions } from "../../frame/actions.svelte.ts";
  import Button from "../../ui/Button.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { formatDuration, formatPosition } from "../../waveform/axes.ts";
  import Legend from "../../waveform/Legend.svelte";
  import { type LookName, LOOKS } from "../../waveform/spectrum-look.ts";
  import { hearingActions } from "../finish/hear-finish.svelte.ts";
  import { display, GAIN_DB, playActions, viewActions } from "./listening-actions.ts";
  import { spectrogram, spectrumActions } from "./spectrum.svelte.ts";
  import SpectrumBar from "./SpectrumBar.svelte";
  import type { Session } from "../session.svelte.ts";

  const { session }: { session: Session } = $props();
  const { player, pictures, focus, finish } = $derived(session);
  const { sampleRate, channels } = $derived(session.recording);
  /** Running, it moves by tenths of a second: quicker cannot be read, and lays the page out at every frame. */
  const clock = $derived(player.position - (player.playing ? player.position % (sampleRate / 10) : 0));
  const problem = $derived(player.error || pictures.error);
  let choosing = $state(false);

  function showSpectrogram(name?: LookName) {
    if (name) spectrogram.look = LOOKS[name];
    if (display.value === "waveform") display.value = "both";
  }

  useActions(spectrumActions, {
    choose: () => (choosing = !choosing) && showSpectrogram(),
    standard: () => showSpectrogram("standard"),
    rumble: () => showSpectrogram("rumble"),
    hum: () => showSpectrogram("hum"),
    crackle: () => showSpectrogram("crackle"),
  });
</script>

{#if choosing}<SpectrumBar {sampleRate} onclose={() => (choosing = false)} />{/if}
{#if problem}<div class="problem"><Notice>{problem}</Notice></div>{/if}
<div class="transport row">
  <Button
    variant="primary"
    icon={player.playing ? Pause : Play}
    aria-label={player.playing ? "Pause" : "Play"}
    action={playActions.play}
  />
  <IconButton icon={Repeat} action={playActions.loop} pressed={player.passage?.loop === true} />
  <span class="clock numeric" role="timer" aria-label="Position">
    {formatPosition(clock, sampleRate)}
  </span>
  <div class="takes" role="group" aria-label="What to hear">
    {#each takeNames as take (take)}
      <Button variant="quiet" action={playActions[take]} pressed={player.take === take}>
        {take[0].toUpperCase() + take.slice(1)}
      </Button>
    {/each}
    {#if player.take === "hiss"}
      <Button variant="quiet" action={hearingActions.hiss} pressed>Hiss</Button>
    {:else if finish.isSet}
      <Button variant="quiet" action={hearingActions.finished} pressed={player.take === "finished"}>
        Finished
      </Button>
    {/if}
  </div>
  {#if channels > 1}<IconButton
      icon={Headphones}
      action={playActions.solo}
      pressed={player.solo !== undefined}
    />{/if}
  <div class="volume row">
    <input
      type="range"
      aria-label="Volume"
      min={GAIN_DB.least}
      max={GAIN_DB.most}
      step={GAIN_DB.step}
      bind:value={player.gainDb}
    />
    <span class="muted small numeric">{player.gainDb > 0 ? "+" : ""}{player.gainDb} dB</span>
  </div>
  <div class="view row grow">
    <IconButton icon={Waveform} action={viewActions.display} />
    <IconButton icon={Sliders} action={spectrumActions.choose} aria-expanded={choosing} />
    <IconButton icon={ZoomOut} action={viewActions.further} />
    <IconButton icon={ZoomIn} action={viewActions.closer} />
    <IconButton icon={Fit} action={viewActions.whole} />
  </div>
</div>
<div class="status row">
  <div class="grow"><Legend /></div>
  {#if player.speed !== 1}
    <span
      class="muted small numeric"
      title="Every take plays at the finish's speed, so that they compare at one pitch"
    >
      Speed {percentOf(player.speed)} %
    </span>
  {/if}
  {#if focus}
    <span class="muted small numeric">
      {formatPosition(focus.start, sampleRate)} + {formatDuration(spanLength(focus), sampleRate)}
    </span>
  {/if}
</div>

<style>
  .problem {
    padding: 8px;
  }
  .transport {
    flex: none;
    flex-wrap: wrap;
    min-height: var(--bar);
    padding: 3px 10px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    container-type: inline-size;
  }
  .clock {
    min-width: 88px;
    font-size: 17px;
    font-weight: 500;
    text-align: center;
  }
  .takes {
    display: flex;
    padding: 1px;
    border: 1px solid var(--line);
    border-radius: calc(var(--radius) + 2px);
    background: var(--sunken);
  }
  .volume input {
    width: 72px;
    height: 12px;
  }
  .volume span {
    white-space: nowrap;
  }
  @container (width < 690px) {
    .volume input {
      display: none;
    }
    .volume span {
      margin-left: 4px;
    }
  }
  @media (width < 1150px) {
    .transport {
      gap: 2px;
    }
    .takes :global(button) {
      padding: 0 6px;
    }
  }
  .view {
    flex: 1 0 auto;
    justify-content: end;
    gap: 0;
  }
  .status {
    padding: 3px 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
</style>
