<!-- @component Makes a template of what an alarm's repair removes. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { Restoration, StoredAlarm } from "../../shared/contract/api/restorations.ts";
  import { api } from "../api/client.ts";
  import { optionsOf, workspace } from "../api/workspace.svelte.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { toast } from "../ui/toasts.svelte.ts";
  import { formatPosition } from "../waveform/axes.ts";

  const props: { recording: Recording; restoration: Restoration; alarm: StoredAlarm; onclose: () => void } =
    $props();
  const { recording, restoration, alarm } = untrack(() => ({ ...props }));
  const ofSource = workspace.templateSets.find(
    ({ sourceId }) => sourceId !== null && sourceId === recording.sourceId,
  );
  let templateSetId = $state(restoration.templateSet?.id ?? ofSource?.id ?? null);
  let name = $state(`Click at ${formatPosition(alarm.start, recording.sampleRate)}`);

  async function make(cancel: AbortSignal) {
    const set = await api.makeTemplateOfAlarm(
      {
        id: restoration.id,
        alarmId: alarm.id,
        name,
        templateSetId: templateSetId ?? undefined,
      },
      { cancel },
    );
    toast(
      set.unsaved
        ? `Added to “${set.name}”. Save the set to restore with it.`
        : `Made the set “${set.name}”.`,
      {
        label: "Open the set",
        run: () => navigate("workshop", { id: set.id }),
      },
    );
  }
</script>

<Dialog
  title="Make a template from this alarm"
  submit="Make"
  canSubmit={name.trim() !== ""}
  onsubmit={make}
  onclose={props.onclose}
>
  <p class="muted">The template is what this repair takes out of the master.</p>
  <TextField label="Name" maxlength={200} bind:value={name} />
  <Select
    label="Template set"
    options={optionsOf(workspace.templateSets, "A new set")}
    bind:value={templateSetId}
  />
</Dialog>
