/** Checks a recording whole: its master's checksum, every stored layer of every version, and its finish. */
import type { Patch } from "../../../shared/contract/alarm.ts";
import type { FixityCheck } from "../../../shared/contract/api/recordings.ts";
import type { Damage } from "../../../shared/contract/api/upkeep.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { intersection } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import type { Excerpt } from "../../../shared/rendition/pages/patch-layer.ts";
import { sha256 } from "../../files/checksum.ts";
import { withMasterIfThere } from "../audio.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { checkFindings } from "../finish/findings.ts";
import { fingerprintWith, finishOf, finishWithId } from "../finish/stored.ts";
import { logHistory } from "../history.ts";
import { Breather } from "../in-slices.ts";
import { readBlob } from "../layers/blobs.ts";
import {
  edgesOf,
  keptEdge,
  readPage,
  soundPatches,
  storedFingerprint,
  trackSpansOf,
} from "../layers/fingerprints.ts";
import type { LayerRow } from "../layers/layers.ts";
import { currentRow, publishedRows } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { describeLoss, verifyMaster } from "../masters/masters.ts";
import { listTracks } from "../review/tracks.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import { isSound } from "../database/read-back.ts";
import { checkTemplateSets } from "../templates/template-sets.ts";

export interface Verification extends FixityCheck {
  damage: Damage[];
}

const WAY_OUT = "Rebuild them, or restore the library from a backup.";

export function checkDatabase(library: Library): void {
  const { database } = library.store;
  if (!isSound(database))
    throw new RunoutError("malformed", `${database.name}: the library is damaged. Restore it from a backup.`);
  checkTemplateSets(library);
}

function damageTo(version: StoredRendition, page: number, what: Damage["what"]): Damage {
  const { id: restorationId, version: number } = version.restoration;
  const message = `${version.master.name}: the stored ${what} of ${version.describePage(page)} are damaged.`;
  return {
    restorationId,
    version: number ?? 0,
    ...intersection(spanOfPage(page), version.whole),
    what,
    message,
  };
}

/** Undone steps included. */
export const everyLayerOf = (version: StoredRendition, page: number): LayerRow[] =>
  version.at(Number.MAX_SAFE_INTEGER).layersIn(page);

function hasItsEdges(state: StoredRendition, { page, digest }: LayerRow, patches: Patch[]): boolean {
  const tracks = trackSpansOf(state.store, state.restoration.recordingId);
  return edgesOf(page, patches, digest, tracks, state.master.frames).every(
    (edge) => (keptEdge(state, edge, digest) ?? edge.digest) === edge.digest,
  );
}

/** With the master's page, the samples themselves are checked against their digest; without, only the stored bytes. */
export function arePatchesSound(
  version: StoredRendition,
  layer: LayerRow,
  master: Excerpt | undefined,
): boolean {
  const { store } = version;
  const data = layer.patchesId === null ? null : readBlob(store, layer.patchesId);
  if (data === undefined) return false;
  if (layer.plain) return layer.digest === (data ? sha256(data) : "");
  if (!master) return true;
  const state = version.at(layer.stepId);
  const patches = soundPatches(state, master, layer.digest);
  return patches !== undefined && hasItsEdges(state, layer, patches);
}

export const areAlarmsSound = ({ store }: StoredRendition, { alarmsId }: LayerRow): boolean =>
  alarmsId === null || readBlob(store, alarmsId) !== undefined;

const withoutWayOut = ({ message }: Error): string => message.replace(/(?<=damaged\.) Restore.*/, "");

/** Its recipes, protections and rescans, in every step. */
function damagedSettings(version: StoredRendition): Damage[] {
  const { store, restoration } = version;
  try {
    void version.at(Number.MAX_SAFE_INTEGER).marks;
    const named = "SELECT DISTINCT value FROM steps, json_each(recipes) WHERE restorationId = ?";
    for (const id of [restoration.recipeId, ...store.values<number>(named, restoration.id)])
      version.recipe(id);
    return [];
  } catch (error) {
    if (!(error instanceof RunoutError)) throw error;
    const message = withoutWayOut(error);
    return [
      {
        restorationId: restoration.id,
        version: restoration.version ?? 0,
        ...version.whole,
        what: "settings",
        message,
      },
    ];
  }
}

/** With those that undo may bring back, and what they learned. It is told of the current version, if there is one. */
function damagedFinishes(library: Library, recordingId: number): Damage[] {
  const { store } = library;
  try {
    finishOf(store, recordingId);
    for (const id of store.values<number>("SELECT id FROM finishes WHERE recordingId = ?", recordingId))
      finishWithId(store, recordingId, id);
    checkFindings(store, recordingId);
    return [];
  } catch (error) {
    if (!(error instanceof RunoutError && error.kind === "malformed")) throw error;
    const { id: restorationId = 0, version } = currentRow(store, recordingId) ?? {};
    const whole = { start: 0, end: getRecording(library, recordingId).frames };
    return [
      { restorationId, version: version ?? 0, ...whole, what: "finish", message: withoutWayOut(error) },
    ];
  }
}

/** A layer that is lost leaves no checksum behind, but the version no longer adds up. */
function missingLayers(library: Library, version: StoredRendition): Damage[] {
  const { id, recordingId, alarms, repairedSamples } = version.restoration;
  const { repairs, samples } = version.totalsIn();
  const tracks = currentRow(library.store, recordingId)?.id === id ? listTracks(library, recordingId) : [];
  const isAsSaved = ({ fingerprint, status, review, ...track }: Track): boolean =>
    !fingerprint ||
    (fingerprint ===
      fingerprintWith(
        finishOf(library.store, recordingId),
        storedFingerprint(version, track),
        track,
        version.master,
      ) &&
      (status !== "approved" || fingerprint === review?.fingerprint));
  const places = tracks.filter((track) => !isAsSaved(track));
  const lost =
    places.length > 0 || (repairs === alarms && samples === repairedSamples) ? places : [version.whole];
  return lost.map((place) => ({
    ...{ restorationId: id, version: version.restoration.version ?? 0, start: place.start, end: place.end },
    what: "repairs",
    message: `${version.master.name}: the stored repairs of version ${version.restoration.version}${"number" in place ? `, track ${place.number},` : ""} are not those that were saved.`,
  }));
}

/** In every step of every version, or `only` in what one version now plays. */
export async function findDamage(
  library: Library,
  recordingId: number,
  master: AudioSource | undefined,
  { only, signal }: { only?: number; signal?: AbortSignal } = {},
): Promise<Damage[]> {
  const { store } = library;
  const versionsNow = (): StoredRendition[] =>
    publishedRows(store, recordingId)
      .filter(({ id }) => only === undefined || id === only)
      .map((row) => new StoredRendition(store, row));
  const versions = versionsNow();
  const damage = [
    ...versions.flatMap(damagedSettings),
    ...(only === undefined ? damagedFinishes(library, recordingId) : []),
  ];
  const { breathe } = new Breather();
  for (const page of versions.length > 0 ? pagesOf(versions[0].whole) : []) {
    signal?.throwIfAborted();
    const needsMaster = versions.some((version) => everyLayerOf(version, page).some(({ plain }) => !plain));
    const excerpt = master && needsMaster ? await readPage(master, page) : undefined;
    for (const version of versions) {
      store.read(() => {
        const layers = only === undefined ? everyLayerOf(version, page) : version.layersIn(page);
        const heard = only === undefined ? layers : layers.slice(-1);
        if (!layers.every((layer) => areAlarmsSound(version, layer)))
          damage.push(damageTo(version, page, "alarms"));
        if (!heard.every((layer) => arePatchesSound(version, layer, excerpt)))
          damage.push(damageTo(version, page, "repairs"));
      });
      await breathe();
    }
  }
  const unharmed = (version: StoredRendition): boolean =>
    !damage.some(({ restorationId }) => restorationId === version.restoration.id);
  return [
    ...damage,
    ...store.read(() =>
      versionsNow()
        .filter(unharmed)
        .flatMap((each) => missingLayers(library, each)),
    ),
  ];
}

/** Reads the whole master and all that is stored of it, and records the outcome. */
export async function verifyRecording(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<Verification> {
  const check = await verifyMaster(library, recordingId, signal);
  const search = (master?: AudioSource): Promise<Damage[]> =>
    findDamage(library, recordingId, master, { signal });
  const damage = await (check.outcome === "intact"
    ? withMasterIfThere(library, recordingId, search)
    : search());
  if (damage.length > 0) {
    const entry = { recordingId, details: { damage: damage.slice(0, 100) } };
    library.store.write(() => logHistory(library, "repairs.damaged", damage[0].message, entry));
  }
  return { ...check, damage };
}

/** In sentences for a person; none if all is well. */
export function faultsOf({ outcome, path, damage }: Verification): string[] {
  const faults = damage.map(({ message }, i) =>
    i === damage.length - 1 ? `${message} ${WAY_OUT}` : message,
  );
  return outcome === "intact" ? faults : [describeLoss(path, outcome), ...faults];
}

/** An approval names samples, so nothing is delivered under it until they are seen to be those. */
export async function requireSoundRepairs(
  library: Library,
  { restoration }: StoredRendition,
  master: AudioSource,
  signal?: AbortSignal,
): Promise<void> {
  const [first] = await findDamage(library, restoration.recordingId, master, {
    only: restoration.id,
    signal,
  });
  if (first) throw new RunoutError("malformed", `${first.message} ${WAY_OUT}`);
}
