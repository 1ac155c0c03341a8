/** What was found in each tile, kept under a key of all that it depends on. It can always be found again. */
import { deflateSync, inflateSync } from "node:zlib";
import type { Span } from "../../../shared/contract/alarm.ts";
import { hull, overlaps } from "../../../shared/engine/basics/spans.ts";
import {
  contextOf,
  SPOTS_REVISION,
  type TileFindings,
  tilesOf,
} from "../../../shared/evaluation/spots/tiles.ts";
import { pageAt } from "../../../shared/rendition/pages/page.ts";
import { sha256 } from "../../files/checksum.ts";
import type { LayerRow } from "../layers/layers.ts";
import { alarmPagesOf, type StoredRendition } from "../layers/stored-rendition.ts";

/** Of each tile, besides the present one: enough for an undo or two, or the version before. */
const FORMER_STATES = 2;
const KEY_DIGITS = 24;

export interface KeyedTile extends Span {
  key: string;
}

/** Blobs are shared by content, so equal versions have equal keys. Only a later layer depends on the alarms' ids. */
const alarmsOf = (layers: LayerRow[]): unknown[] =>
  layers
    .filter(({ alarmsId }) => alarmsId !== null)
    .map((layer, i) => [layer.alarmsId, i && layer.firstAlarm]);

/** The tiles that meet a span. No alarm or sample is read. */
export function keyedTiles(rendition: StoredRendition, span: Span): KeyedTile[] {
  const { master, marks } = rendition;
  const tiles = tilesOf(master, span);
  if (tiles.length === 0) return [];
  const all = alarmPagesOf(contextOf(hull(tiles), master), master);
  const layers = new Map(all.map((page) => [page, [] as LayerRow[]]));
  for (const layer of rendition.layersIn(all[0], all.at(-1))) layers.get(layer.page)?.push(layer);
  const protections = marks.protections.all;
  return tiles.map((tile) => {
    const context = contextOf(tile, master);
    const pages = alarmPagesOf(context, master).map((page) => {
      const own = layers.get(page) ?? [];
      return [page >= pageAt(context.start) && own.at(-1)?.digest, alarmsOf(own)];
    });
    const guarded = protections
      .filter((mark) => overlaps(mark, context))
      .map(({ channel, start, end }) => [channel, start, end]);
    return {
      ...tile,
      key: sha256(JSON.stringify([SPOTS_REVISION, tile, pages, guarded])).slice(0, KEY_DIGITS),
    };
  });
}

/** Nothing if it has not been examined, or what was stored fails zlib's checksum. */
export function readTile(
  { store, restoration }: StoredRendition,
  { start, key }: KeyedTile,
): TileFindings | undefined {
  const sql = "SELECT findings FROM spotTiles WHERE recordingId = ? AND start = ? AND key = ?";
  const data = store.value<Buffer>(sql, restoration.recordingId, start, key);
  try {
    return data && JSON.parse(inflateSync(data).toString());
  } catch {
    return undefined;
  }
}

export interface Found {
  findings: TileFindings[];
  /** The tiles that have none. */
  lacking: KeyedTile[];
}

export function storedFindings(rendition: StoredRendition, span: Span): Found {
  const found: Found = { findings: [], lacking: [] };
  for (const tile of keyedTiles(rendition, span)) {
    const findings = readTile(rendition, tile);
    if (findings) found.findings.push(findings);
    else found.lacking.push(tile);
  }
  return found;
}

/** Call it in a transaction. */
export function saveTile(
  { store, restoration }: StoredRendition,
  { start, key }: KeyedTile,
  findings: TileFindings,
): void {
  const place = { recordingId: restoration.recordingId, start };
  const ofTile = "FROM spotTiles WHERE recordingId = @recordingId AND start = @start";
  store.run(
    `INSERT OR REPLACE INTO spotTiles (recordingId, start, key, findings) VALUES (@recordingId, @start, @key, @data)`,
    { ...place, key, data: deflateSync(JSON.stringify(findings)) },
  );
  store.run(
    `DELETE ${ofTile} AND id NOT IN (SELECT id ${ofTile} ORDER BY id DESC LIMIT ${1 + FORMER_STATES})`,
    place,
  );
}
