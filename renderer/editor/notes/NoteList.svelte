<!-- @component Why tracks were rejected, and the notes that reviewers left at places. -->
<script lang="ts">
  import type { Track } from "../../../shared/contract/api/review.ts";
  import type { PlacedNote } from "../../../shared/contract/api/spots.ts";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { formatMoment } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { formatPosition } from "../../waveform/axes.ts";
  import MarkIcon from "../../waveform/MarkIcon.svelte";
  import { channelName } from "../../waveform/surface.ts";
  import type { Session } from "../session.svelte.ts";
  import { trackName } from "../tracks/tracks.ts";
  import type { Notes } from "./notes.svelte.ts";

  const { session, notes, tracks }: { session: Session; notes: Notes; tracks: Track[] } = $props();
  const { sampleRate, channels } = $derived(session.recording);
  /** A rejection's words are still wanted after the first edit has reopened its track. */
  const rejected = $derived(tracks.filter(({ review }) => review?.verdict === "rejected"));

  /** The box shows what is stored, so it changes only when that has. */
  function toggle(event: Event, note: PlacedNote) {
    event.preventDefault();
    void attempt(() => notes.toggle(note));
  }
</script>

{#if notes.error}<div class="verdict"><Notice>{notes.error}</Notice></div>{/if}
{#each rejected as track (track.id)}
  <div class="verdict">
    <Notice tone="warning">
      <b>{trackName(track)}</b> was rejected by {track.review?.reviewer}{track.review?.note ? ":" : "."}
      <span class="text">{track.review?.note}</span>
    </Notice>
  </div>
{/each}
{#if notes.all.length > 0}
  <ol aria-label="Notes">
    {#each notes.all as note (note.id)}
      {@const isCurrent = note === notes.current}
      {@const time = formatPosition(note.start, sampleRate)}
      <li
        class={{ current: isCurrent }}
        {@attach (row) => void (isCurrent && row.scrollIntoView({ block: "nearest" }))}
      >
        <button class="grow" aria-current={isCurrent} onclick={() => notes.visit(note)}>
          <span class="muted small numeric">
            <MarkIcon shape="note" hollow={note.done !== null} />
            {time}{note.channel === null || channels === 1 ? "" : ` ${channelName(note.channel, channels)}`} ·
            {note.author}, {formatMoment(note.at)}
          </span>
          <span class={["text", { muted: note.done }]}>{note.text}</span>
          {#if note.about}<span class="muted small">{note.about}</span>{/if}
          {#if note.done}<span class="muted small">
              Done by {note.done.by}, {formatMoment(note.done.at)}
            </span>{/if}
        </button>
        <label class="row small">
          <input
            type="checkbox"
            aria-label="Done: the note at {time}"
            checked={note.done !== null}
            onclick={(event) => toggle(event, note)}
          />
          Done
        </label>
      </li>
    {/each}
  </ol>
{:else if notes.loaded && rejected.length === 0}
  <EmptyState title="No notes" message="Notes that a reviewer leaves at a spot are listed here." />
{/if}

<style>
  .verdict {
    padding: 8px 8px 4px;
  }
  li {
    display: flex;
    align-items: start;
    border-bottom: 1px solid var(--line);
  }
  .current {
    box-shadow: inset 3px 0 var(--accent);
    background: var(--selected);
  }
  button {
    display: grid;
    gap: 2px;
    padding: 8px 4px 8px 12px;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  .text {
    white-space: pre-wrap;
  }
  label {
    flex: none;
    gap: 5px;
    padding: 8px 12px 8px 6px;
  }
</style>
