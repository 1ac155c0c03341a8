<!-- @component A message that stays in place until its cause is gone. -->
<script lang="ts">
  import Info from "@lucide/svelte/icons/info";
  import Alert from "@lucide/svelte/icons/triangle-alert";
  import type { Snippet } from "svelte";
  import type { Tone } from "./icon.ts";

  const { tone = "danger", children }: { tone?: Tone; children: Snippet } = $props();
  const Icon = $derived(tone === "danger" || tone === "warning" ? Alert : Info);
</script>

<div
  class="notice"
  role={tone === "danger" ? "alert" : "note"}
  style:--tone="var(--{tone}, var(--text-muted))"
>
  <span><Icon size={15} aria-hidden="true" /></span>
  <div class="grow">{@render children()}</div>
</div>

<style>
  .notice {
    display: flex;
    gap: 8px;
    padding: 8px 10px;
    border: 1px solid color-mix(in srgb, var(--tone) 35%, transparent);
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 8%, transparent);
    overflow-wrap: anywhere;
  }
  span {
    display: flex;
    padding-top: 2px;
    color: var(--tone);
  }
</style>
