<!-- @component One track: its riskiest repairs to step through, and the verdict. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Span } from "../../shared/contract/alarm.ts";
  import type { QueuedTrack, Verdict } from "../../shared/contract/api/review.ts";
  import { overlaps } from "../../shared/engine/basics/spans.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { toggling } from "../editor/alarms/alarm-edits.ts";
  import AlarmFlag from "../editor/alarms/AlarmFlag.svelte";
  import { useFinishHearing } from "../editor/finish/hear-finish.svelte.ts";
  import Lanes from "../editor/stage/Lanes.svelte";
  import { playActions, useListeningActions } from "../editor/playback/listening-actions.ts";
  import Overview from "../editor/stage/Overview.svelte";
  import type { Session } from "../editor/session.svelte.ts";
  import Stage from "../editor/stage/Stage.svelte";
  import { trackName } from "../editor/tracks/tracks.ts";
  import Transport from "../editor/playback/Transport.svelte";
  import { useActions } from "../frame/actions.svelte.ts";
  import { describeKeys } from "../frame/keys.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import { formatPosition } from "../waveform/axes.ts";
  import { channelName } from "../waveform/surface.ts";
  import { xOf } from "../waveform/view.ts";
  import { reviewActions as act } from "./actions.ts";
  import FinishSummary from "./FinishSummary.svelte";
  import LastReview from "./LastReview.svelte";
  import VerdictDialog from "./VerdictDialog.svelte";

  const props: { session: Session; track: QueuedTrack } = $props();
  const session = untrack(() => props.session);
  const { player, recording, finish } = session;
  const track = $derived(props.track);
  const trackId = $derived(track.id);
  const restorationId = $derived(track.restorationId);
  const hints = [
    [act.nextRepair, "Next"],
    [playActions.play, "Listen"],
    [playActions.compare, "Compare"],
    [act.toggle, "Disable"],
  ] as const;

  // The list stays as it is through edits, so that a repair that was just disabled keeps its place.
  const risky = new Query([], () => (void restorationId, api.listRiskyRepairs({ id: trackId })));
  const repairs = $derived(
    ((session.loaded && risky.value) || []).map((repair) => ({
      ...repair,
      alarm: session.alarms.find(repair.alarm.id) ?? repair.alarm,
    })),
  );
  const piece = $derived(finish.outline?.pieces.find((each) => each.trackId === trackId));
  const isTrimmedAway = (alarm: Span) => piece !== undefined && !overlaps(alarm, piece);
  let index = $state(0);
  let seen = $state<number[]>([]);

  function show(row: number) {
    const { alarm } = repairs[(index = row)];
    if (!seen.includes(alarm.id)) seen.push(alarm.id);
    session.choose([alarm]);
    session.visit(alarm, { closeUp: true });
  }

  function showTrack() {
    session.choose([]);
    session.viewport.gain = 1;
    session.viewport.jumpTo(track);
  }

  $effect(() => {
    if (!risky.value || !session.loaded) return;
    untrack(() => {
      if (!player.passage?.loop || repairs.length === 0) player.pause();
      if (repairs.length > 0) return show(0);
      showTrack();
      player.seek(track.start);
    });
  });

  // The approval covers the finish, so that is what is heard unless the reviewer asks for another take.
  $effect(() => {
    void trackId;
    if (finish.isActive) untrack(() => (player.take = "finished"));
  });

  async function judge(verdict: Verdict) {
    player.pause();
    // The queue's copy may lag behind an edit made a moment ago.
    await session.synchronise();
    const heard = (await api.listTracks({ id: recording.id })).find(({ id }) => id === trackId);
    if (heard) await openDialog(VerdictDialog, { track: heard, verdict, isFinished: finish.isActive });
  }

  useListeningActions(session);
  const findings = useFinishHearing(session, () => true);
  useActions(playActions, {
    play: {
      run: () => session.focus && session.loop(session.focus),
      enabled: () => !player.playing && !session.range && session.current !== undefined,
    },
  });
  useActions(act, {
    nextRepair: { run: () => show(index + 1), enabled: () => index + 1 < repairs.length },
    previousRepair: { run: () => show(index - 1), enabled: () => index > 0 && repairs.length > 0 },
    playTrack() {
      showTrack();
      const { start, end } = player.take === "finished" && piece && piece.end > piece.start ? piece : track;
      player.play({ start, end });
    },
    toggle: {
      run: () => session.edit(toggling),
      enabled: () => session.chosen.length > 0,
    },
    approve: () => judge("approved"),
    reject: () => judge("rejected"),
    listen: () => navigate("listening", { id: recording.id, start: track.start, end: track.end }),
    edit: () => navigate("editor", { id: recording.id, alarm: session.current?.id }),
  });
</script>

<div class="heading row">
  <h2 class="truncate">{trackName(track)}</h2>
  <span class="muted grow truncate">
    {[track.recordingTitle, track.artist || track.recordingArtist].filter(Boolean).join(" · ")}
  </span>
  <Button variant="quiet" action={act.playTrack}>Play track</Button>
  <Button variant="quiet" action={act.listen}>Listen blind</Button>
  <Button variant="quiet" action={act.edit}>Open in editor</Button>
  <Button action={act.reject}>Reject…</Button>
  <Button variant="primary" action={act.approve}>Approve…</Button>
</div>
{#if track.review}<div class="last"><LastReview {track} review={track.review} {restorationId} /></div>{/if}

<Stage label="Riskiest repairs" width="clamp(210px, 16vw, 310px)">
  <Overview {session} extent={track}>
    {#each repairs as { alarm } (alarm.id)}<span class="pin" style:left="{xOf(alarm.start, track, 100)}%"
      ></span>{/each}
  </Overview>
  <Lanes {session} />
  <Transport {session} />
  {#snippet panel()}
    {#if finish.isActive}<FinishSummary {session} {track} {piece} {findings} />{/if}
    <div class="title row">
      <h3 class="caption grow">Riskiest repairs</h3>
      {#if repairs.length > 0}<span class="muted small numeric" role="status">
          {index + 1} of {repairs.length}
        </span>{/if}
    </div>
    <div class="repairs">
      {#each repairs as { alarm, reason }, row (alarm.id)}
        <button
          type="button"
          tabindex={row === index ? 0 : -1}
          aria-current={row === index}
          onmousedown={(event) => event.preventDefault()}
          onclick={() => show(row)}
          {@attach (button) => void (row === index && button.scrollIntoView({ block: "nearest" }))}
        >
          <span class="numeric">
            <AlarmFlag {alarm} {session} />{formatPosition(alarm.start, recording.sampleRate)}
            {#if recording.channels > 1}<span class="muted small">
                {channelName(alarm.channel, recording.channels)}
              </span>{/if}
          </span>
          <span class="muted small">
            {session.whyUnrepaired(alarm) ??
              (isTrimmedAway(alarm) ? "Trimmed" : seen.includes(alarm.id) && row !== index ? "Seen" : "")}
          </span>
          <span class="reason muted small">{reason}</span>
        </button>
      {:else}
        <p class="muted">
          {risky.error || (risky.value?.length === 0 ? "Nothing in this track was repaired." : "")}
        </p>
      {/each}
    </div>
    <div class="hints muted small">
      {#each hints as [action, label] (label)}<span class="row">
          <kbd>{describeKeys(action.keys[0])}</kbd>{label}
        </span>{/each}
    </div>
  {/snippet}
</Stage>

<style>
  .heading,
  .last {
    padding: 7px 12px;
    border-bottom: 1px solid var(--line);
  }
  .pin {
    position: absolute;
    margin-left: -4px;
    border: 4px solid transparent;
    border-top: 6px solid var(--text);
  }
  .title,
  p {
    padding: 8px 12px;
  }
  .repairs {
    flex: 1;
    overflow-y: auto;
  }
  .repairs button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: baseline;
    width: 100%;
    padding: 4px 12px;
  }
  .repairs button:hover {
    background: var(--hover);
  }
  .repairs button[aria-current="true"] {
    background: var(--selected);
  }
  .reason {
    grid-column: 1 / -1;
    padding-left: 9px;
  }
  .hints {
    display: grid;
    grid-template-columns: auto auto;
    align-content: center;
    gap: 6px;
    height: 69px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
</style>
