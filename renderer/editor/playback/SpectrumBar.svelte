<!-- @component The spectrogram's ready-made views, and the choices that they are made of. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { HIGHEST_HZ, SPECTROGRAM_FLOOR_DB } from "../../../shared/contract/api/audio.ts";
  import { axisOf, type FrequencyScale } from "../../../shared/contract/frequency-axis.ts";
  import Button from "../../ui/Button.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import Slider from "../../ui/fields/Slider.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import {
    choiceOf,
    LEAST_CONTRAST_DB,
    LOOK_NAMES,
    nameOf,
    type SpectrumLook,
  } from "../../waveform/spectrum-look.ts";
  import { clamp } from "../../waveform/view.ts";
  import Bounds from "../Bounds.svelte";
  import { spectrogram, spectrumActions } from "./spectrum.svelte.ts";

  const { sampleRate, onclose }: { sampleRate: number; onclose: () => void } = $props();
  const SCALES: { value: FrequencyScale; label: string }[] = [
    { value: "mixed", label: "Mixed" },
    { value: "linear", label: "Linear" },
    { value: "logarithmic", label: "Logarithmic" },
  ];
  const WINDOWS_MS = [1, 2, 5, 20, 100, 250, 500, 1000, 2000];

  const { look } = $derived(spectrogram);
  const widest = $derived(axisOf(sampleRate, { scale: look.scale }));
  const suitedMs = $derived(choiceOf({ ...look, windowMs: undefined }, sampleRate).windowMs);
  const windows = $derived([
    { value: 0, label: suitedMs ? `Auto, ${suitedMs} ms` : "Auto, by zoom" },
    ...WINDOWS_MS.map((value) => ({ value, label: `${value} ms` })),
  ]);
  const change = (changes: Partial<SpectrumLook>) => (spectrogram.look = { ...look, ...changes });

  /** A bound that is typed past the other sets that one free. */
  function setRange(lowHz: number | undefined, highHz: number | undefined) {
    const high = highHz === undefined ? undefined : Math.max(1, highHz);
    if ((lowHz ?? 0) < (high ?? Infinity)) change({ lowHz, highHz: high });
    else change(lowHz === look.lowHz ? { lowHz: undefined, highHz: high } : { lowHz, highHz: undefined });
  }

  /** Each level pushes the other along. */
  function setFloor(wanted: number) {
    const floorDb = clamp(wanted, SPECTROGRAM_FLOOR_DB, -LEAST_CONTRAST_DB);
    change({ floorDb, ceilingDb: Math.max(look.ceilingDb, floorDb + LEAST_CONTRAST_DB) });
  }

  function setCeiling(wanted: number) {
    const ceilingDb = clamp(wanted, SPECTROGRAM_FLOOR_DB + LEAST_CONTRAST_DB, 0);
    change({ ceilingDb, floorDb: Math.min(look.floorDb, ceilingDb - LEAST_CONTRAST_DB) });
  }

  function closeOnEscape(event: KeyboardEvent) {
    if (event.key !== "Escape") return;
    event.preventDefault();
    onclose();
  }

  function takeFocus(bar: HTMLElement) {
    const opener = document.activeElement as HTMLElement | null;
    (bar.querySelector<HTMLElement>("[aria-pressed=true]") ?? bar.querySelector("button"))?.focus();
    return () => document.activeElement === document.body && opener?.focus();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<div class="bar" role="group" aria-label="Spectrogram" onkeydown={closeOnEscape} {@attach takeFocus}>
  <div class="views row">
    {#each LOOK_NAMES as name (name)}
      <Button action={spectrumActions[name]} pressed={nameOf(look) === name}>
        {name[0].toUpperCase() + name.slice(1)}
      </Button>
    {/each}
    <div class="grow"></div>
    <IconButton icon={X} label="Close the spectrogram's choices" onclick={onclose} />
  </div>
  <div class="fields">
    <Select
      label="Scale"
      options={SCALES}
      value={look.scale ?? "mixed"}
      onchange={(scale) => change({ scale: scale === "mixed" ? undefined : scale })}
    />
    <Bounds
      label="Range"
      unit="Hz"
      max={HIGHEST_HZ}
      least={look.lowHz}
      most={look.highHz}
      placeholders={[widest.lowHz, widest.highHz]}
      onchange={setRange}
    />
    <Select
      label="Window"
      options={windows}
      value={look.windowMs ?? 0}
      onchange={(ms) => change({ windowMs: ms || undefined })}
    />
  </div>
  <div class="fields levels">
    <Slider
      label="Floor"
      unit="dB"
      min={SPECTROGRAM_FLOOR_DB}
      max={-LEAST_CONTRAST_DB}
      step={1}
      bind:value={() => look.floorDb, setFloor}
    />
    <Slider
      label="Ceiling"
      unit="dB"
      min={SPECTROGRAM_FLOOR_DB + LEAST_CONTRAST_DB}
      max={0}
      step={1}
      bind:value={() => look.ceilingDb, setCeiling}
    />
  </div>
</div>

<style>
  .bar {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 4px 12px;
    padding: 6px 10px 8px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .views {
    flex: 1 0 100%;
    gap: 4px;
  }
  .fields {
    display: grid;
    flex: 1 1 440px;
    grid-template-columns: 3fr 4.5fr 3.5fr;
    gap: 12px;
  }
  .levels {
    flex-basis: 380px;
    grid-template-columns: 1fr 1fr;
  }
</style>
