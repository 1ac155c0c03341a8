<script lang="ts">
  import type { Backup, WorkspaceState } from "../../shared/contract/api/workspace.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { choosePath } from "../host/choose-paths.ts";
  import { splitPath } from "../host/paths.ts";
  import { backUp, enterLibrary, libraryActions } from "../library/actions/library-actions.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import { formatBytes, formatMoment } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import { attempt, toast } from "../ui/toasts.svelte.ts";
  import ItemList from "./ItemList.svelte";
  import RestoreBackupDialog from "./RestoreBackupDialog.svelte";

  const backups = new Query(["history"], () => api.listBackups());

  const occasionOf = ({ reason }: Backup): string =>
    reason === "requested"
      ? ""
      : `, made before ${reason === "replaced" ? "a backup was restored" : "an upgrade"}`;
  const isOfDamaged = ({ path }: Backup): boolean =>
    splitPath(splitPath(path).folder).folder === workspace.state?.damaged;

  async function backUpElsewhere() {
    const folder = await choosePath({ kind: "folder", title: "Back up to a folder", submit: "Back up" });
    if (folder) await backUp(folder);
  }

  async function goBack(path: string | undefined) {
    if (!path) return;
    await openDialog(RestoreBackupDialog, {
      preview: await api.previewRestore({ path }),
      onrestore(state: WorkspaceState) {
        enterLibrary(state);
        toast(`${state.library.name} was restored from the backup.`);
      },
    });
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
  {#snippet children(backup)}
    {@const { path, createdAt, bytes } = backup}
    <span class="numeric" title={path}>{formatMoment(createdAt)}</span>
    <span class="muted grow truncate">{formatBytes(bytes)}{occasionOf(backup)}</span>
    {#if isOfDamaged(backup)}<Badge tone="warning">Of the damaged library</Badge>{/if}
    <Button variant="quiet" onclick={() => attempt(() => goBack(path))}>Restore…</Button>
  {/snippet}
</ItemList>
