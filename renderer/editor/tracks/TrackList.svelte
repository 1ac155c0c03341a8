<!-- @component The tracks, with their titles and starts to type in. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { LONGEST_LINE } from "../../../shared/contract/api/fields.ts";
  import type { Track } from "../../../shared/contract/api/review.ts";
  import { spanLength } from "../../../shared/engine/basics/spans.ts";
  import Badge from "../../ui/Badge.svelte";
  import Button from "../../ui/Button.svelte";
  import { formatLength } from "../../ui/format.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { formatPosition } from "../../waveform/axes.ts";
  import { positionIn } from "../positions.ts";
  import type { Session } from "../session.svelte.ts";
  import { TRACK_STATUS, trackActions, type Tracks } from "./tracks.ts";

  const { session, tracks }: { session: Session; tracks: Tracks } = $props();
  const { sampleRate } = $derived(session.recording);

  type Field = "title" | "artist" | "start";

  function savedText({ id }: Track, field: Field): string {
    const track = tracks.all.find((each) => each.id === id);
    return !track ? "" : field === "start" ? formatPosition(track.start, sampleRate) : track[field];
  }

  /** Whatever the outcome, the field then shows what the library holds, unless more was typed meanwhile. */
  async function save(track: Track, field: Field, input: HTMLInputElement) {
    const typed = input.value;
    if (typed === savedText(track, field)) return;
    await attempt(() =>
      field === "start"
        ? tracks.move(track, positionIn(session.recording, typed))
        : tracks.change(track, { [field]: typed }),
    );
    if (input.value === typed) input.value = savedText(track, field);
  }

  /** Gives the keys back to the editor. Escape drops what was typed. */
  function leave(
    { key, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement },
    track: Track,
    field: Field,
  ) {
    if (key === "Escape") currentTarget.value = savedText(track, field);
    if (key === "Enter" || key === "Escape") currentTarget.blur();
  }
</script>

{#snippet text(track: Track, field: "title" | "artist", placeholder: string)}
  <input
    class={field}
    aria-label="Track {track.number} {field}"
    {placeholder}
    maxlength={LONGEST_LINE}
    value={track[field]}
    onkeydown={(event) => leave(event, track, field)}
    onchange={({ currentTarget }) => save(track, field, currentTarget)}
  />
{/snippet}

<div class="buttons row">
  <Button action={trackActions.find}>Find…</Button>
  <Button action={trackActions.import}>Import…</Button>
  <Button action={trackActions.add}>Split at cursor</Button>
</div>
<ol aria-label="Tracks">
  {#each tracks.all as track (track.id)}
    {@const { label, tone } = TRACK_STATUS[track.status]}
    <li class={{ current: track === tracks.current }}>
      <Button
        variant="quiet"
        class="numeric"
        aria-label="Go to track {track.number}"
        onclick={() => {
          session.player.seek(track.start);
          session.viewport.glideTo(track);
        }}
      >
        {track.number}
      </Button>
      {@render text(track, "title", `Track ${track.number}`)}
      <input
        class="numeric"
        aria-label="Track {track.number} start"
        readonly={track.number === 1}
        value={formatPosition(track.start, sampleRate)}
        onkeydown={(event) => leave(event, track, "start")}
        onchange={({ currentTarget }) => save(track, "start", currentTarget)}
      />
      <IconButton
        icon={X}
        label="Join track {track.number} to the one before"
        disabled={track.number === 1}
        onclick={() => attempt(() => tracks.join(track))}
      />
      <div class="more row small">
        {@render text(track, "artist", "Artist")}
        <span class="muted numeric">{formatLength(spanLength(track) / sampleRate)}</span>
        <Badge {tone}>{label}</Badge>
      </div>
    </li>
  {/each}
</ol>

<style>
  .buttons {
    padding: 8px 12px;
    border-bottom: 1px solid var(--line);
  }
  ol {
    overflow-y: auto;
  }
  li {
    display: grid;
    grid-template-columns: 34px minmax(0, 1fr) 88px auto;
    padding: 4px 6px;
    border-bottom: 1px solid var(--line);
  }
  .current {
    background: var(--selected);
  }
  .more {
    grid-column: 2 / -1;
    padding-right: 6px;
  }
  input:not(:hover, :focus) {
    border-color: transparent;
    background: none;
  }
  .artist {
    flex: 1;
    height: 22px;
  }
</style>
