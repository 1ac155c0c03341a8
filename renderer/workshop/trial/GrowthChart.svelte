<!-- @component The grade against the number of templates. -->
<script lang="ts">
  import type { SetTrial } from "../../../shared/contract/api/workshop.ts";
  import { formatGrade } from "../wording.ts";

  const PLOT = { left: 48, right: 620, top: 22, bottom: 198 };
  /** A finer scale would make much of differences that nobody can hear. */
  const STEPS = [0.1, 0.25, 0.5, 1];
  const MOST_STEPS = 5;

  const { trial }: { trial: SetTrial } = $props();
  const points = $derived([{ templates: 0, grade: trial.without }, ...trial.growth]);
  const ticks = $derived.by(() => {
    const grades = points.map(({ grade }) => grade);
    const [least, most] = [Math.min(...grades), Math.max(...grades)];
    const step = STEPS.find((each) => (most - least) / each <= MOST_STEPS - 1) ?? 1;
    const top = Math.min(0, Math.floor(most / step) + 1);
    const bottom = Math.min(top - 2, Math.floor(least / step));
    return Array.from({ length: top - bottom + 1 }, (_, i) => (top - i) * step);
  });
  const x = (index: number) => PLOT.left + ((index + 0.5) * (PLOT.right - PLOT.left)) / points.length;
  const y = (grade: number) =>
    PLOT.top + ((PLOT.bottom - PLOT.top) * (ticks[0] - grade)) / (ticks[0] - ticks[ticks.length - 1]);
  const told = $derived(
    points.map(({ templates, grade }) => `${templates}: ${formatGrade(grade)}`).join("; "),
  );
</script>

<svg class="numeric small" viewBox="0 0 640 240" role="img" aria-label="Grade by number of templates. {told}">
  {#each ticks as tick (tick)}
    <line x1={PLOT.left} x2={PLOT.right} y1={y(tick)} y2={y(tick)} />
    <text x={PLOT.left - 8} y={y(tick) + 4} text-anchor="end">{formatGrade(tick)}</text>
  {/each}
  <line class="without" x1={PLOT.left} x2={PLOT.right} y1={y(trial.without)} y2={y(trial.without)} />
  <polyline points={points.map(({ grade }, index) => `${x(index)},${y(grade)}`).join(" ")} />
  {#each points as { templates, grade }, index (templates)}
    <circle cx={x(index)} cy={y(grade)} r="3.5" />
    <text class="grade" x={x(index)} y={y(grade) - 9}>{formatGrade(grade)}</text>
    <text x={x(index)} y={PLOT.bottom + 17}>{templates || "No set"}</text>
  {/each}
  <text x={(PLOT.left + PLOT.right) / 2} y="235">Templates, the largest cliques first</text>
</svg>

<style>
  svg {
    width: 100%;
    text-anchor: middle;
  }
  text {
    fill: var(--text-muted);
  }
  .grade {
    fill: var(--text);
  }
  line {
    stroke: var(--line);
  }
  .without {
    stroke: var(--text-muted);
    stroke-dasharray: 3 4;
  }
  polyline {
    fill: none;
    stroke: var(--accent);
    stroke-width: 2;
  }
  circle {
    fill: var(--accent);
  }
</style>
