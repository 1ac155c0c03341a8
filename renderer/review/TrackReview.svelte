<!-- @component One track: its spots to hear and mend, and the verdict. Key it by the track's id. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { QueuedTrack, Verdict } from "../../shared/contract/api/review.ts";
  import { api } from "../api/client.ts";
  import { REACTION_MS } from "../api/failures.ts";
  import { Query } from "../api/query.svelte.ts";
  import { useFinishHearing } from "../editor/finish/hear-finish.svelte.ts";
  import Lanes from "../editor/stage/Lanes.svelte";
  import { useListeningActions } from "../editor/playback/listening-actions.ts";
  import Overview from "../editor/stage/Overview.svelte";
  import type { Session } from "../editor/session.svelte.ts";
  import Stage from "../editor/stage/Stage.svelte";
  import { trackName } from "../editor/tracks/tracks.ts";
  import Transport from "../editor/playback/Transport.svelte";
  import { useActions } from "../frame/actions.svelte.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import Notice from "../ui/Notice.svelte";
  import type { Marks } from "../waveform/drawing/draw-marks.ts";
  import { reviewActions as act } from "./actions.ts";
  import FinishSummary from "./FinishSummary.svelte";
  import { fullName } from "./full-name.ts";
  import LastReview from "./LastReview.svelte";
  import SpotPanel from "./spots/SpotPanel.svelte";
  import { useSpots } from "./spots/use-spots.svelte.ts";
  import VerdictDialog from "./VerdictDialog.svelte";

  interface Props {
    session: Session;
    track: QueuedTrack;
    onjudged: () => void;
    onrestart: () => void;
  }
  const { track, onjudged, onrestart, ...props }: Props = $props();
  const session = untrack(() => props.session);
  const trackId = untrack(() => track.id);
  const { player, recording, finish } = session;
  const piece = $derived(finish.outline?.pieces.find((each) => each.trackId === trackId));
  const notes = new Query(["notes"], () => api.listTrackNotes({ id: trackId }));
  const openNotes = $derived(notes.value?.filter(({ done }) => !done) ?? []);

  useListeningActions(session);
  const findings = useFinishHearing(session, () => true);
  const spots = useSpots(
    session,
    () => track,
    () => piece,
  );
  const { list, tour, hearing } = spots;
  const marks: Marks = $derived({
    spots: list.shown.flatMap(({ spot, isGone }) => (spot && !isGone ? [spot] : [])),
    notes: openNotes,
    spotId: list.current?.spot?.id,
    onspot: ({ id }) => list.shown.filter(({ spot }) => spot?.id === id).forEach(spots.visit),
  });

  // The approval covers the finish, so that is what is heard unless the reviewer asks for another take.
  $effect(() => {
    if (finish.isActive) untrack(() => (player.take = "finished"));
  });

  async function judge(verdict: Verdict) {
    tour.stop();
    player.pause();
    const hasEditFailed = session.failures.watch(REACTION_MS);
    const [checked, left] = await Promise.all([hearing.check(), api.listTrackNotes({ id: trackId })]);
    if (!checked) return;
    await openDialog(VerdictDialog, {
      track: checked,
      name: fullName(checked, recording.title),
      verdict,
      // It opens all the same, or the rest of a note that is being typed would run as shortcuts.
      isDropped: hasEditFailed(),
      hearing,
      list,
      openNotes: left.filter(({ done }) => !done).length,
      isFinished: finish.isActive,
      onjudged,
    });
  }

  function openEditor() {
    const { id } = recording;
    const spot = list.current?.isGone ? undefined : list.current?.spot;
    if (session.current) navigate("editor", { id, alarm: session.current.id });
    else
      navigate(
        "editor",
        spot && track.status !== "rejected" ? { id, spot: spot.id } : { id, track: trackId },
      );
  }

  useActions(act, {
    playTrack() {
      spots.showTrack();
      const { start, end } = player.take === "finished" && piece && piece.end > piece.start ? piece : track;
      player.play({ start, end });
    },
    approve: () => judge("approved"),
    reject: () => judge("rejected"),
    startAgain: { run: () => onrestart(), enabled: () => hearing.isOutdated },
    listen: () => navigate("listening", { id: recording.id, start: track.start, end: track.end }),
    edit: openEditor,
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
{#if hearing.isOutdated}
  <div class="last row">
    <div class="grow">
      <Notice>
        This track has been changed from elsewhere since you opened it. A verdict must wait until you start
        again.
      </Notice>
    </div>
    <Button action={act.startAgain}>Start again</Button>
  </div>
{:else if track.review}
  <div class="last"><LastReview {track} review={track.review} restorationId={track.restorationId} /></div>
{/if}

<Stage label="Spots" width="clamp(220px, 19vw, 340px)">
  <Overview {session} {marks} extent={track} />
  <Lanes {session} {marks} />
  <Transport {session} />
  {#snippet panel()}
    {#if finish.isActive}<FinishSummary {session} {track} {piece} {findings} />{/if}
    <SpotPanel {spots} {recording} notes={openNotes} />
  {/snippet}
</Stage>

<style>
  .heading,
  .last {
    padding: 7px 12px;
    border-bottom: 1px solid var(--line);
  }
</style>
