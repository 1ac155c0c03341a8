<script lang="ts">
  import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
  import { api } from "../api/client.ts";
  import { optionsOf, workspace } from "../api/workspace.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";

  const { set, onclose }: { set: TemplateSetEntry; onclose: () => void } = $props();
  // svelte-ignore state_referenced_locally
  const fields = $state({ id: set.id, name: set.name, sourceId: set.sourceId });
</script>

<Dialog
  title="Edit template set"
  submit="Save"
  canSubmit={fields.name.trim() !== ""}
  onsubmit={() => api.updateTemplateSet(fields)}
  {onclose}
>
  <TextField
    label="Name"
    hint="A set's file holds its name, so a new name is saved as a new version."
    maxlength={200}
    bind:value={fields.name}
  />
  <Select label="Source" options={optionsOf(workspace.sources, "None")} bind:value={fields.sourceId} />
</Dialog>
