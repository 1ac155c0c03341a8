<script lang="ts">
  import { untrack } from "svelte";
  import type { Template } from "../../../shared/contract/template-set.ts";
  import { SHORTEST_TEMPLATE } from "../../../shared/engine/templates/make-template.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";
  import Slider from "../../ui/fields/Slider.svelte";
  import { xOf } from "../../waveform/view.ts";
  import { drawOverlay, viewOf } from "./draw-shapes.ts";
  import TrimPicture from "./TrimPicture.svelte";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";

  const { open, template, onclose }: { open: OpenSet; template: Template; onclose: () => void } = $props();
  const { length } = untrack(() => template.samples);
  let front = $state(0);
  let back = $state(0);
  const kept = $derived(length - front - back);
  const most = Math.max(1, length - SHORTEST_TEMPLATE);
  const percent = (sample: number) => xOf(sample, viewOf(length), 100);
</script>

<Dialog
  title="Trim “{template.name}”"
  width={560}
  submit="Trim"
  canSubmit={kept >= SHORTEST_TEMPLATE && kept < length}
  onsubmit={() =>
    open.edit("Trim a template", { action: "trim", id: template.id, start: front, end: length - back })}
  {onclose}
>
  <TrimPicture
    noun="template"
    paint={(surface) => drawOverlay(surface, template, open.membersOf(template), { most: 60 })}
    from={percent(front)}
    to={percent(length - back)}
  />
  <Slider label="Off the start" unit="samples" min={0} max={most} step={1} bind:value={front} />
  <Slider label="Off the end" unit="samples" min={0} max={most} step={1} bind:value={back} />
  {#snippet footer()}
    <span class="muted small" role="status">
      {kept < SHORTEST_TEMPLATE
        ? `A template needs ${SHORTEST_TEMPLATE} samples.`
        : `${counted(kept, "sample")} of ${length} stay.`}
    </span>
  {/snippet}
</Dialog>
