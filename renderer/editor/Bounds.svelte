<!-- @component A least and a most, from 0 to `max`. Either may be left empty. -->
<script lang="ts">
  import { onDestroy, tick } from "svelte";
  import { clamp } from "../waveform/view.ts";

  interface Props {
    label: string;
    unit: string;
    least: number | undefined;
    most: number | undefined;
    max?: number;
    placeholders?: [number | string, number | string];
    /** A pause in typing applies a bound, as Enter and leaving the field do. */
    live?: boolean;
    onchange: (least: number | undefined, most: number | undefined) => void;
  }
  const {
    label,
    unit,
    least,
    most,
    max = Infinity,
    placeholders = ["any", "any"],
    live = false,
    onchange,
  }: Props = $props();
  const id = $props.id();
  const PAUSE_MS = 400;
  /** A field is not rewritten while it is typed in, or "0." would turn into "0" before the next digit. */
  let typing = $state.raw<{ side: number; shown: number | undefined }>();
  let pause: ReturnType<typeof setTimeout> | undefined;
  onDestroy(() => clearTimeout(pause));

  function apply(input: HTMLInputElement, side: number) {
    const value = Number.isNaN(input.valueAsNumber) ? undefined : clamp(input.valueAsNumber, 0, max);
    onchange(side === 0 ? value : least, side === 1 ? value : most);
  }

  function applyAfterPause(input: HTMLInputElement, side: number) {
    typing ??= { side, shown: [least, most][side] };
    clearTimeout(pause);
    if (!input.validity.badInput) pause = setTimeout(apply, PAUSE_MS, input, side);
  }

  async function commit(input: HTMLInputElement, side: number) {
    clearTimeout(pause);
    apply(input, side);
    typing = undefined;
    await tick();
    // What was typed may have been brought back to the value that already held.
    input.value = String([least, most][side] ?? "");
  }
</script>

<div class="bounds" role="group" aria-labelledby={id}>
  <span {id}>{label} ({unit})</span>
  <div class="row">
    {#each ["from", "to"] as word, side (word)}
      {#if side === 1}<span class="muted">to</span>{/if}
      <input
        type="number"
        class="numeric grow"
        aria-label="{label} {word}, in {unit}"
        min="0"
        step="any"
        placeholder={String(placeholders[side])}
        value={typing?.side === side ? typing.shown : [least, most][side]}
        oninput={({ currentTarget }) => live && applyAfterPause(currentTarget, side)}
        onblur={({ currentTarget }) => typing && commit(currentTarget, side)}
        onchange={({ currentTarget }) => commit(currentTarget, side)}
      />
    {/each}
  </div>
</div>

<style>
  .bounds {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  span {
    font-size: 12px;
    font-weight: 500;
  }
  .row {
    gap: 6px;
  }
  input::-webkit-inner-spin-button {
    display: none;
  }
</style>
