import type { spotRoutes } from "../../../shared/contract/api/spots.ts";
import { addNote, deleteNote, listNotes, updateNote } from "../../library/review/notes.ts";
import { getTrack } from "../../library/review/tracks.ts";
import { repairSpot, takeBackSpot } from "../../library/spots/remedies.ts";
import { acceptSpot, listSpots } from "../../library/spots/spots.ts";
import type { Handlers } from "../handlers.ts";

export const spotHandlers: Handlers<typeof spotRoutes> = {
  listTrackSpots({ id, limit }, { library, signal }) {
    const { recordingId, start, end } = getTrack(library, id);
    return listSpots(library, recordingId, { span: { start, end }, limit, signal });
  },
  listRecordingSpots: ({ id, limit }, { library, signal }) => listSpots(library, id, { limit, signal }),
  takeBackSpot: ({ id, spotId }, { library, signal }) => takeBackSpot(library, id, spotId, signal),
  repairSpot: ({ id, spotId }, { library, signal }) => repairSpot(library, id, spotId, signal),
  acceptSpot: ({ id, spotId, accepted }, { library }) => acceptSpot(library, id, spotId, accepted),
  listTrackNotes({ id }, { library }) {
    const track = getTrack(library, id);
    return listNotes(library, track.recordingId, track);
  },
  listRecordingNotes: ({ id }, { library }) => listNotes(library, id),
  addNote: ({ id, ...note }, { library }) => addNote(library, id, note),
  updateNote: ({ id, ...changes }, { library }) => updateNote(library, id, changes),
  deleteNote: ({ id }, { library }) => deleteNote(library, id),
};
