<!-- @component The side's two ends, and each track's own ends and fades. An empty field shows what holds without it. -->
<script lang="ts">
  import type { Track } from "../../../shared/contract/api/review.ts";
  import type { TrackTrim } from "../../../shared/contract/finish.ts";
  import { keptOfSide, pieceOf } from "../../../shared/engine/finish/pieces.ts";
  import { parseFinishSettings } from "../../../shared/engine/finish/settings.ts";
  import SettingInput from "../../finish/SettingInput.svelte";
  import Button from "../../ui/Button.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { formatPosition } from "../../waveform/axes.ts";
  import { positionIn } from "../positions.ts";
  import type { Session } from "../session.svelte.ts";
  import { trackName } from "../tracks/tracks.ts";
  import { finishActions, stretchOf } from "./finish-actions.ts";
  import { setting, trimming } from "./finish-edits.ts";

  const { session, tracks }: { session: Session; tracks: Track[] } = $props();
  const { finish, recording } = $derived(session);
  const { settings, trims } = $derived(finish.shown);
  const ENDS = { start: "From", end: "To" } as const;
  const FADES = { fadeIn: "Fade in", fadeOut: "Fade out" } as const;
  const isTimed = $derived(settings.trim !== undefined && settings.trim !== "auto");
  const kept = $derived((settings.trim === "auto" && finish.advice?.keep) || keptOfSide(settings, recording));
  // The advice lags behind a change of the tracks.
  const proposed = $derived(
    finish.advice?.trims.filter(({ trackId }) => tracks.some(({ id }) => id === trackId)) ?? [],
  );
  const timeAt = (frame: number) => formatPosition(frame, recording.sampleRate);
  const trim = (changes: TrackTrim[]) => finish.change(trimming(changes));

  function setSideEnd(end: "start" | "end", text: string) {
    const whole = { start: 0, end: recording.frames };
    const span = { ...kept, [end]: text === "off" ? whole[end] : positionIn(recording, text) };
    if (span.end <= span.start)
      throw new Error(`It must start (${timeAt(span.start)}) before it ends (${timeAt(span.end)}).`);
    const isWhole = span.start === 0 && span.end === whole.end;
    return finish.change(setting({ trim: isWhole ? "off" : stretchOf(span, recording.sampleRate) }));
  }

  function setTrackEnd(track: Track, end: "start" | "end", text: string) {
    if (text === "off") return trim([{ trackId: track.id, [end]: undefined }]);
    const frame = positionIn(recording, text);
    const own = trims.find(({ trackId }) => trackId === track.id);
    const [least, most] =
      end === "start" ? [track.start, own?.end ?? track.end] : [own?.start ?? track.start, track.end];
    // Times are shown rounded, so one that is typed as it is shown may fall just outside.
    const within = Math.max(least, Math.min(most, frame));
    if (timeAt(within) !== timeAt(frame))
      throw new Error(`It must be from ${timeAt(least)} to ${timeAt(most)}.`);
    return trim([{ trackId: track.id, [end]: within }]);
  }

  function setFade({ id }: Track, fade: keyof typeof FADES, text: string) {
    const seconds = parseFinishSettings({ fade: text }).fade;
    return trim([{ trackId: id, [fade]: seconds === undefined ? undefined : Number(seconds) }]);
  }
</script>

<div class="fields">
  {#each ["start", "end"] as const as end (end)}
    <SettingInput
      label="Keep the side {ENDS[end].toLowerCase()}"
      caption="Keep the side {ENDS[end].toLowerCase()}"
      value={isTimed ? timeAt(kept[end]) : undefined}
      placeholder={timeAt(kept[end])}
      onset={(text) => setSideEnd(end, text)}
    />
  {/each}
</div>
<div class="buttons row">
  <Button action={finishActions.keepSelection}>Keep the selection</Button>
  <Button
    disabled={proposed.length === 0}
    title="Trims each track at the dashed lines on the waveform"
    onclick={() => attempt(() => trim(proposed))}
  >
    Trim each track as proposed
  </Button>
  {#if trims.length > 0}
    <Button onclick={() => attempt(() => finish.change((before) => ({ ...before, trims: [] })))}>
      Reset the tracks
    </Button>
  {/if}
</div>
{#each tracks as track (track.id)}
  {@const own = trims.find(({ trackId }) => trackId === track.id)}
  {@const usual = pieceOf({ settings, bypassed: [], trims: [] }, track, kept)}
  <h3 class="small truncate">{trackName(track)}</h3>
  <div class="track">
    {#each ["start", "end"] as const as end (end)}
      <SettingInput
        label="Track {track.number}: keep {ENDS[end].toLowerCase()}"
        caption={ENDS[end]}
        value={own?.[end] === undefined ? undefined : timeAt(own[end])}
        placeholder={timeAt(usual[end])}
        onset={(text) => setTrackEnd(track, end, text)}
      />
    {/each}
    {#each ["fadeIn", "fadeOut"] as const as fade (fade)}
      <SettingInput
        label="Track {track.number}: {FADES[fade].toLowerCase()}"
        caption={FADES[fade]}
        unit="s"
        value={own?.[fade]?.toString()}
        placeholder={`${usual[fade]}`}
        onset={(text) => setFade(track, fade, text)}
      />
    {/each}
  </div>
{/each}

<style>
  .buttons {
    flex-wrap: wrap;
    gap: 6px;
  }
  h3 {
    padding-top: 4px;
  }
  .track {
    display: grid;
    grid-template-columns: 3fr 3fr 2fr 2fr;
    gap: 6px;
  }
</style>
