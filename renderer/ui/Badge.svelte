<!-- @component A state in words, with a coloured dot or icon. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Icon as IconType, Tone } from "./icon.ts";

  const {
    tone = "neutral",
    icon: Icon,
    children,
  }: { tone?: Tone; icon?: IconType; children: Snippet } = $props();
</script>

<span class="badge" style:color="var(--{tone}, var(--text-muted))">
  {#if Icon}<Icon size={13} aria-hidden="true" />{:else}<span class="dot"></span>{/if}
  {@render children()}
</span>

<style>
  .badge {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    font-size: 12px;
    font-weight: 500;
    white-space: nowrap;
  }
  .dot {
    width: 7px;
    height: 7px;
    margin: 3px;
    border-radius: 50%;
    background: currentcolor;
  }
</style>
