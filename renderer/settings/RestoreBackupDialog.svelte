<!-- @component Shows what a backup holds and what it would replace, before it is restored. -->
<script lang="ts">
  import type { RestorePreview, WorkspaceState } from "../../shared/contract/api/workspace.ts";
  import { api } from "../api/client.ts";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Facts from "../ui/tables/Facts.svelte";
  import { counted, formatMoment } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";

  interface Props {
    preview: RestorePreview;
    onrestore: (state: WorkspaceState) => void;
    onclose: () => void;
  }
  const { preview, onrestore, onclose }: Props = $props();
  const { backup, library, origin, needsForce } = $derived(preview);
  const holding = $derived(
    library.recordings === null ? "damaged" : counted(library.recordings, "recording"),
  );
  let force = $state(false);
</script>

<Dialog
  title="Restore this backup?"
  width={480}
  danger
  submit="Restore backup"
  canSubmit={force || !needsForce}
  onsubmit={async () => onrestore(await api.restoreBackup({ path: backup.path, force }))}
  {onclose}
>
  <Facts
    facts={[
      ["Backup of", backup.name ?? "An unnamed library"],
      ["Made", formatMoment(backup.createdAt)],
      ["Holds", counted(backup.recordings, "recording")],
      ["Replaces", `${library.name} (${holding})`],
    ]}
  />
  {#if origin === "other"}
    <Notice tone="warning">
      This is a backup of another library.{needsForce ? " To keep both, restore it into a new library." : ""}
    </Notice>
  {:else if origin === "unknown" && library.recordings === null}
    <Notice tone="warning">The damage hides whether this backup is of the same library.</Notice>
  {/if}
  <p class="muted">What {library.name} holds now is first copied or set aside, in its folder.</p>
  {#if needsForce}<Checkbox label="Replace {library.name} with the other library" bind:checked={force} />{/if}
</Dialog>
