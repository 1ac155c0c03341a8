import type { reviewRoutes } from "../../../shared/contract/api/review.ts";
import { LARGEST_TRACK_LIST_BYTES, parseTrackList } from "../../../shared/formats/track-list.ts";
import { listHistory } from "../../library/history.ts";
import { checkMasters, requireMaster } from "../../library/masters/masters.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { listReviewQueue, reviewRecordings, reviewTrack } from "../../library/review/reviews.ts";
import { listRiskyRepairs } from "../../library/review/riskiest.ts";
import { setTracks } from "../../library/review/set-tracks.ts";
import { getTrackChanges } from "../../library/review/track-changes.ts";
import { getTrack, listTracks, settleTracks } from "../../library/review/tracks.ts";
import { currentFindings } from "../../library/spots/current.ts";
import { type Handlers, readGivenFile } from "../handlers.ts";

export const reviewHandlers: Handlers<typeof reviewRoutes> = {
  async listTracks({ id }, { library }) {
    await settleTracks(library, id);
    return listTracks(library, id);
  },
  setTracks: ({ id, tracks }, { library }) => setTracks(library, id, tracks, "by hand"),
  async findTracks({ id, ...search }, { library, signal }) {
    const { path } = await requireMaster(library, id);
    const starts = await library.workers("requests").run("findTracks", { path, ...search }, signal);
    const tracks = starts.map((start) => ({ start, title: "", artist: "" }));
    return setTracks(library, id, tracks, "from its silences", signal);
  },
  async importTracks({ id, file, encoding }, { library }) {
    const { name, bytes } = await readGivenFile(file, LARGEST_TRACK_LIST_BYTES);
    const { tracks, ...doubts } = parseTrackList(name, bytes, getRecording(library, id), encoding);
    return { tracks: await setTracks(library, id, tracks, `from ${name}`), ...doubts };
  },
  listReviewQueue: (query, { library }) => listReviewQueue(library, query),
  async getTrackChanges({ id }, { library, signal }) {
    await settleTracks(library, getTrack(library, id).recordingId);
    return getTrackChanges(library, id, signal);
  },
  listRiskyRepairs: ({ id, limit }, { library }) => listRiskyRepairs(library, id, limit),
  async reviewTrack({ id, fingerprint, heard, ...judgement }, { library }) {
    const { recordingId, start, end } = getTrack(library, id);
    await checkMasters(library, [recordingId]);
    await settleTracks(library, recordingId);
    if (heard) await currentFindings(library, recordingId, { start, end });
    return reviewTrack(library, id, judgement, { fingerprint, heard });
  },
  reviewRecordings: ({ ids, ...judgement }, { library }) => reviewRecordings(library, ids, judgement),
  listHistory: (query, { library }) => listHistory(library, query),
};
