<!-- @component A box of text that the keyboard can scroll. Without a `height` as its most, it fills its stack. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const {
    label,
    plain,
    height,
    children,
  }: { label: string; plain?: boolean; height?: number; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section
  aria-label={label}
  tabindex="0"
  class={{ boxed: !plain, fills: !height }}
  style:max-height={height && `${height}px`}
>
  {@render children()}
</section>

<style>
  section {
    overflow-y: auto;
  }
  .fills {
    flex: 1;
    min-height: 0;
  }
  .boxed {
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
</style>
