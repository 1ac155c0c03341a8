<script lang="ts">
  import type { Collection } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { confirm } from "../ui/dialogs/confirm.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  const { collection, onclose }: { collection?: Collection; onclose: () => void } = $props();
  // svelte-ignore state_referenced_locally
  const fields = $state({ name: collection?.name ?? "", notes: collection?.notes ?? "" });

  const save = () =>
    collection ? api.updateCollection({ id: collection.id, ...fields }) : api.createCollection(fields);

  async function remove({ id, name }: Collection) {
    if (
      !(await confirm({
        title: `Delete “${name}”?`,
        message: "Its recordings stay in the library.",
        submit: "Delete",
      }))
    )
      return;
    onclose();
    await api.deleteCollection({ id });
    navigate("recordings");
  }
</script>

<Dialog
  title={collection ? "Edit collection" : "New collection"}
  submit={collection ? "Save" : "Create"}
  canSubmit={fields.name.trim() !== ""}
  onsubmit={save}
  {onclose}
>
  <TextField label="Name" maxlength={200} bind:value={fields.name} />
  <TextField label="Notes" rows={3} bind:value={fields.notes} />
  {#snippet footer()}
    {#if collection}<Button onclick={() => attempt(() => remove(collection))}>Delete…</Button>{/if}
  {/snippet}
</Dialog>
