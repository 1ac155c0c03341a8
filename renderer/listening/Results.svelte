<!-- @component A scored test, the best first, with the offer to adopt its winner. -->
<script lang="ts">
  import { BEST_SCORE, type ListeningTest } from "../../shared/contract/api/listening.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { Restoration } from "../../shared/contract/api/restorations.ts";
  import { useVersion } from "../editor/versions/version-actions.ts";
  import { describeRecipe } from "../editor/versions/describe-restoration.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import { formatMoment } from "../ui/format.ts";
  import Progress from "../ui/Progress.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { formatPosition } from "../waveform/axes.ts";
  import { letterOf } from "./passage.ts";

  /** `fresh`: the listener still remembers the letters. */
  const {
    recording,
    restorations,
    test,
    fresh,
  }: { recording: Recording; restorations: Restoration[]; test: ListeningTest; fresh?: boolean } = $props();
  const ranked = $derived(
    test.results
      .flatMap((result, index) => {
        const restoration = restorations.find(({ id }) => id === result.restorationId);
        return restoration ? { ...result, restoration, letter: letterOf(index) } : [];
      })
      .sort((a, b) => b.score - a.score),
  );
  const winners = $derived(ranked.filter(({ score }) => score === ranked[0].score));
  const areAlike = $derived(new Set(ranked.map(({ fingerprint }) => fingerprint)).size < ranked.length);
  const at = (frame: number) => formatPosition(frame, recording.sampleRate, 1);
</script>

<div class={["results", { fresh }]}>
  <p class="muted small numeric">
    {test.listener}, {formatMoment(test.scoredAt)} · {at(test.start)} to {at(test.end)}
  </p>
  {#if test.note}<p>{test.note}</p>{/if}
  <ol aria-label="Scores">
    {#each ranked as result (result.restorationId)}
      {@const { restoration, letter, score, unchanged } = result}
      <li>
        <div class="row">
          <h3>{fresh ? `${letter} was version` : "Version"} {restoration.version}</h3>
          <span class="row grow small">
            {#if restoration.current}<Badge tone="accent">In use</Badge>{/if}
            {#if !unchanged}<Badge tone="warning">Edited since</Badge>{/if}
          </span>
          <span class="score numeric">{score}</span>
        </div>
        <Progress
          label="Score of version {restoration.version}"
          share={score / BEST_SCORE}
          tone={winners.includes(result) ? "good" : "neutral"}
        />
        <p class="muted small">{describeRecipe(restoration)}</p>
      </li>
    {/each}
  </ol>
  {#if areAlike}<p class="muted small">
      Some of these versions had the very same samples in this passage.
    </p>{/if}
  <div class="row offers">
    {#each winners as { restoration } (restoration.id)}
      {#if !restoration.current}
        <Button variant={fresh ? "primary" : "plain"} onclick={() => attempt(() => useVersion(restoration))}>
          Adopt version {restoration.version}
        </Button>
      {:else if fresh}<span class="muted">
          {winners.length > 1 ? "It is a tie." : "The winner is in use."}
        </span>{/if}
    {/each}
  </div>
</div>

<style>
  .results,
  ol {
    display: grid;
    gap: 8px;
    overflow-wrap: anywhere;
  }
  li {
    display: grid;
    gap: 3px;
  }
  .fresh li {
    gap: 6px;
    padding: 10px 14px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  .score {
    font-weight: 600;
  }
  .fresh .score {
    font-size: 20px;
  }
  .offers {
    flex-wrap: wrap;
  }
</style>
