<!-- @component A slider with a box for typing the exact value. `onchange` is called when a change is complete. -->
<script lang="ts">
  import Field from "./Field.svelte";

  interface Props {
    label: string;
    hint?: string;
    value: number;
    min: number;
    max: number;
    /** Without one, the slider takes about a hundred round steps and any value can be typed. */
    step?: number;
    unit?: string;
    onchange?: (value: number) => void;
  }
  let { label, hint, value = $bindable(), min, max, step, unit, onchange }: Props = $props();
  const roundStep = $derived(Number(`1e${Math.floor(Math.log10((max - min) / 50))}`));

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const typed = step === 1 ? Math.round(input.valueAsNumber) : input.valueAsNumber;
    const accepted = Number.isFinite(typed) ? Math.min(max, Math.max(min, typed)) : value;
    value = accepted;
    input.valueAsNumber = accepted;
    onchange?.(accepted);
  }
</script>

<Field {label} {hint}>
  {#snippet children(control)}
    <div class="row">
      <input
        {...control}
        type="range"
        class="slider grow"
        {min}
        {max}
        step={step ?? roundStep}
        {value}
        style:--filled="{(100 * (value - min)) / (max - min)}%"
        oninput={({ currentTarget }) => (value = currentTarget.valueAsNumber)}
        onchange={commit}
      />
      <input
        type="number"
        class="numeric"
        aria-label="{label}, exact value"
        {min}
        {max}
        step={step ?? "any"}
        {value}
        onchange={commit}
      />
      {#if unit}<span class="muted small">{unit}</span>{/if}
    </div>
  {/snippet}
</Field>

<style>
  [type="number"] {
    width: 64px;
    text-align: right;
  }
  [type="number"]::-webkit-inner-spin-button {
    display: none;
  }
</style>
