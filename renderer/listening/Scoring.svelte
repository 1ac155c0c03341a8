<!-- @component The test itself. It knows its candidates only by their letters. -->
<script lang="ts" module>
  import {
    BEST_SCORE,
    type BlindTest,
    type ListeningTest,
    MOST_CANDIDATES,
  } from "../../shared/contract/api/listening.ts";
  import { defineActions, useActions } from "../frame/actions.svelte.ts";
  import { letterOf } from "./passage.ts";

  const STEP = 5;
  const SCALE = ["Bad", "Poor", "Fair", "Good", "Excellent"];
  const everyLetter = Array.from({ length: MOST_CANDIDATES }, (_, index) => letterOf(index));
  const actions = defineActions("Blind listening", {
    play: { label: "Play or pause", keys: ["Space"] },
    original: { label: "Hear the original", keys: ["o", "0"] },
    better: { label: "Score it higher", keys: ["ArrowRight"] },
    worse: { label: "Score it lower", keys: ["ArrowLeft"] },
    reveal: { label: "Store the scores and reveal", keys: ["$mod+Enter"] },
  });
  const letterActions = defineActions(
    "Blind listening",
    Object.fromEntries(
      everyLetter.map((letter, index) => [
        letter,
        { label: `Hear ${letter}`, keys: [letter.toLowerCase(), `${index + 1}`] },
      ]),
    ),
  );
</script>

<script lang="ts">
  import Pause from "@lucide/svelte/icons/pause";
  import Play from "@lucide/svelte/icons/play";
  import { onDestroy, untrack } from "svelte";
  import { LONGEST_NOTE } from "../../shared/contract/api/fields.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { splitChannels } from "../player/library-takes.ts";
  import { originalPlayer } from "../player/original-player.ts";
  import type { Take } from "../player/take.ts";
  import Button from "../ui/Button.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import SpanPicker from "../waveform/SpanPicker.svelte";
  import { clamp } from "../waveform/view.ts";
  import ScoreRow from "./ScoreRow.svelte";

  const props: { recording: Recording; test: BlindTest; onend: (scored?: ListeningTest) => void } = $props();
  const { recording, test } = untrack(() => ({ ...props }));
  const passage = { start: test.start, end: test.end };
  const letters = everyLetter.slice(0, test.candidates);
  const takeOf =
    (candidate: number): Take =>
    async (start, frames) =>
      splitChannels(await api.getBlindSamples({ id: test.id, candidate, start, frames }), recording.channels);
  const player = originalPlayer(
    recording,
    Object.fromEntries(letters.map((letter, index) => [letter, takeOf(index)])),
  );
  onDestroy(() => player.close());

  const scores = $state<(number | undefined)[]>(letters.map(() => undefined));
  let listener = $state(untrack(() => workspace.person));
  let note = $state("");
  /** The candidate that was heard last, which the arrow keys score. */
  let attended = $state(0);
  let isStoring = $state(false);
  const unscored = $derived(letters.filter((_, index) => scores[index] === undefined));

  function hear(take: string) {
    player.take = take;
    if (letters.includes(take)) attended = letters.indexOf(take);
    if (!player.playing) player.play(passage, { loop: true });
  }

  function nudge(by: number) {
    scores[attended] = clamp((scores[attended] ?? BEST_SCORE / 2) + by, 0, BEST_SCORE);
  }

  async function reveal() {
    isStoring = true;
    const stored = api.scoreBlindTest({ id: test.id, listener, note, scores: scores.map(Number) });
    props.onend(await stored.finally(() => (isStoring = false)));
  }

  useActions(letterActions, Object.fromEntries(letters.map((letter) => [letter, () => hear(letter)])));
  useActions(actions, {
    play: () => (player.playing ? player.pause() : hear(player.take)),
    original: () => hear("original"),
    better: () => nudge(STEP),
    worse: () => nudge(-STEP),
    reveal: { run: reveal, enabled: () => !isStoring && unscored.length === 0 && listener.trim() !== "" },
  });
</script>

<SpanPicker {recording} {player} spans={[]} view={passage} />
<div class="row">
  <Button icon={player.playing ? Pause : Play} action={actions.play}>
    {player.playing ? "Pause" : "Play"}
  </Button>
  <Button
    action={actions.original}
    variant={player.take === "original" ? "primary" : "plain"}
    aria-current={player.take === "original"}
  >
    Original
  </Button>
  <span class="hints row muted small grow">
    <kbd>O</kbd>{#each letters as letter (letter)}<kbd>{letter}</kbd>{/each} hear
    <kbd>←</kbd><kbd>→</kbd> score
    <kbd>Space</kbd> play or pause
  </span>
</div>
<div>
  <div class="scale muted small" aria-hidden="true">
    {#each SCALE as word (word)}<span>{word}</span>{/each}
  </div>
  {#each letters as letter, index (letter)}
    <ScoreRow
      {letter}
      action={letterActions[letter]}
      heard={player.take === letter}
      attended={attended === index}
      bind:score={scores[index]}
    />
  {/each}
</div>
<div class="signing">
  <TextField label="Listener" maxlength={200} bind:value={listener} />
  <TextField label="Note" placeholder="Optional" maxlength={LONGEST_NOTE} bind:value={note} />
  <Button onclick={() => props.onend()}>Abandon</Button>
  <Button variant="primary" action={actions.reveal}>Store and reveal</Button>
</div>
{#if unscored.length > 0}
  <p class="muted small">Still to score: {new Intl.ListFormat("en-GB").format(unscored)}</p>
{/if}

<style>
  .hints {
    justify-content: end;
    gap: 4px;
  }
  .scale {
    display: flex;
    margin: 0 88px 2px 64px;
    text-align: center;
  }
  .scale span {
    flex: 1;
    border-inline: 1px solid var(--line);
    margin-left: -1px;
  }
  .signing {
    display: grid;
    grid-template-columns: 200px 1fr auto auto;
    align-items: end;
    gap: 8px;
  }
</style>
