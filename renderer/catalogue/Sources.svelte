<script lang="ts" module>
  import { defineRecordActions, useRecordActions } from "./record-actions.ts";

  const actions = defineRecordActions("Sources", "source");
</script>

<script lang="ts">
  import Turntable from "@lucide/svelte/icons/turntable";
  import type { Source } from "../../shared/contract/api/catalogue.ts";
  import { api } from "../api/client.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import { defaultFinishOf } from "../finish/presets.ts";
  import { summariseFinish } from "../finish/steps.ts";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import { counted, formatCount } from "../ui/format.ts";
  import RecordTable from "../ui/tables/RecordTable.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import NoRecords from "./NoRecords.svelte";
  import RecordButtons from "./RecordButtons.svelte";
  import SourceDialog from "./SourceDialog.svelte";

  let chosen = $state.raw<Source>();
  const edit = (source?: Source) => openDialog(SourceDialog, { source });

  useRecordActions<Source>(actions, {
    chosen: () => chosen,
    create: () => edit(),
    edit,
    remove: ({ id }) => api.deleteSource({ id }),
    consequence: "Its recordings and template sets stay in the library.",
  });
</script>

<Toolbar title="Sources" detail={counted(workspace.sources.length, "source")}>
  <RecordButtons {actions} create="New source" />
</Toolbar>
<RecordTable
  label="Sources"
  records={workspace.sources}
  bind:chosen
  onopen={() => edit(chosen)}
  columns={[
    { name: "name", label: "Name", width: 160, grow: 3, text: (source) => source.name },
    { name: "carrier", label: "Carrier", width: 120, text: (source) => source.carrier },
    { name: "speed", label: "Speed", width: 84, text: (source) => source.speed },
    { name: "stylus", label: "Stylus", width: 120, grow: 2, spare: 1, text: (source) => source.stylus },
    { name: "equaliser", label: "Equaliser", width: 100, text: (source) => source.equaliser },
    {
      name: "equipment",
      label: "Equipment",
      width: 160,
      grow: 3,
      spare: 2,
      text: (source) => source.equipment,
    },
    {
      name: "preset",
      label: "Default preset",
      width: 120,
      grow: 2,
      text: (source) => nameOf(workspace.presets, source.presetId),
    },
    {
      name: "finish",
      label: "Default finish",
      width: 120,
      grow: 3,
      text: (source) => summariseFinish(defaultFinishOf(source) ?? {}),
    },
    {
      name: "recordings",
      label: "Recordings",
      width: 90,
      numeric: true,
      text: (source) => formatCount(source.recordings),
    },
  ]}
>
  {#snippet empty()}
    <NoRecords
      icon={Turntable}
      title="No sources yet"
      message="A source is one kind of disc on one playback chain. Its recordings have the same kind of clicks, so they can share a preset and a template set."
      {actions}
      create="Describe a source"
    />
  {/snippet}
</RecordTable>
