<script lang="ts">
  import { SvelteSet } from "svelte/reactivity";
  import Button from "../../ui/Button.svelte";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { COLUMNS } from "./columns.ts";

  interface Props {
    shown: string[];
    /** With none, the table chooses. */
    onchoose: (names: string[]) => void;
    onclose: () => void;
  }
  const { shown, onchoose, onclose }: Props = $props();
  // svelte-ignore state_referenced_locally
  const chosen = new SvelteSet(shown);

  function leaveToTable() {
    onchoose([]);
    onclose();
  }
</script>

<Dialog
  title="Columns"
  submit="Show"
  canSubmit={chosen.size > 0}
  onsubmit={() => onchoose([...chosen])}
  {onclose}
>
  <div class="columns">
    {#each COLUMNS as { name, label } (name)}
      <Checkbox
        {label}
        bind:checked={() => chosen.has(name), (checked) => (checked ? chosen.add(name) : chosen.delete(name))}
      />
    {/each}
  </div>
  {#snippet footer()}<Button onclick={leaveToTable}>As many as fit</Button>{/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template: repeat(9, auto) / 1fr 1fr;
    grid-auto-flow: column;
    gap: 6px;
  }
</style>
