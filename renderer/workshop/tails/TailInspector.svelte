<!-- @component The chosen tail. -->
<script lang="ts">
  import Play from "@lucide/svelte/icons/play";
  import Trash from "@lucide/svelte/icons/trash-2";
  import type { Tail } from "../../../shared/contract/template-set.ts";
  import { lengthInMs } from "../../../shared/engine/templates/editing/edit-tails.ts";
  import Button from "../../ui/Button.svelte";
  import { counted } from "../../ui/format.ts";
  import SidePanel from "../../ui/SidePanel.svelte";
  import Layer from "../../waveform/Layer.svelte";
  import { templateActions as act } from "../workshop-actions.ts";
  import { drawTail, GRID_MS, peakOf } from "./draw-tail.ts";

  const { tail }: { tail: Tail } = $props();
  const decibels = $derived((20 * Math.log10(peakOf(tail))).toFixed(0).replace("-", "−"));
</script>

<SidePanel label="Chosen tail">
  <div class="tail stack">
    <h2 class="truncate">{tail.name}</h2>
    <div class="picture" role="img" aria-label="Its waveform">
      <Layer paint={(surface) => drawTail(surface, tail)} />
    </div>
    <p class="muted small numeric">
      {Math.round(lengthInMs(tail))} ms, with a line every {GRID_MS} ms. The average of {counted(
        tail.examples,
        "thump",
      )}, with a peak of {decibels} dBFS.
    </p>
    <p>
      {tail.enabled
        ? "This is how the source's arm rings after a blow. The automatic method subtracts it where a recording rings alike."
        : "It is disabled, so restorations do not look for it."}
    </p>
    <p class="muted small">A tail lies in the bass, which small loudspeakers do not play.</p>
    <div class="row">
      <Button icon={Play} action={act.hear}>Hear tail</Button>
      <Button icon={Trash} action={act.removeClick}>Remove tail</Button>
    </div>
  </div>
</SidePanel>

<style>
  .tail {
    padding: 10px 12px;
    overflow-y: auto;
  }
  .picture {
    position: relative;
    flex: none;
    aspect-ratio: 1.6;
    border: 1px solid var(--line);
    background: var(--wave-background);
  }
</style>
