<script lang="ts">
  import { onMount } from "svelte";
  import { EXPORT_ACTIVITY } from "../../shared/contract/api/delivery.ts";
  import { api } from "../api/client.ts";
  import { server } from "../api/events.svelte.ts";
  import Button from "../ui/Button.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import { formatCount } from "../ui/format.ts";
  import Progress from "../ui/Progress.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  const { outcome, onclose }: { outcome: Promise<unknown>; onclose: () => void } = $props();
  const activity = $derived(server.activities.findLast(({ label }) => label === EXPORT_ACTIVITY));
  let stopping = $state(false);

  onMount(() => void outcome.then(onclose, onclose));

  function stop() {
    stopping = true;
    void attempt(() => api.stopExports());
  }
</script>

<Dialog title="Exporting" {onclose} onsubmit={onclose}>
  <p class="numeric">
    {#if stopping}
      Stopping…
    {:else if activity}
      Recording {formatCount(Math.min(activity.total, Math.floor(activity.done) + 1))} of {formatCount(
        activity.total,
      )}
    {:else}
      Working…
    {/if}
  </p>
  <Progress label="Export" share={activity ? activity.done / activity.total : 0} />
  <p class="muted small">Each master's checksum is verified, and each file is read back and compared.</p>
  {#snippet footer()}
    <span class="grow"></span>
    <Button disabled={stopping} onclick={stop}>Stop</Button>
    <Button type="submit" data-autofocus>Continue in the background</Button>
  {/snippet}
</Dialog>
