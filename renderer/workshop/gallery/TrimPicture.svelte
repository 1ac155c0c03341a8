<!-- @component A waveform, with what would be cut from its ends shaded. `from` and `to` are per cent of the width. -->
<script lang="ts">
  import Layer from "../../waveform/Layer.svelte";
  import type { Surface } from "../../waveform/surface.ts";

  const {
    noun,
    paint,
    from,
    to,
  }: { noun: string; paint: (surface: Surface) => void; from: number; to: number } = $props();
</script>

<div class="picture" role="img" aria-label="The {noun}, and what would be cut off">
  <Layer {paint} />
  <div class="cut" style:left="-1px" style:width="{from}%"></div>
  <div class="cut" style:left="{to}%" style:right="-1px"></div>
</div>

<style>
  .picture {
    position: relative;
    flex: none;
    height: 200px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--wave-background);
  }
  .cut {
    position: absolute;
    inset-block: 0;
    border-inline: 1px solid var(--accent);
    background: color-mix(in srgb, var(--sunken) 75%, transparent);
  }
</style>
