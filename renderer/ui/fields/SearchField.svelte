<script lang="ts">
  import Search from "@lucide/svelte/icons/search";
  import type { HTMLInputAttributes } from "svelte/elements";

  let {
    label,
    value = $bindable(),
    ...rest
  }: HTMLInputAttributes & { label: string; value: string } = $props();
  let input: HTMLInputElement;

  export function focus() {
    input.select();
  }
</script>

<div class="search muted">
  <Search size={14} aria-hidden="true" />
  <input
    type="search"
    aria-label={label}
    placeholder={label}
    spellcheck="false"
    {...rest}
    bind:value
    bind:this={input}
  />
</div>

<style>
  .search {
    position: relative;
    display: flex;
    align-items: center;
  }
  .search :global(svg) {
    position: absolute;
    left: 8px;
  }
  input {
    width: 100%;
    padding-left: 28px;
    color: var(--text);
  }
</style>
