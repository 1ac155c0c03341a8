<script lang="ts">
  import type { Source, Treatment } from "../../../shared/contract/api/catalogue.ts";
  import type { FinishSettings } from "../../../shared/contract/finish.ts";
  import { api } from "../../api/client.ts";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";
  import { reportBatch } from "../actions/report-batch.ts";
  import Audition from "./Audition.svelte";
  import PresetField from "./PresetField.svelte";
  import TreatmentForm from "./TreatmentForm.svelte";

  interface Props {
    ids: number[];
    /** Of the first recording, and how that one is restored by default. */
    source: Source | undefined;
    treatment: Treatment;
    onclose: () => void;
  }
  let { ids, source, treatment, onclose }: Props = $props();
  const origin = $derived.by(() => {
    if (!source?.presetId) return undefined;
    const reason =
      ids.length === 1
        ? `The default of the source “${source.name}”.`
        : `The default of the first one's source, “${source.name}”. Here it is used for all.`;
    return { id: source.presetId, reason };
  });
  let first = $state(false);
  let finish: FinishSettings | undefined;

  async function restore() {
    const { jobIds, refused } = await api.restoreRecordings({ ids, treatment, finish, first });
    reportBatch(`Queued ${counted(jobIds.length, "restoration")}`, refused);
  }
</script>

<Dialog
  title="Restore {counted(ids.length, 'recording')}"
  width={920}
  submit="Restore"
  onsubmit={restore}
  {onclose}
>
  <p class="muted">This makes a new version. Earlier versions and a person's edits are kept.</p>
  <Audition {ids} {treatment}>
    <PresetField bind:treatment {origin} onfinish={(given) => (finish = given)} />
    <TreatmentForm bind:treatment recordingId={ids.length === 1 ? ids[0] : undefined} />
  </Audition>
  {#snippet footer()}<Checkbox label="Ahead of other jobs" bind:checked={first} />{/snippet}
</Dialog>
