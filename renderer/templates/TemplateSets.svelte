<script lang="ts" module>
  import { defineRecordActions, useRecordActions } from "../catalogue/record-actions.ts";
  import { defineActions, useActions } from "../frame/actions.svelte.ts";

  const actions = defineRecordActions("Template sets", "template set");
  // Enter opens the workshop.
  actions.edit.keys = ["F2"];
  const fileActions = defineActions("Template sets", {
    workshop: { label: "Open the set in the workshop", keys: ["Enter"] },
    importSet: { label: "Import a template set…", keys: ["i"] },
    exportSet: { label: "Export the template set…", keys: ["e"] },
  });
</script>

<script lang="ts">
  import Pulse from "@lucide/svelte/icons/activity";
  import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
  import { api } from "../api/client.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import RecordButtons from "../catalogue/RecordButtons.svelte";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import { counted, formatCount, formatMoment, formatRate } from "../ui/format.ts";
  import RecordTable from "../ui/tables/RecordTable.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import LearnDialog from "./LearnDialog.svelte";
  import { exportSet, importSet } from "./set-files.ts";
  import TemplateSetDialog from "./TemplateSetDialog.svelte";

  let chosen = $state.raw<TemplateSetEntry>();
  const edit = (set: TemplateSetEntry) => openDialog(TemplateSetDialog, { set });
  const openChosen = () => chosen && navigate("workshop", { id: chosen.id });

  useRecordActions(actions, {
    chosen: () => chosen,
    create: () => openDialog(LearnDialog, {}),
    edit,
    remove: ({ id }) => api.deleteTemplateSet({ id }),
    consequence: "All its versions will be deleted for good.",
  });
  useActions(fileActions, {
    workshop: { run: openChosen, enabled: () => chosen !== undefined },
    importSet,
    exportSet: { run: () => chosen && exportSet(chosen), enabled: () => chosen !== undefined },
  });
</script>

<Toolbar title="Template sets" detail={counted(workspace.templateSets.length, "set")}>
  <Button action={fileActions.importSet}>Import…</Button>
  <Button action={fileActions.exportSet}>Export…</Button>
  <Button action={fileActions.workshop}>Open</Button>
  <RecordButtons {actions} create="Learn a set" />
</Toolbar>
<RecordTable
  label="Template sets"
  records={workspace.templateSets}
  bind:chosen
  onopen={openChosen}
  columns={[
    {
      name: "name",
      label: "Name",
      width: 160,
      grow: 3,
      text: (set) => nameOf(workspace.templateSets, set.id),
    },
    {
      name: "source",
      label: "Source",
      width: 140,
      grow: 2,
      text: (set) => nameOf(workspace.sources, set.sourceId),
    },
    {
      name: "templates",
      label: "Templates",
      width: 90,
      numeric: true,
      text: (set) => formatCount(set.versions[0].templates),
    },
    {
      name: "clicks",
      label: "Clicks",
      width: 80,
      numeric: true,
      text: (set) => formatCount(set.versions[0].clicks),
    },
    {
      name: "tails",
      label: "Tails",
      width: 60,
      numeric: true,
      text: (set) => formatCount(set.versions[0].tails),
    },
    {
      name: "rate",
      label: "Rate",
      width: 90,
      numeric: true,
      text: (set) => formatRate(set.versions[0].sampleRate),
    },
    {
      name: "version",
      label: "Version",
      width: 150,
      text: ({ versions, unsaved }) => `${versions[0].version}${unsaved ? ", with unsaved edits" : ""}`,
    },
    {
      name: "saved",
      label: "Saved",
      width: 200,
      grow: 2,
      text: ({ versions: [newest] }) => `${formatMoment(newest.createdAt)} by ${newest.createdBy}`,
    },
  ]}
>
  {#snippet empty()}
    <EmptyState
      icon={Pulse}
      title="No template sets yet"
      message="A template set holds the shapes of one source's clicks, learned from its silent grooves. It helps to tell clicks from music."
    >
      <Button action={actions.create}>Learn from recordings</Button>
    </EmptyState>
  {/snippet}
</RecordTable>
