<!-- @component The similarity graph: a dot for each click, and a line where two are alike. -->
<script lang="ts">
  import { similarityOf } from "../../../shared/engine/templates/similarity.ts";
  import { formatCount } from "../../ui/format.ts";
  import Layer from "../../waveform/Layer.svelte";
  import type { Surface } from "../../waveform/surface.ts";
  import { colourOf } from "../gallery/draw-shapes.ts";
  import { type OpenSet, UNGROUPED } from "../open-set/open-set.svelte.ts";

  /** More would take longer to draw than a slider's step, and show no more. */
  const MOST_EDGES = 2500;
  const MARGIN = 0.04;

  const { open, threshold }: { open: OpenSet; threshold: number } = $props();
  const inset = (place: number) => MARGIN + (1 - 2 * MARGIN) * place;
  const vertices = $derived(
    (open.graph?.vertices ?? [])
      .map(({ click, x, y }, index) => ({ click, index, x: inset(x), y: inset(y) }))
      .filter(({ click }) => open.clicks.has(click)),
  );
  const edges = $derived.by(() => {
    const matrix = open.graph?.matrix;
    return matrix
      ? vertices.flatMap((a, i) =>
          vertices
            .slice(0, i)
            .filter((b) => similarityOf(matrix, a.index, b.index) >= threshold)
            .map((b) => [a, b]),
        )
      : [];
  });

  function paintEdges({ context, width, height, palette }: Surface) {
    context.strokeStyle = palette.muted;
    context.globalAlpha = Math.min(0.5, 7 / Math.sqrt(Math.min(edges.length, MOST_EDGES)));
    for (let i = 0; i < edges.length; i += Math.ceil(edges.length / MOST_EDGES)) {
      context.beginPath();
      for (const { x, y } of edges[i]) context.lineTo(x * width, y * height);
      context.stroke();
    }
  }

  function paintVertices({ context, width, height, scale, palette }: Surface) {
    context.strokeStyle = palette.text;
    context.lineWidth = scale;
    const sized = vertices.map((vertex) => {
      const template = open.templateOf.get(vertex.click);
      return {
        ...vertex,
        template,
        radius: !template ? 1.3 : open.selection.chosen.has(template.id) ? 3.4 : 2.4,
      };
    });
    for (const { click, x, y, template, radius } of sized.sort((a, b) => a.radius - b.radius)) {
      context.fillStyle = colourOf(template);
      context.beginPath();
      context.arc(x * width, y * height, radius * scale, 0, 2 * Math.PI);
      context.fill();
      if (click === open.clickSelection.cursor)
        context.strokeRect(x * width - 5 * scale, y * height - 5 * scale, 10 * scale, 10 * scale);
    }
  }

  function pick({ offsetX, offsetY, currentTarget }: PointerEvent & { currentTarget: HTMLElement }) {
    const distanceTo = ({ x, y }: { x: number; y: number }) =>
      Math.hypot(x * currentTarget.clientWidth - offsetX, y * currentTarget.clientHeight - offsetY);
    const nearest = vertices.toSorted((a, b) => distanceTo(a) - distanceTo(b)).at(0);
    const click = nearest && distanceTo(nearest) < 12 && open.clicks.get(nearest.click);
    if (!click) return;
    open.selection.set([open.templateOf.get(click.id)?.id ?? UNGROUPED]);
    open.clickSelection.set([click.id]);
    open.player.play([click.samples], open.set.sampleRate);
  }
</script>

<figure>
  <div
    class="picture"
    role="img"
    aria-label="Similarity graph: {vertices.length} clicks, {edges.length} alike pairs"
    onpointerdown={pick}
  >
    <Layer paint={paintEdges} />
    <Layer paint={paintVertices} />
  </div>
  <figcaption class="muted small">
    {#if open.graph}
      Similarity graph of {vertices.length < open.set.clicks.length ? formatCount(vertices.length) : "all"} clicks.
      Lines join alike ones. Press a dot to hear it.
    {:else}Comparing the clicks…{/if}
  </figcaption>
</figure>

<style>
  figure {
    display: grid;
    gap: 4px;
    margin: 0;
  }
  .picture {
    position: relative;
    aspect-ratio: 1;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--wave-background);
  }
</style>
