<script lang="ts">
  import type { Source } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { optionsOf, workspace } from "../api/workspace.svelte.ts";
  import FinishField from "../finish/FinishField.svelte";
  import Button from "../ui/Button.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { formatMoment } from "../ui/format.ts";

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
    finish = {},
  }: Partial<Source> = {}) {
    return { name, carrier, speed, stylus, equaliser, equipment, notes, presetId, finish };
  }
  // svelte-ignore state_referenced_locally
  const fields = $state(fieldsOf(source));
  let forgetsNoise = $state(false);

  async function save() {
    const { id } = await (source ? api.updateSource({ id: source.id, ...fields }) : api.createSource(fields));
    if (forgetsNoise) await api.forgetNoise({ id });
  }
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
  <FinishField
    label="Default finish"
    hint="With none, its default preset's finish is used."
    bind:settings={fields.finish}
  />
  {#if source?.keptNoise}
    {@const { from, by, at } = source.keptNoise}
    <div class="row">
      <p class="grow muted small">
        {#if forgetsNoise}The surface noise of {from} will be forgotten when you save.
        {:else}It keeps the surface noise of {from}, for sides with no silent groove. Kept by {by}, {formatMoment(
            at,
          )}.{/if}
      </p>
      <Button onclick={() => (forgetsNoise = !forgetsNoise)}>{forgetsNoise ? "Keep it" : "Forget it"}</Button>
    </div>
  {/if}
  <TextField label="Notes" rows={2} bind:value={fields.notes} />
</Dialog>

<style>
  .pairs {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }
</style>
