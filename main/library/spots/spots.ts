/** The spots of a track or a recording, as the API shows them. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { type ListedSpot, placeOfSpot, type SpotList, spotIdOf } from "../../../shared/contract/api/spots.ts";
import { NOISE_CAUSES, type Spot } from "../../../shared/contract/spots.ts";
import { intersection, overlaps, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { rankSpots } from "../../../shared/evaluation/spots/rank.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { trackSpansOf } from "../layers/fingerprints.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { describeLoss } from "../masters/masters.ts";
import { acceptancesOf, setAccepted } from "./acceptances.ts";
import { type CurrentFindings, currentFindings } from "./current.ts";
import { figuresOf, rated } from "./ratings.ts";

export function remedyOf({ kind, cause }: Spot): ListedSpot["remedy"] {
  if (kind === "repair") return "take-back";
  return cause === "dropout" || NOISE_CAUSES.some((each) => each === cause) ? "repair" : null;
}

async function listed(library: Library, rendition: StoredRendition, spots: Spot[]): Promise<ListedSpot[]> {
  const accepted = await acceptancesOf(library, rendition, spots);
  return spots.map((spot, i) => ({
    id: spotIdOf(spot),
    ...spot,
    remedy: remedyOf(spot),
    accepted: accepted[i],
  }));
}

function warningOf(library: Library, { rendition, lacking }: CurrentFindings, span: Span): string | null {
  if (lacking.length === 0) return null;
  const { path, master, sampleRate } = getRecording(library, rendition.restoration.recordingId);
  const frames = lacking.reduce((sum, tile) => sum + spanLength(intersection(tile, span)), 0);
  const cause =
    master === "present"
      ? `${path}: it cannot be read, or keeps changing. Try again.`
      : describeLoss(path, master);
  return `${cause} Until then, the spots of ${Math.ceil(frames / sampleRate)} s of it are not known.`;
}

/** Of `span`, or else the whole side. */
export async function listSpots(
  library: Library,
  recordingId: number,
  { span, limit, signal }: { span?: Span; limit?: number; signal?: AbortSignal } = {},
): Promise<SpotList> {
  const found = await currentFindings(library, recordingId, span, { signal });
  if (!found) {
    const unknown = rated({ remaining: null, spots: null });
    const warning = `${getRecording(library, recordingId).fileName}: it has not been restored, so it has no spots. Restore it first.`;
    return { restorationId: null, revision: null, ...unknown, items: [], warning };
  }
  const { rendition, findings } = found;
  const { restoration, master, whole } = rendition;
  const wanted = span ?? whole;
  return {
    restorationId: restoration.id,
    revision: restoration.revision,
    ...rated(figuresOf(found, wanted, master.sampleRate)),
    warning: warningOf(library, found, wanted),
    items: await listed(library, rendition, rankSpots(findings, wanted, master.sampleRate).slice(0, limit)),
  };
}

export interface FoundSpot {
  rendition: StoredRendition;
  spot: Spot;
  /** It, and the same fault as it is heard in other channels: one for each channel, the worst first. */
  parts: Spot[];
}

/** Two channels' spots are one fault if they are this near. */
const SAME_FAULT_MS = 5;

export function partsOf(spot: Spot, { findings, rendition }: CurrentFindings): Spot[] {
  const near = widened(spot.focus, (SAME_FAULT_MS * rendition.master.sampleRate) / 1000);
  const others = findings
    .flatMap(({ spots }) => spots)
    .filter((other) => remedyOf(other) === remedyOf(spot) && overlaps(other.focus, near))
    .sort((a, b) => b.audibility - a.audibility);
  return [spot, ...others].filter(
    (part, i, all) => all.findIndex(({ channel }) => channel === part.channel) === i,
  );
}

export async function findSpot(
  library: Library,
  recordingId: number,
  id: string,
  signal?: AbortSignal,
): Promise<FoundSpot> {
  const { fileName, sampleRate } = getRecording(library, recordingId);
  const { frame } = placeOfSpot(id);
  const place = { start: frame, end: frame + 1 };
  const track = trackSpansOf(library.store, recordingId).find((each) => overlaps(each, place));
  const around = track && intersection(track, widened(place, Math.ceil(sampleRate)));
  const found = around && (await currentFindings(library, recordingId, around, { signal }));
  if (found) {
    const { findings, rendition } = found;
    const candidates = [
      ...rankSpots(findings, around, sampleRate),
      ...findings.flatMap(({ spots }) => spots),
    ];
    const spot = candidates.find((each) => spotIdOf(each) === id);
    if (spot) return { rendition, spot, parts: partsOf(spot, found) };
    const warning = warningOf(library, found, around);
    if (warning) throw new RunoutError("conflict", warning);
  }
  throw new RunoutError("missing", `${fileName}: this spot is not there any more. Look at the list again.`);
}

export function acceptSpot(
  library: Library,
  recordingId: number,
  id: string,
  isAccepted: boolean,
): Promise<ListedSpot> {
  return library.inTurn(recordingId, async () => {
    const { rendition, spot } = await findSpot(library, recordingId, id);
    await setAccepted(library, rendition, spot, isAccepted);
    return (await listed(library, rendition, [spot]))[0];
  });
}
