<script lang="ts">
  import type { Tone } from "./icon.ts";

  /** `share` runs from 0 to 1. */
  const { label, share, tone = "accent" }: { label: string; share: number; tone?: Tone } = $props();
</script>

<div role="progressbar" aria-label={label} aria-valuenow={Math.round(100 * share)}>
  <div class="bar" style:width="{100 * share}%" style:background="var(--{tone}, var(--text-muted))"></div>
</div>

<style>
  [role="progressbar"] {
    width: 100%;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line-strong);
  }
  .bar {
    height: 100%;
    transition: width 0.2s linear;
  }
</style>
