<!-- @component One of a few values. Outside a dialog, a choice by the pointer gives the keyboard back to the editor. -->
<script lang="ts">
  import { tick } from "svelte";
  import { wasPointing } from "../frame/keys.ts";
  import Select from "../ui/fields/Select.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  interface Props {
    label: string;
    value: string | undefined;
    /** Each value with its label. "off" stands for none. */
    choices: [string, string][];
    onset: (value: string) => unknown;
  }
  const { label, value = "off", choices, onset }: Props = $props();
  /** Goes back to `value` if a choice is refused. */
  let shown = $derived(value);

  async function choose(chosen: string) {
    shown = chosen;
    const select = document.activeElement;
    if (select instanceof HTMLSelectElement && !select.form && wasPointing()) select.blur();
    await attempt(() => onset(chosen));
    await tick();
    shown = value;
  }
</script>

<div>
  <Select
    bare
    {label}
    options={choices.map(([value, label]) => ({ value, label }))}
    bind:value={() => shown, choose}
  />
</div>

<style>
  div {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
  }
</style>
