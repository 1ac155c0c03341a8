import type { Track } from "../../shared/contract/api/review.ts";
import { trackName } from "../editor/tracks/tracks.ts";

/** Every side has a "Track 1". */
export const fullName = (track: Track, recordingTitle: string): string =>
  `${track.title ? `“${track.title}”` : trackName(track)} of “${recordingTitle}”`;
