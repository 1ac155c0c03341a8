<!-- @component A least and a most, from 0 to `max`. Either may be left empty. -->
<script lang="ts">
  import { tick } from "svelte";
  import { clamp } from "../waveform/view.ts";

  interface Props {
    label: string;
    unit: string;
    least: number | undefined;
    most: number | undefined;
    max?: number;
    placeholders?: [number | string, number | string];
    onchange: (least: number | undefined, most: number | undefined) => void;
  }
  const {
    label,
    unit,
    least,
    most,
    max = Infinity,
    placeholders = ["any", "any"],
    onchange,
  }: Props = $props();
  const id = $props.id();

  async function commit(input: HTMLInputElement, side: number) {
    const value = Number.isNaN(input.valueAsNumber) ? undefined : clamp(input.valueAsNumber, 0, max);
    onchange(side === 0 ? value : least, side === 1 ? value : most);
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
        value={[least, most][side]}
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
