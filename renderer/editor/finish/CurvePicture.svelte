<script lang="ts">
  import type { FinishSettings, Spectrum } from "../../../shared/contract/finish.ts";
  import { signed } from "../../finish/steps.ts";
  import Layer from "../../waveform/Layer.svelte";
  import { drawCurve, gainDbOf } from "./draw-curve.ts";

  const { settings, spectrum }: { settings: FinishSettings; spectrum?: Spectrum } = $props();
  const gains = $derived([50, 10_000].map(gainDbOf(settings)).map((decibels) => signed(decibels, 1)));
</script>

<div
  class="picture"
  role="img"
  aria-label="The filters over the side's mean spectrum: {gains[0]} dB at 50 Hz, {gains[1]} dB at 10 kHz"
>
  <Layer paint={(surface) => drawCurve(surface, settings, spectrum)} />
</div>
<div class="key row muted small" aria-hidden="true">
  <span style:--colour="var(--alarm-moderate)">Curves and rumble</span>
  <span style:--colour="var(--line-strong)">Mean spectrum</span>
  <span style:--colour="var(--wave-restored)">Filtered</span>
</div>

<style>
  .picture {
    position: relative;
    height: clamp(84px, 13vh, 150px);
    border-bottom: 1px solid var(--line);
    background: var(--wave-background);
  }
  .key {
    gap: 14px;
    padding: 2px 12px;
    border-bottom: 1px solid var(--line);
  }
  span::before {
    content: "";
    display: inline-block;
    width: 10px;
    height: 3px;
    margin-right: 5px;
    background: var(--colour);
    vertical-align: middle;
  }
</style>
