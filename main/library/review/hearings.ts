/** What a review records of the listening behind it. */
import { placeOfSpot, spotIdOf } from "../../../shared/contract/api/spots.ts";
import type { Hearing, PlayedSpot, Track } from "../../../shared/contract/api/review.ts";
import { rankSpots } from "../../../shared/evaluation/spots/rank.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { isRated } from "../spots/ratings.ts";
import { storedFindings } from "../spots/stored-tiles.ts";

export interface Heard {
  spotIds: string[];
  seconds: number;
}

export const NOTHING_HEARD: Heard = { spotIds: [], seconds: 0 };
export const UNKNOWN_HEARING: Hearing = {
  state: "unknown",
  seconds: null,
  spots: null,
  played: [],
  gone: [],
};

export function hearingOf(
  library: Library,
  rendition: StoredRendition,
  track: Track,
  heard?: Heard,
): Hearing {
  const spots = isRated(library, track.recordingId) ? track.spots : null;
  if (!heard) return { ...UNKNOWN_HEARING, spots };
  const { seconds, spotIds } = heard;
  if (seconds === 0 && spotIds.length === 0) return { ...UNKNOWN_HEARING, state: "unheard", seconds, spots };
  const { findings, lacking } = storedFindings(rendition, track);
  const present = new Set(rankSpots(findings, track, rendition.master.sampleRate).map(spotIdOf));
  const placesOf = (isPresent: boolean): PlayedSpot[] =>
    [...new Set(spotIds)]
      .filter((id) => present.has(id) === isPresent)
      .map(placeOfSpot)
      .filter(({ frame }) => frame >= track.start && frame < track.end)
      .sort((a, b) => a.frame - b.frame);
  return {
    ...{ state: "heard", seconds, spots: lacking.length === 0 ? present.size : null },
    ...{ played: placesOf(true), gone: placesOf(false) },
  };
}

/** How it ends the history's sentence. */
export function clauseOf({ state, seconds, spots, played }: Hearing): string {
  if (state !== "heard") return state === "unheard" ? ", unheard" : "";
  const count =
    spots === null ? "" : ` and ${played.length} of its ${spots} ${spots === 1 ? "spot" : "spots"}`;
  return `, having played ${Math.ceil(seconds ?? 0)} s${count}`;
}
