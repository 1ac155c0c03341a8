/** `library approve`. */
import { getRecording } from "../../library/catalogue/recordings.ts";
import { reviewRecordings } from "../../library/review/reviews.ts";
import { reportFailure, warn } from "../terminal.ts";
import { checkedName, chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";

export function approve(call: LibraryCall): Promise<void> {
  return withLibrary(call, async (library) => {
    const reviewer = checkedName("reviewer", call.reviewer);
    const ids = chosenIds(library, call).filter((id) => {
      const { status, path, restorationId, tracks, approvedTracks } = getRecording(library, id);
      if (!call.all) return true;
      const rejected = status === "rejected";
      if (rejected || !restorationId)
        warn(path, `left out, as it ${rejected ? "has a rejected track" : "is not restored"}.`);
      return restorationId !== null && !rejected && approvedTracks < tracks;
    });
    const outcome = await reviewRecordings(library, ids, {
      verdict: "approved",
      reviewer,
      note: call.note ?? "",
    });
    for (const { message } of outcome.refused) reportFailure(message);
    show(call, outcome, [`Tracks approved: ${outcome.tracks}.`]);
  });
}
