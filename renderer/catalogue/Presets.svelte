<script lang="ts" module>
  import { defineRecordActions, useRecordActions } from "./record-actions.ts";

  const actions = defineRecordActions("Presets", "preset");
</script>

<script lang="ts">
  import type { Preset } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { methodTitle, nameOf, workspace } from "../api/workspace.svelte.ts";
  import { summariseFinish } from "../finish/steps.ts";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import { counted } from "../ui/format.ts";
  import RecordTable from "../ui/tables/RecordTable.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import { describeSettings } from "./describe-settings.ts";
  import PresetDialog from "./PresetDialog.svelte";
  import RecordButtons from "./RecordButtons.svelte";

  let chosen = $state.raw<Preset>();
  const edit = (preset?: Preset) => openDialog(PresetDialog, { preset });
  const sourcesOf = ({ id }: Preset) =>
    workspace.sources
      .filter(({ presetId }) => presetId === id)
      .map(({ name }) => name)
      .join(", ");

  useRecordActions<Preset>(actions, {
    chosen: () => chosen,
    create: () => edit(),
    edit,
    remove: ({ id }) => api.deletePreset({ id: Number(id) }),
    canRemove: ({ id }) => typeof id === "number",
    consequence: "Restorations that were made with it keep their settings.",
  });
</script>

<Toolbar title="Presets" detail={counted(workspace.presets.length, "preset")}>
  <RecordButtons {actions} create="New preset" />
</Toolbar>
<RecordTable
  label="Presets"
  records={workspace.presets}
  bind:chosen
  onopen={() => edit(chosen)}
  columns={[
    { name: "name", label: "Name", width: 160, grow: 2, text: ({ id }) => nameOf(workspace.presets, id) },
    { name: "method", label: "Method", width: 140, grow: 2, text: (preset) => methodTitle(preset.method) },
    { name: "settings", label: "Settings", width: 160, grow: 3, text: describeSettings },
    {
      name: "finish",
      label: "Finish",
      width: 140,
      grow: 3,
      text: (preset) => summariseFinish(preset.finish),
    },
    {
      name: "set",
      label: "Template set",
      width: 140,
      grow: 2,
      text: (preset) => nameOf(workspace.templateSets, preset.templateSetId),
    },
    { name: "sources", label: "Default for", width: 140, grow: 2, text: sourcesOf },
  ]}
/>
