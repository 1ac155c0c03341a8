<script lang="ts">
  import type { HTMLInputAttributes } from "svelte/elements";
  import Field from "./Field.svelte";

  interface Props extends HTMLInputAttributes {
    label: string;
    hint?: string;
    value?: string;
    /** More than one makes it a text area. */
    rows?: number;
    suggestions?: readonly string[];
  }
  let { label, hint, value = $bindable(), rows = 1, suggestions, ...rest }: Props = $props();
</script>

<Field {label} {hint}>
  {#snippet children(control)}
    {#if rows > 1}
      <textarea
        {...control}
        {rows}
        placeholder={rest.placeholder}
        required={rest.required}
        maxlength={rest.maxlength}
        bind:value></textarea>
    {:else}
      <input
        {...control}
        autocomplete="off"
        list={suggestions && `${control.id}-list`}
        {...rest}
        bind:value
      />
      {#if suggestions}
        <datalist id="{control.id}-list">
          {#each suggestions as suggestion (suggestion)}<option value={suggestion}></option>{/each}
        </datalist>
      {/if}
    {/if}
  {/snippet}
</Field>
