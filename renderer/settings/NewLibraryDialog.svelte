<script lang="ts">
  import type { WorkspaceState } from "../../shared/contract/api/workspace.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { choosePath } from "../host/choose-paths.ts";
  import { asFileName, joinPath, splitPath } from "../host/paths.ts";
  import Button from "../ui/Button.svelte";
  import Dialog from "../ui/Dialog.svelte";
  import Field from "../ui/Field.svelte";
  import TextField from "../ui/TextField.svelte";

  const { oncreate, onclose }: { oncreate: (state: WorkspaceState) => void; onclose: () => void } = $props();
  let name = $state("");
  let parent = $state(splitPath(workspace.state?.library.folder ?? "").folder);
  const folder = $derived(joinPath(parent, asFileName(name.trim())));

  async function browse() {
    parent =
      (await choosePath({
        kind: "folder",
        title: "Where to keep the library",
        submit: "Choose",
        folder: parent || undefined,
      })) ?? parent;
  }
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
  <Field
    label="Inside the folder"
    hint={name.trim() ? `It will be ${folder}` : "Use a local disk, not a network share."}
  >
    {#snippet children(control)}
      <div class="row">
        <input {...control} class="grow" spellcheck="false" bind:value={parent} /><Button onclick={browse}>
          Choose…
        </Button>
      </div>
    {/snippet}
  </Field>
</Dialog>
