<!-- @component Who last judged a track, and for a reopened one, why that no longer holds. -->
<script lang="ts">
  import { describeHearing } from "../../shared/contract/api/hearing.ts";
  import type { Review, Track } from "../../shared/contract/api/review.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { TRACK_STATUS } from "../editor/tracks/tracks.ts";
  import { formatMoment } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";

  const { track, review, restorationId }: { track: Track; review: Review; restorationId: number } = $props();
  const isReopened = $derived(track.status === "reopened");
  const history = new Query(["history"], () =>
    isReopened ? api.listHistory({ recordingId: track.recordingId, limit: 20 }) : undefined,
  );
  const latest = $derived(
    history.value?.items.find(
      ({ at, action }) => at >= review.at && /^(restoration|alarms|tracks|finish)\./.test(action),
    ),
  );
  const cause = $derived.by(() => {
    if (review.start !== track.start || review.end !== track.end) return "its boundaries have moved";
    if (track.finishChanged) return "its finish has changed";
    return review.restorationId === restorationId
      ? "its repairs have been edited"
      : "another version is now in use";
  });
</script>

<Notice tone={track.status === "rejected" ? "warning" : TRACK_STATUS[track.status].tone}>
  {#if isReopened}<strong>Reopened: {cause}.</strong>{/if}
  {TRACK_STATUS[review.verdict].label} by {review.reviewer}, {formatMoment(review.at)}{review.note
    ? `: “${review.note}”`
    : "."}
  {describeHearing(review.hearing)}
  {#if latest}<span class="muted">Last change to this side, by {latest.person}: {latest.summary}</span>{/if}
</Notice>
