<!-- @component A short list of records as a table of text, of which one is always chosen. -->
<script lang="ts" generics="Item extends { id: number | string }">
  import { onMount, type Snippet } from "svelte";
  import Grid, { type Column } from "./Grid.svelte";
  import { Selection } from "./selection.svelte.ts";

  interface Props {
    label: string;
    records: Item[];
    columns: (Column & { text: (record: Item) => string | undefined })[];
    chosen?: Item;
    onopen: () => void;
    /** Shown in place of the whole table. */
    empty?: Snippet;
  }
  let { label, records, columns, chosen = $bindable(), onopen, empty }: Props = $props();

  const selection = new Selection<Item["id"]>();
  let grid = $state<Grid<Item["id"], string>>();

  $effect(() => {
    const record = records.find(({ id }) => id === selection.cursor) ?? records.at(0);
    if (record && record.id !== selection.cursor) selection.set([record.id]);
    chosen = record;
  });
  onMount(() => grid?.focus());
</script>

{#if records.length === 0}
  {@render empty?.()}
{:else}
  <Grid bind:this={grid} {label} {columns} keys={records.map(({ id }) => id)} {selection} single {onopen}>
    {#snippet cell(name, id)}
      {@const record = records.find((each) => each.id === id)}
      {@const text = record && columns.find((column) => column.name === name)?.text(record)}
      <span class={["truncate", { muted: name !== columns[0].name }]} title={text}>{text}</span>
    {/snippet}
  </Grid>
{/if}
