<script lang="ts">
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import Slider from "../../ui/fields/Slider.svelte";

  const limits = $state({ leastSilenceSeconds: 1.5, leastTrackSeconds: 20 });
  const {
    onfind,
    onclose,
  }: { onfind: (chosen: typeof limits, cancel: AbortSignal) => Promise<void>; onclose: () => void } =
    $props();
</script>

<Dialog
  title="Find tracks from the silences"
  submit="Find tracks"
  onsubmit={(cancel) => onfind(limits, cancel)}
  {onclose}
>
  <Slider label="Shortest silence" unit="s" min={0.2} max={10} bind:value={limits.leastSilenceSeconds} />
  <Slider label="Shortest track" unit="s" min={1} max={300} bind:value={limits.leastTrackSeconds} />
  <p class="muted small">This replaces the present tracks.</p>
</Dialog>
