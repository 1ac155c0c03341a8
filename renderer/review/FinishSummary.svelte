<!-- @component What the finish does to one track, for the person who is about to approve it. -->
<script lang="ts">
  import type { Track } from "../../shared/contract/api/review.ts";
  import type { Piece } from "../../shared/contract/finish.ts";
  import { spanLength } from "../../shared/engine/basics/spans.ts";
  import { describeLoudness } from "../editor/finish/accounts.ts";
  import FinishWarnings from "../editor/finish/FinishWarnings.svelte";
  import { type Findings, hearingActions } from "../editor/finish/hear-finish.svelte.ts";
  import type { Session } from "../editor/session.svelte.ts";
  import { summariseFinish } from "../finish/steps.ts";
  import Button from "../ui/Button.svelte";
  import { formatPosition } from "../waveform/axes.ts";

  interface Props {
    session: Session;
    track: Track;
    piece: Piece | undefined;
    findings: Findings;
  }
  const { session, track, piece, findings }: Props = $props();
  const { finish, player, recording } = $derived(session);
  const { loudness, gain = "side", hiss } = $derived(finish.active.settings);
  const level = $derived(findings.levels?.tracks.find(({ trackId }) => trackId === track.id));

  const trim = $derived.by(() => {
    if (!piece || spanLength(piece) === spanLength(track)) return false;
    if (spanLength(piece) === 0) return "This track is left out";
    const [from, to] = [piece.start, piece.end].map((frame) =>
      formatPosition(frame, recording.sampleRate, 1),
    );
    return `This track is kept from ${from} to ${to}`;
  });

  const lines = $derived(
    [
      ...(finish.outline?.steps.map(({ description }) => description) ?? []),
      piece?.fadeIn && `fade in ${piece.fadeIn} s`,
      piece?.fadeOut && `fade out ${piece.fadeOut} s`,
      loudness && `loudness ${loudness} LUFS for ${gain === "side" ? "the side" : "each track"}`,
      level && `measured: ${describeLoudness(level.loudness, level.gainDb)}`,
    ].filter(Boolean),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section aria-label="Finish" tabindex="0">
  <div class="title row small">
    <h3 class="caption grow">Finish</h3>
    {#if hiss}<Button variant="quiet" action={hearingActions.hiss} pressed={player.take === "hiss"}>
        Hiss
      </Button>{/if}
    <Button variant="quiet" action={hearingActions.finalLevel} pressed={finish.isFinal}>Final level</Button>
  </div>
  <FinishWarnings {session} {findings} />
  <div class="small steps">
    <p>{summariseFinish(finish.active.settings)}</p>
    {#if trim}<p>{trim}.</p>{/if}
    {#if findings.isLearning}<p class="muted">Learning from the side…</p>{/if}
    <details>
      <summary class="muted">Every value</summary>
      <ul>
        {#each lines as line (line)}<li>{line}</li>{/each}
      </ul>
    </details>
  </div>
</section>

<style>
  section {
    flex: none;
    max-height: 35%;
    overflow-y: auto;
    border-bottom: 1px solid var(--line);
  }
  .title {
    --control: 22px;
    gap: 0;
    padding: 6px 4px 2px 12px;
  }
  summary {
    cursor: default;
  }
  .steps {
    padding: 0 12px 6px;
    overflow-wrap: anywhere;
  }
  li {
    padding: 3px 0;
    border-top: 1px solid var(--line);
  }
  li::first-letter {
    text-transform: uppercase;
  }
</style>
