<script lang="ts">
  import { untrack } from "svelte";
  import { type Tail, TAIL_RATE } from "../../../shared/contract/template-set.ts";
  import { lengthInMs, SHORTEST_TAIL_MS } from "../../../shared/engine/templates/editing/edit-tails.ts";
  import Button from "../../ui/Button.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import Slider from "../../ui/fields/Slider.svelte";
  import TrimPicture from "../gallery/TrimPicture.svelte";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";
  import { drawTail } from "./draw-tail.ts";

  const { open, tail, onclose }: { open: OpenSet; tail: Tail; onclose: () => void } = $props();
  const whole = Math.ceil(untrack(() => lengthInMs(tail)));
  let kept = $state(whole);
  const length = $derived(Math.round((kept * TAIL_RATE) / 1000));

  const trim = () =>
    open.editInTurn(() => ({ label: "Trim a tail", ofTails: { action: "trim", id: tail.id, length } }));
</script>

<Dialog
  title="Trim “{tail.name}”"
  width={560}
  submit="Trim"
  canSubmit={length < tail.samples.length}
  onsubmit={trim}
  {onclose}
>
  <TrimPicture noun="tail" paint={(surface) => drawTail(surface, tail)} from={0} to={(100 * kept) / whole} />
  <Slider
    label="Length"
    hint="Cut where the ringing has sunk into the rumble. Nothing is subtracted past that."
    unit="ms"
    min={Math.min(SHORTEST_TAIL_MS, whole - 1)}
    max={whole}
    step={1}
    bind:value={kept}
  />
  {#snippet footer()}
    <Button onclick={() => open.player.playTail({ ...tail, samples: tail.samples.slice(0, length) })}>
      Hear it
    </Button>
  {/snippet}
</Dialog>
