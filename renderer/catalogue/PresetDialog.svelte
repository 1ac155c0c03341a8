<script lang="ts">
  import { untrack } from "svelte";
  import type { Preset, Treatment } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import FinishField from "../finish/FinishField.svelte";
  import TreatmentForm from "../library/restoring/TreatmentForm.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import TextField from "../ui/fields/TextField.svelte";

  const { preset, onclose }: { preset?: Preset; onclose: () => void } = $props();
  const given = untrack(() => preset);
  /** A shipped preset never changes, so editing it makes a new one. */
  const id = typeof given?.id === "number" ? given.id : undefined;
  const { method = workspace.defaultMethod, settings = {}, templateSetId = null } = given ?? {};
  let name = $state(given && !id ? `${given.name}, adjusted` : (given?.name ?? ""));
  let treatment = $state.raw<Treatment>({ method, settings, templateSetId });
  let finish = $state.raw(given?.finish ?? {});

  const save = () =>
    id
      ? api.updatePreset({ id, name, ...treatment, finish })
      : api.createPreset({ name, ...treatment, finish });
</script>

<Dialog
  title={id ? "Edit preset" : "New preset"}
  width={500}
  submit={id ? "Save" : "Create"}
  canSubmit={name.trim() !== ""}
  onsubmit={save}
  {onclose}
>
  {#if given && !id}
    <p class="muted">“{given.name}” comes with Runout, and stays as it is. This makes your own from it.</p>
  {/if}
  <TextField label="Name" maxlength={200} bind:value={name} />
  <TreatmentForm bind:treatment />
  <FinishField
    label="Finish"
    hint="What is done after the repairs, so that people can listen to it."
    bind:settings={finish}
  />
</Dialog>
