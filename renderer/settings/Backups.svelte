<script lang="ts">
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { choosePath } from "../host/choose-paths.ts";
  import { backUp, enterLibrary, libraryActions } from "../library/library-actions.ts";
  import Button from "../ui/Button.svelte";
  import { confirm } from "../ui/confirm.svelte.ts";
  import { formatBytes, formatMoment } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import { attempt, toast } from "../ui/toasts.svelte.ts";
  import ItemList from "./ItemList.svelte";

  const backups = new Query(["history"], () => api.listBackups());

  async function backUpElsewhere() {
    const folder = await choosePath({ kind: "folder", title: "Back up to a folder", submit: "Back up" });
    if (folder) await backUp(folder);
  }

  async function goBack(path: string | undefined) {
    const message =
      "The library returns to what it was when this backup was made. Its present state is backed up first.";
    if (!path || !(await confirm({ title: "Restore this backup?", message, submit: "Restore backup" })))
      return;
    enterLibrary(await api.restoreBackup({ path }));
    toast("The library was restored from the backup.");
  }

  const goBackToFile = async () =>
    goBack(await choosePath({ kind: "file", title: "Restore from a backup", submit: "Choose" }));
</script>

<div class="row">
  <Button action={libraryActions.backUp}>Back up now</Button>
  <Button onclick={() => attempt(backUpElsewhere)}>Back up to a folder…</Button>
  <Button onclick={() => attempt(goBackToFile)}>Restore from a file…</Button>
</div>
{#if backups.error}<Notice>{backups.error}</Notice>{/if}
<ItemList items={backups.value ?? []}>
  {#snippet children({ path, createdAt, bytes })}
    <span class="numeric" title={path}>{formatMoment(createdAt)}</span>
    <span class="muted grow">{formatBytes(bytes)}</span>
    <Button variant="quiet" onclick={() => attempt(() => goBack(path))}>Restore…</Button>
  {/snippet}
</ItemList>
