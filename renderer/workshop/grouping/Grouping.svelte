<!-- @component The two settings that group a set's clicks, and the graph that they cut into cliques. -->
<script lang="ts">
  import type { Draft } from "../../../shared/contract/template-set.ts";
  import { shareExplained } from "../../../shared/engine/templates/editing/draft.ts";
  import { learningParameters } from "../../../shared/engine/templates/learning-parameters.ts";
  import { counted, formatCount } from "../../ui/format.ts";
  import Progress from "../../ui/Progress.svelte";
  import Slider from "../../ui/fields/Slider.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import GraphPicture from "./GraphPicture.svelte";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";
  import { formatPart } from "../wording.ts";

  type Settings = Draft["settings"];
  const LARGEST_ON_SLIDER = 100;

  const { open }: { open: OpenSet } = $props();
  const { set } = $derived(open);
  const { similarity, leastCliqueSize } = learningParameters;
  /** While a slider is held, or its regrouping is being stored. */
  let moved = $state.raw<Settings>();
  const settings = $derived(moved ?? open.state.draft.settings);
  const explained = $derived(shareExplained(set));
  const enabled = $derived(set.templates.filter((template) => template.enabled).length);

  function move(change: Partial<Settings>) {
    const next = { ...settings, ...change };
    const stored = open.state.draft.settings;
    // A slider that is let go where it began reports no change, so no preview may be left standing there.
    moved =
      next.similarity === stored.similarity && next.leastCliqueSize === stored.leastCliqueSize
        ? undefined
        : next;
    open.preview(moved);
  }

  async function regroup() {
    const stored = settings;
    await attempt(() => open.edit("Regroup", { action: "regroup", settings: stored }));
    if (moved === stored) moved = undefined;
  }
</script>

<section class="stack" aria-label="Grouping">
  <div class="summary" role="status">
    <p class="row numeric">
      <strong class="grow">
        {counted(enabled, "template")}
      </strong>
      <span class="muted small">
        {enabled === 1 ? "explains" : "explain"}
        {formatPart(explained)} of {counted(set.clicks.length, "click")}
      </span>
    </p>
    <Progress label="Share of clicks explained" share={explained} />
  </div>
  <Slider
    label={similarity.label}
    hint={similarity.meaning}
    min={similarity.min}
    max={similarity.max}
    step={0.005}
    bind:value={() => settings.similarity, (value) => move({ similarity: value })}
    onchange={regroup}
  />
  <Slider
    label={leastCliqueSize.label}
    hint="{leastCliqueSize.meaning} Templates that you edited stay as they are."
    min={leastCliqueSize.min}
    max={Math.max(LARGEST_ON_SLIDER, open.state.draft.settings.leastCliqueSize)}
    step={1}
    bind:value={() => settings.leastCliqueSize, (value) => move({ leastCliqueSize: value })}
    onchange={regroup}
  />
  <GraphPicture {open} threshold={settings.similarity} />
  <details>
    <summary class="muted">From {counted(set.source.recordings.length, "recording")}</summary>
    <ul class="small">
      {#each set.source.recordings as { name }, index (index)}
        <li class="row">
          <span class="grow truncate" title={name}>{name}</span>
          <span class="muted numeric">
            {formatCount(set.clicks.filter(({ recording }) => recording === index).length)}
          </span>
        </li>
      {/each}
    </ul>
  </details>
</section>

<style>
  section {
    flex: none;
    width: clamp(300px, 22vw, 440px);
    padding: 12px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  .summary {
    display: grid;
    gap: 6px;
  }
  strong {
    font-weight: 600;
  }
  ul {
    margin-top: 4px;
  }
</style>
