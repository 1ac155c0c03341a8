/** Spots that somebody heard and let stand. Like a review, an acceptance holds while its samples are the same. */
import { createHash } from "node:crypto";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { ListedSpot } from "../../../shared/contract/api/spots.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Spot } from "../../../shared/contract/spots.ts";
import { overlaps, spanLength } from "../../../shared/engine/basics/spans.ts";
import { pageAt } from "../../../shared/rendition/pages/page.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import { clock } from "../../../shared/words.ts";
import { withMasterIfThere } from "../audio.ts";
import { now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";

interface Acceptance extends Span {
  id: number;
  kind: Spot["kind"];
  focusStart: number;
  focusEnd: number;
  /** The digests of its pages, which need no master, and of its own samples, which outlast an edit nearby. */
  pages: string;
  samples: string | null;
  createdBy: string;
  createdAt: string;
}

const pagesOf = (rendition: StoredRendition, { start, end }: Span): string =>
  rendition.digestsIn(pageAt(start), pageAt(end - 1));

function digestOf(library: Library, rendition: StoredRendition, span: Span): Promise<string | null> {
  async function digest(master: AudioSource): Promise<string> {
    const hash = createHash("sha256");
    for (const samples of await openRendition(rendition, master).read(span.start, spanLength(span)))
      hash.update(samples);
    return hash.digest("hex");
  }
  return withMasterIfThere(library, rendition.restoration.recordingId, async (master) =>
    master ? digest(master) : null,
  );
}

/** Newest first. */
const storedOf = ({ store, restoration }: StoredRendition): Acceptance[] =>
  store.all("SELECT * FROM acceptances WHERE recordingId = ? ORDER BY id DESC", restoration.recordingId);

/** By place and not by id, as an edit nearby may change which cause or channel a spot is given. */
const isOf = (row: Acceptance, spot: Spot): boolean =>
  row.kind === spot.kind && overlaps({ start: row.focusStart, end: row.focusEnd }, spot.focus);

async function holds(library: Library, rendition: StoredRendition, row: Acceptance): Promise<boolean> {
  if (row.pages === pagesOf(rendition, row)) return true;
  return row.samples !== null && row.samples === (await digestOf(library, rendition, row));
}

/** In the spots' order. */
export async function acceptancesOf(
  library: Library,
  rendition: StoredRendition,
  spots: Spot[],
): Promise<ListedSpot["accepted"][]> {
  const accepted: ListedSpot["accepted"][] = spots.map(() => null);
  for (const row of storedOf(rendition)) {
    const own = [...spots.keys()].filter((i) => !accepted[i] && isOf(row, spots[i]));
    if (own.length === 0 || !(await holds(library, rendition, row))) continue;
    for (const i of own) accepted[i] = { by: row.createdBy, at: row.createdAt };
  }
  return accepted;
}

export async function setAccepted(
  library: Library,
  rendition: StoredRendition,
  spot: Spot,
  isAccepted: boolean,
): Promise<void> {
  const { store, restoration, master } = rendition;
  const { recordingId } = restoration;
  const [present] = await acceptancesOf(library, rendition, [spot]);
  if (Boolean(present) === isAccepted) return;
  const { kind, start, end, focus } = spot;
  const samples = isAccepted ? await digestOf(library, rendition, spot) : null;
  store.write(() => {
    if (isAccepted) {
      store.insert("acceptances", {
        ...{ recordingId, kind, start, end, focusStart: focus.start, focusEnd: focus.end },
        ...{ pages: pagesOf(rendition, spot), samples, createdBy: library.person, createdAt: now() },
      });
    } else {
      for (const row of storedOf(rendition))
        if (isOf(row, spot)) store.run("DELETE FROM acceptances WHERE id = ?", row.id);
    }
    const what = `the spot at ${clock(focus.start / master.sampleRate, 1)} of ${master.name}`;
    logHistory(
      library,
      isAccepted ? "spot.accepted" : "spot.reopened",
      isAccepted ? `Accepted ${what}.` : `Withdrew the acceptance of ${what}.`,
      { recordingId, details: { restorationId: restoration.id, ...spot } },
    );
    library.events.changed("spots");
  });
}
