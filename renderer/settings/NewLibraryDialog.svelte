<script lang="ts">
  import type { WorkspaceState } from "../../shared/contract/api/workspace.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import FolderField from "../host/FolderField.svelte";
  import { asFileName, joinPath, splitPath } from "../host/paths.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import TextField from "../ui/fields/TextField.svelte";

  const { oncreate, onclose }: { oncreate: (state: WorkspaceState) => void; onclose: () => void } = $props();
  let name = $state("");
  const beside = splitPath(workspace.state?.library.folder ?? "").folder;
  let typed = $state(beside);
  let parent = $state(beside);
  const folder = $derived(joinPath(parent, asFileName(name.trim())));
</script>

<Dialog
  title="New library"
  width={520}
  submit="Create"
  canSubmit={name.trim() !== "" && parent !== ""}
  onsubmit={async () => oncreate(await api.createLibrary({ folder, name }))}
  {onclose}
>
  <p class="muted">
    A library is a folder that holds the catalogue, restorations and history. Masters stay outside it.
  </p>
  <TextField label="Name" maxlength={200} bind:value={name} />
  <FolderField
    label="Inside the folder"
    title="Where to keep the library"
    hint={name.trim() && parent ? `It will be ${folder}` : "Use a local disk, not a network share."}
    bind:text={typed}
    onpath={(path) => (parent = path ?? "")}
  />
</Dialog>
