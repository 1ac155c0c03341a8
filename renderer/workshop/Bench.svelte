<!-- @component The workshop of one open set: grouping at the left, the gallery, and the chosen template. -->
<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import Crop from "@lucide/svelte/icons/crop";
  import More from "@lucide/svelte/icons/ellipsis";
  import Merge from "@lucide/svelte/icons/merge";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Redo from "@lucide/svelte/icons/redo-2";
  import Split from "@lucide/svelte/icons/split";
  import Undo from "@lucide/svelte/icons/undo-2";
  import { untrack } from "svelte";
  import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
  import { Query } from "../api/query.svelte.ts";
  import { nameOf, workspace } from "../api/workspace.svelte.ts";
  import { historyActions } from "../editor/playback/listening-actions.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import { counted, formatRate } from "../ui/format.ts";
  import IconButton from "../ui/IconButton.svelte";
  import Menu from "../ui/Menu.svelte";
  import Notice from "../ui/Notice.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import Gallery from "./gallery/Gallery.svelte";
  import Grouping from "./grouping/Grouping.svelte";
  import type { OpenSet } from "./open-set/open-set.svelte.ts";
  import TemplateInspector from "./gallery/TemplateInspector.svelte";
  import TailInspector from "./tails/TailInspector.svelte";
  import { setActions, templateActions as act, useWorkshopActions } from "./workshop-actions.ts";

  const props: { open: OpenSet; entry: TemplateSetEntry } = $props();
  const open = untrack(() => props.open);
  const { entry } = $derived(props);
  const following = new Query(["templateSets"], () => open.synchronise());
  const { baseVersion } = $derived(open.state.draft);
  const newest = $derived(entry.versions[0].version);
  const detail = $derived(
    [
      nameOf(workspace.sources, entry.sourceId),
      `version ${baseVersion}${baseVersion < newest ? ` of ${newest}` : ""}`,
      formatRate(open.set.sampleRate),
      open.tails.length > 0 && counted(open.tails.length, "tail"),
    ]
      .filter((part) => part && part !== entry.name)
      .join(" · "),
  );
  const menuItems = [
    act.hearMembers,
    act.dissolve,
    null,
    setActions.versions,
    setActions.exportSet,
    setActions.discard,
  ];

  useWorkshopActions(open, () => entry);
</script>

<Toolbar title={entry.name} {detail}>
  {#if open.state.step > 0}
    <span title="They are kept in the library, but restorations use the saved version.">
      <Badge tone="warning">Unsaved edits</Badge>
    </span>
  {/if}
  <div class="tools">
    <IconButton
      icon={Undo}
      action={historyActions.undo}
      title={`Undo ${open.state.undo?.toLowerCase() ?? ""}`}
    />
    <IconButton
      icon={Redo}
      action={historyActions.redo}
      title={`Redo ${open.state.redo?.toLowerCase() ?? ""}`}
    />
  </div>
  <div class="tools">
    <IconButton icon={Pencil} action={act.rename} />
    <IconButton icon={Crop} action={act.trim} />
    <IconButton icon={Split} action={act.split} />
    <IconButton icon={Merge} action={act.merge} />
    <IconButton icon={Ban} action={act.toggle} />
    <Menu variant="quiet" icon={More} aria-label="More" items={menuItems} />
  </div>
  <Button action={setActions.extend}>Add clicks…</Button>
  <Button action={setActions.trial}>Test this set…</Button>
  <Button variant="primary" action={setActions.save}>Save…</Button>
</Toolbar>
{#if following.error}<Notice>{following.error}</Notice>{/if}

<div class="bench">
  <Grouping {open} />
  <Gallery {open} />
  {#if open.currentTail}<TailInspector tail={open.currentTail} />{:else}<TemplateInspector {open} />{/if}
</div>

<style>
  .bench {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .tools {
    display: flex;
    padding-right: 8px;
    border-right: 1px solid var(--line);
  }
</style>
