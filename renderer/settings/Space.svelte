<!-- @component The ways to make a library smaller. -->
<script lang="ts">
  import { api } from "../api/client.ts";
  import { reportBatch } from "../library/actions/report-batch.ts";
  import Button from "../ui/Button.svelte";
  import { confirm } from "../ui/dialogs/confirm.svelte.ts";
  import { counted, formatBytes } from "../ui/format.ts";
  import { attempt, toast } from "../ui/toasts.svelte.ts";

  let busy = $state(false);

  async function run(work: () => Promise<void>) {
    busy = true;
    await attempt(work);
    busy = false;
  }

  async function deleteOldVersions() {
    const ids = await api.listRecordingIds();
    const { deleted: old } =
      ids.length > 0 ? await api.deleteVersions({ ids, preview: true }) : { deleted: [] };
    if (old.length === 0) return toast("Every version is in use, approved or exported.");
    const message =
      "These are not in use, and no approval or export rests on them. They go for good, with any edits that only they hold.";
    if (
      !(await confirm({ title: `Delete ${counted(old.length, "old version")}?`, message, submit: "Delete" }))
    )
      return;
    // Only those that were counted go, though others may have become old since.
    let count = 0;
    for (const { recordingId, version } of old)
      count += (await api.deleteVersions({ ids: [recordingId], numbers: [version] })).deleted.length;
    toast(`Deleted ${counted(count, "version")}. Compact the library to give their space back.`);
  }

  async function compact() {
    const message =
      "Nothing is lost. The library cannot be used while its file is rewritten, which needs as much free space again.";
    if (!(await confirm({ title: "Compact the library?", message, submit: "Compact" }))) return;
    const { bytesBefore, bytesAfter, refused } = await api.compactLibrary();
    reportBatch(
      `The library took ${formatBytes(bytesBefore)}, and now takes ${formatBytes(bytesAfter)}`,
      refused,
    );
  }
</script>

<div class="row">
  <Button disabled={busy} onclick={() => run(deleteOldVersions)}>Delete old versions…</Button>
  <Button disabled={busy} onclick={() => run(compact)}>Compact…</Button>
</div>
