/** Where a reopened track differs from what its review heard. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Review, TrackChanges } from "../../../shared/contract/api/review.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { intersection, joinSpans, spanLength } from "../../../shared/engine/basics/spans.ts";
import { applyPatches } from "../../../shared/engine/patches.ts";
import { pageAt, pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import { renditionOf, withMasterIfThere } from "../audio.ts";
import { Breather } from "../in-slices.ts";
import { readPage, soundPatches, storedFingerprint } from "../layers/fingerprints.ts";
import { IS_LIVE } from "../layers/layers.ts";
import { publishedRows } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { getTrack, prepareFingerprints } from "./tracks.ts";

/** Enough to tell a page's states apart, at a fifth of the room. */
const DIGEST_DIGITS = 12;
/** Differences this near are one stretch. */
const JOINED_MS = 2;

/** By page, of those that have patches. */
type Digests = Map<number, string>;

function digestsIn(rendition: StoredRendition, { start, end }: Span): Digests {
  const entries = rendition.digestsIn(pageAt(start), pageAt(end - 1)).matchAll(/(\d+):(\w+)/g);
  return new Map([...entries].map(([, page, digest]) => [Number(page), digest.slice(0, DIGEST_DIGITS)]));
}

/** What a review keeps of the state that it heard: the step, and for when that is gone, the pages' digests. */
export function reviewedState(rendition: StoredRendition, span: Span): { headId: number; pages: string } {
  return { headId: rendition.head, pages: JSON.stringify([...digestsIn(rendition, span)]) };
}

async function stateHeardBy(
  library: Library,
  recordingId: number,
  review: Review,
): Promise<{ heard?: StoredRendition; digests?: Digests }> {
  const { store } = library;
  const kept = store.get<{ headId: number; pages: string }>(
    "SELECT headId, pages FROM reviews WHERE id = ? AND pages NOT NULL",
    review.id,
  );
  const row = publishedRows(store, recordingId).find(({ id }) => id === review.restorationId);
  const version = row && new StoredRendition(store, row);
  if (kept) return { heard: version?.at(kept.headId), digests: new Map(JSON.parse(kept.pages)) };
  if (!version) return {};
  // A review of format 1 has only its fingerprint.
  await prepareFingerprints(library, recordingId, [review]);
  const { breathe } = new Breather();
  for (const step of store.values<number>(
    `SELECT id FROM steps WHERE restorationId = ? AND ${IS_LIVE}`,
    row.id,
  )) {
    const heard = version.at(step);
    if (storedFingerprint(heard, review) === review.fingerprint)
      return { heard, digests: digestsIn(heard, review) };
    await breathe();
  }
  return {};
}

/** Nothing if either state of the page is damaged. */
async function differencesIn(
  states: StoredRendition[],
  page: number,
  master: AudioSource,
): Promise<Span[] | undefined> {
  const excerpt = await readPage(master, page);
  const { start, channels } = excerpt;
  const [a, b] = states.map((state) => {
    const patches = soundPatches(state, excerpt, state.layersIn(page).at(-1)?.digest ?? "");
    const samples = patches && channels.map((each) => each.slice());
    if (samples) applyPatches(samples, start, patches);
    return samples;
  });
  if (!a || !b) return undefined;
  const differs = new Uint8Array(channels[0].length + 1);
  a.forEach((x, channel) => {
    const y = b[channel];
    for (let t = 0; t < x.length; t++) if (!Object.is(x[t], y[t])) differs[t] = 1;
  });
  const spans: Span[] = [];
  for (let from = differs.indexOf(1), to; from >= 0; from = differs.indexOf(1, to))
    spans.push({ start: start + from, end: start + (to = differs.indexOf(0, from)) });
  return spans;
}

export async function getTrackChanges(
  library: Library,
  id: number,
  signal?: AbortSignal,
): Promise<TrackChanges | null> {
  const track = getTrack(library, id);
  const { recordingId, review, start, end } = track;
  const present = renditionOf(library, recordingId);
  if (track.status !== "reopened" || !review || !present) return null;
  const common = intersection(track, review);
  const bounds = start !== review.start || end !== review.end;
  const { heard, digests } = await stateHeardBy(library, recordingId, review);
  if (!digests) return { spans: [{ start, end }], exact: false, finish: track.finishChanged, bounds };

  const now = digestsIn(present, common);
  const spans: Span[] = [{ start, end: common.start }];
  let exact = true;
  const { breathe } = new Breather();
  await withMasterIfThere(library, recordingId, async (master) => {
    for (const page of pagesOf(common).filter((each) => now.get(each) !== digests.get(each))) {
      signal?.throwIfAborted();
      const isStored = heard && digestsIn(heard, spanOfPage(page)).get(page) === digests.get(page);
      const found = master && isStored ? await differencesIn([heard, present], page, master) : undefined;
      exact &&= found !== undefined;
      for (const span of found ?? [spanOfPage(page)]) spans.push(intersection(span, common));
      await breathe();
    }
  });
  spans.push({ start: common.end, end });
  const gap = (JOINED_MS * present.master.sampleRate) / 1000;
  const joined = joinSpans(
    spans.filter((span) => spanLength(span) > 0),
    gap,
  );
  return { spans: joined, exact, finish: track.finishChanged, bounds };
}
