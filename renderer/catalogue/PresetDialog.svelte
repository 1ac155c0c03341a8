<script lang="ts">
  import type { Preset, Treatment } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import TreatmentForm from "../library/restoring/TreatmentForm.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import TextField from "../ui/fields/TextField.svelte";

  const { preset, onclose }: { preset?: Preset; onclose: () => void } = $props();
  // svelte-ignore state_referenced_locally
  const {
    id,
    name: savedName,
    ...saved
  } = preset ?? {
    id: undefined,
    name: "",
    method: workspace.defaultMethod,
    settings: {},
    templateSetId: null,
  };
  let name = $state(savedName);
  let treatment = $state.raw<Treatment>(saved);

  const save = () =>
    id ? api.updatePreset({ id, name, ...treatment }) : api.createPreset({ name, ...treatment });
</script>

<Dialog
  title={id ? "Edit preset" : "New preset"}
  width={500}
  submit={id ? "Save" : "Create"}
  canSubmit={name.trim() !== ""}
  onsubmit={save}
  {onclose}
>
  <TextField label="Name" maxlength={200} bind:value={name} />
  <TreatmentForm bind:treatment />
</Dialog>
