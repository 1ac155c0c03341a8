<script lang="ts">
  import { api } from "../../api/client.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";
  import TextField from "../../ui/fields/TextField.svelte";
  import { reportBatch } from "./report-batch.ts";

  const { ids, onclose }: { ids: number[]; onclose: () => void } = $props();
  let reviewer = $state(workspace.person);
  let note = $state("");

  async function approve() {
    const { tracks, refused } = await api.reviewRecordings({ ids, verdict: "approved", reviewer, note });
    reportBatch(`Approved ${counted(tracks, "track")}`, refused);
  }
</script>

<Dialog
  title="Approve {counted(ids.length, 'recording')}"
  submit="Approve"
  canSubmit={reviewer.trim() !== ""}
  onsubmit={approve}
  {onclose}
>
  <p class="muted">
    Every track is approved as it is now, even one that was rejected, and is recorded as unheard. A later edit
    reopens the track that it touches.
  </p>
  <TextField label="Reviewer" maxlength={200} bind:value={reviewer} />
  <TextField label="Note" rows={3} bind:value={note} />
</Dialog>
