<!-- @component The chosen template and its members, or else the clicks of no template. -->
<script lang="ts">
  import Play from "@lucide/svelte/icons/play";
  import Trash from "@lucide/svelte/icons/trash-2";
  import { untrack } from "svelte";
  import { align } from "../../../shared/engine/templates/editing/alignment.ts";
  import { pulseOf } from "../../../shared/engine/templates/similarity.ts";
  import { runAction } from "../../frame/actions.svelte.ts";
  import Button from "../../ui/Button.svelte";
  import { counted, formatCount } from "../../ui/format.ts";
  import Grid from "../../ui/tables/Grid.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import SidePanel from "../../ui/SidePanel.svelte";
  import { formatDuration, formatPosition } from "../../waveform/axes.ts";
  import Layer from "../../waveform/Layer.svelte";
  import { drawOverlay } from "./draw-shapes.ts";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";
  import { templateActions as act } from "../workshop-actions.ts";

  const { open }: { open: OpenSet } = $props();
  const { current: template, set, clickSelection: selection } = $derived(open);
  const members = $derived(open.membersOf(template));
  const likeness = $derived(
    new Map(
      template && members.map((click) => [click.id, align(template.samples, pulseOf(click)).similarity]),
    ),
  );
  /** Those that fit worst come first, as they are the ones to look at. */
  const keys = $derived(
    members
      .toSorted((a, b) => (likeness.get(a.id) ?? 0) - (likeness.get(b.id) ?? 0) || b.strength - a.strength)
      .map(({ id }) => id),
  );
  const columns = [
    { name: "place", label: "Click", width: 110, grow: 1 },
    { name: "strength", label: "Strength", width: 72, numeric: true },
    { name: "likeness", label: "Match", width: 62, numeric: true },
  ];

  $effect.pre(() => {
    const listed = keys;
    untrack(() => selection.keepWithin(listed));
  });
</script>

<SidePanel label="Chosen template">
  <div class="heading row">
    <h2 class="grow truncate">{template?.name ?? "In no template"}</h2>
    {#if template}
      <span class="muted small numeric">
        {counted(template.samples.length, "sample")} · {formatDuration(
          template.samples.length,
          set.sampleRate,
        )}
      </span>
    {/if}
    <IconButton icon={Play} action={template ? act.hear : act.hearMembers} />
  </div>
  <div class="picture" role="img" aria-label="Its {counted(members.length, 'click')}, overlaid">
    <Layer
      paint={(surface) => drawOverlay(surface, template, members, { most: 80, marked: open.currentClick })}
    />
  </div>
  <Grid label="Clicks" {columns} {keys} {selection} single onopen={() => runAction(act.hearClick)}>
    {#snippet cell(name, id)}
      {@const click = open.clicks.get(id)}
      {#if click && name === "place"}
        {@const file = set.source.recordings[click.recording].name}
        <span class="truncate numeric" title="{file}, channel {click.channel + 1}">
          {formatPosition(Math.max(0, click.seconds), 1)} <span class="muted">{file}</span>
        </span>
      {:else if click}
        <span class="muted">
          {name === "strength" ? formatCount(click.strength) : likeness.get(id)?.toFixed(3)}
        </span>
      {/if}
    {/snippet}
  </Grid>
  <div class="buttons row">
    <Button icon={Play} action={act.hearClick}>Hear click</Button>
    <Button icon={Trash} action={act.removeClick}>Remove click</Button>
  </div>
</SidePanel>

<style>
  .heading {
    flex: none;
    padding: 5px 6px 5px 12px;
  }
  .picture {
    position: relative;
    flex: none;
    aspect-ratio: 1.6;
    border-block: 1px solid var(--line);
    background: var(--wave-background);
  }
  .buttons {
    padding: 8px 12px;
    border-top: 1px solid var(--line);
  }
</style>
