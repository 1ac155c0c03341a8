<script lang="ts">
  import type { Source } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { optionsOf, workspace } from "../api/workspace.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";

  const { source, onclose }: { source?: Source; onclose: () => void } = $props();

  const CARRIERS = ["Shellac disc", "Vinyl LP", "Vinyl single", "Lacquer disc", "Metal part", "Wax cylinder"];
  const SPEEDS = ["78 rpm", "45 rpm", "33⅓ rpm", "16⅔ rpm", "80 rpm", "160 rpm"];
  const EQUALISERS = ["Flat", "RIAA", "Blumlein", "Westrex", "Decca ffrr", "Columbia LP", "NAB", "AES"];

  function fieldsOf({
    name = "",
    carrier = "",
    speed = "",
    stylus = "",
    equaliser = "",
    equipment = "",
    notes = "",
    presetId = null,
  }: Partial<Source> = {}) {
    return { name, carrier, speed, stylus, equaliser, equipment, notes, presetId };
  }
  // svelte-ignore state_referenced_locally
  const fields = $state(fieldsOf(source));

  const save = () => (source ? api.updateSource({ id: source.id, ...fields }) : api.createSource(fields));
</script>

<Dialog
  title={source ? "Edit source" : "New source"}
  width={520}
  submit={source ? "Save" : "Create"}
  canSubmit={fields.name.trim() !== ""}
  onsubmit={save}
  {onclose}
>
  <TextField label="Name" maxlength={200} bind:value={fields.name} />
  <div class="pairs">
    <TextField label="Carrier" suggestions={CARRIERS} bind:value={fields.carrier} />
    <TextField label="Speed" suggestions={SPEEDS} bind:value={fields.speed} />
    <TextField label="Stylus" bind:value={fields.stylus} />
    <TextField label="Equaliser" suggestions={EQUALISERS} bind:value={fields.equaliser} />
  </div>
  <TextField
    label="Equipment"
    hint="Turntable, cartridge, preamplifier and converter."
    bind:value={fields.equipment}
  />
  <Select
    label="Default preset"
    hint="Its recordings are restored with this unless you choose otherwise."
    options={optionsOf(workspace.presets, "None")}
    bind:value={fields.presetId}
  />
  <TextField label="Notes" rows={2} bind:value={fields.notes} />
</Dialog>

<style>
  .pairs {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }
</style>
