<!-- @component Signs a verdict on the samples that the track had when this opened. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { LONGEST_NOTE } from "../../shared/contract/api/fields.ts";
  import type { Track, Verdict } from "../../shared/contract/api/review.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { trackName } from "../editor/tracks/tracks.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { toast } from "../ui/toasts.svelte.ts";

  interface Props {
    track: Track;
    verdict: Verdict;
    isFinished: boolean;
    onclose: () => void;
  }
  const { track, verdict, isFinished, onclose }: Props = $props();
  const verb = $derived(verdict === "approved" ? "Approve" : "Reject");
  let reviewer = $state(untrack(() => workspace.person));
  let note = $state("");

  async function sign() {
    if (reviewer.trim() !== workspace.person) workspace.state = await api.setPerson({ name: reviewer });
    await api.reviewTrack({
      id: track.id,
      verdict,
      reviewer,
      note,
      fingerprint: track.fingerprint ?? undefined,
    });
    toast(`${trackName(track)} is ${verdict}.`);
  }
</script>

<Dialog
  title="{verb} “{trackName(track)}”"
  submit={verb}
  danger={verdict === "rejected"}
  onsubmit={sign}
  {onclose}
>
  <TextField
    label="Note"
    hint={verdict === "approved"
      ? `Optional. A later edit to this track${isFinished ? " or its finish" : ""} reopens it.`
      : "Say what is wrong, and where."}
    required={verdict === "rejected"}
    maxlength={LONGEST_NOTE}
    bind:value={note}
  />
  <TextField label="Reviewer" required maxlength={200} bind:value={reviewer} />
</Dialog>
