<!-- @component Rescans a range at once; or, given none, queues a new version of the whole side. -->
<script lang="ts">
  import { onMount, untrack } from "svelte";
  import type { Span } from "../../../shared/contract/alarm.ts";
  import type { FinishSettings } from "../../../shared/contract/finish.ts";
  import { api } from "../../api/client.ts";
  import Audition from "../../library/restoring/Audition.svelte";
  import PresetField from "../../library/restoring/PresetField.svelte";
  import TreatmentForm from "../../library/restoring/TreatmentForm.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";
  import { toast } from "../../ui/toasts.svelte.ts";
  import type { Session } from "../session.svelte.ts";

  const { session, range, onclose }: { session: Session; range?: Span; onclose: () => void } = $props();
  let treatment = $state.raw(untrack(() => session.treatment));
  let finish: FinishSettings | undefined;
  const ids = untrack(() => [session.recording.id]);

  // The dialog has a player of its own.
  onMount(() => void (range || session.player.pause()));

  async function rescan(span: Span, cancel: AbortSignal) {
    const countRepairs = () => session.chosen.filter((alarm) => !session.whyUnrepaired(alarm)).length;
    const before = countRepairs();
    await session.edit(() => [{ action: "rescan", ...span, channels: session.channels, treatment }], {
      cancel,
    });
    session.selectRange(span);
    toast(`The selection now has ${counted(countRepairs(), "repair")}; it had ${before}.`);
  }

  async function restore() {
    const { refused } = await api.restoreRecordings({ ids, treatment, finish, first: true });
    if (refused.length > 0) throw new Error(refused[0].message);
  }
</script>

{#snippet settings()}
  <PresetField bind:treatment onfinish={range ? undefined : (given) => (finish = given)} />
  <TreatmentForm bind:treatment recordingId={session.recording.id} />
{/snippet}

<Dialog
  title={range ? "Rescan the selection" : "Restore the whole side"}
  width={range ? undefined : 920}
  submit={range ? "Rescan" : "Restore"}
  onsubmit={(cancel) => (range ? rescan(range, cancel) : restore())}
  {onclose}
>
  {#if range}{@render settings()}{:else}<Audition {ids} {treatment} children={settings} />{/if}
  {#if session.restoration}
    <p class="muted small">
      {range
        ? "Your own edits are kept. You can undo this."
        : "Your own edits and rescans are kept. So are the earlier versions."}
    </p>
  {/if}
</Dialog>
