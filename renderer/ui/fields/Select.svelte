<script lang="ts" generics="Value">
  import Field from "./Field.svelte";

  interface Props {
    label: string;
    hint?: string;
    /** Shows no label, as in a toolbar. */
    bare?: boolean;
    value: Value;
    options: readonly { value: Value; label: string }[];
    disabled?: boolean;
    onchange?: (value: Value) => void;
  }
  let { label, hint, bare, value = $bindable(), options, disabled, onchange }: Props = $props();
</script>

{#snippet select(attributes: object)}
  <select
    {...attributes}
    {disabled}
    bind:value
    onchange={({ currentTarget }) => onchange?.(options[currentTarget.selectedIndex].value)}
  >
    {#each options as option (option.value)}<option value={option.value}>{option.label}</option>{/each}
  </select>
{/snippet}

{#if bare}
  {@render select({ "aria-label": label, title: label })}
{:else}
  <Field {label} {hint} children={select} />
{/if}
