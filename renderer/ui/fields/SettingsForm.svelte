<!-- @component A method's declared parameters as a form. `settings` holds only what differs or was set. -->
<script lang="ts">
  import { MAIN_SETTINGS, type Parameters, type Settings } from "../../../shared/contract/parameters.ts";
  import Button from "../Button.svelte";
  import Checkbox from "./Checkbox.svelte";
  import Select from "./Select.svelte";
  import Slider from "./Slider.svelte";

  let { parameters, settings = $bindable() }: { parameters: Parameters; settings: Settings } = $props();

  const main = $derived(MAIN_SETTINGS.filter((name) => name in parameters));
  const advanced = $derived(Object.keys(parameters).filter((name) => !main.includes(name)));
  const valueOf = (name: string) => settings[name] ?? parameters[name].default;
  const changed = $derived(advanced.filter((name) => valueOf(name) !== parameters[name].default));

  function resetAdvanced() {
    settings = Object.fromEntries(Object.entries(settings).filter(([name]) => !advanced.includes(name)));
  }
</script>

{#snippet control(name: string)}
  {@const parameter = parameters[name]}
  {@const text = { label: parameter.label, hint: parameter.meaning }}
  {@const set = (value: Settings[string]) => (settings = { ...settings, [name]: value })}
  {#if parameter.kind === "number"}
    <Slider
      {...text}
      min={parameter.min}
      max={parameter.max}
      unit={parameter.unit}
      step={parameter.integer ? 1 : undefined}
      bind:value={() => Number(valueOf(name)), set}
    />
  {:else if parameter.kind === "choice"}
    <Select
      {...text}
      options={parameter.choices.map((value) => ({ value, label: value }))}
      bind:value={() => String(valueOf(name)), set}
    />
  {:else}
    <Checkbox {...text} bind:checked={() => Boolean(valueOf(name)), set} />
  {/if}
{/snippet}

<div class="stack">
  {#each main as name (name)}{@render control(name)}{/each}
  {#if advanced.length > 0}
    <details>
      <summary>
        Advanced {#if changed.length > 0}<span class="muted">({changed.length} changed)</span>{/if}
      </summary>
      <div class="stack">
        {#each advanced as name (name)}{@render control(name)}{/each}
        <div><Button disabled={changed.length === 0} onclick={resetAdvanced}>Reset to defaults</Button></div>
      </div>
    </details>
  {/if}
</div>

<style>
  summary {
    width: fit-content;
    font-weight: 500;
    cursor: default;
  }
  details > .stack {
    margin: 10px 0 0 4px;
    padding-left: 12px;
    border-left: 1px solid var(--line-strong);
  }
</style>
