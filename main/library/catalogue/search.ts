/** Finds and sorts recordings. */
import {
  type FilterCounts,
  type FilterName,
  RECORDING_STATUSES,
  type Recording,
  type RecordingQuery,
  type RecordingSort,
} from "../../../shared/contract/api/recordings.ts";
import { whereGiven } from "../database/store.ts";
import type { Library } from "../library.ts";
import { SORTED_TEXT_FIELDS } from "../search-index.ts";
import { RATING } from "../spots/ratings.ts";
import { namesOf } from "./named-records.ts";
import { getRecording } from "./recordings.ts";
import { wordConditions } from "./search-words.ts";

const FINISH_STATE = "iif(finish IS NULL, 'none', 'finished')";

const FILTERS = {
  collectionId: "collectionId = @collectionId",
  sourceId: "sourceId = @sourceId",
  status: "status = @status",
  master: "master = @master",
  finish: `${FINISH_STATE} = @finish`,
  rating: `${RATING} = @rating`,
};

const COMPUTED: Partial<Record<string, string>> = { finish: FINISH_STATE, rating: RATING };

function sortExpression(sort: RecordingSort): string {
  if (SORTED_TEXT_FIELDS.includes(sort) || sort === "folder") return `sortKeys ->> '$.${sort}'`;
  if (sort === "status") return `instr('${RECORDING_STATUSES.join()}', status)`;
  if (sort === "needsRestoration") return "iif(restorationId IS NULL, damage, NULL)";
  return sort === "addedAt" ? "id" : sort;
}

function whereOf(library: Library, query: RecordingQuery): { where: string; values: (string | object)[] } {
  const conditions = wordConditions(library, query.search);
  return {
    where: whereGiven(query, FILTERS, ...conditions.map(({ sql }) => sql)),
    values: [...conditions.flatMap(({ values }) => values), query],
  };
}

/** SQLite cannot order names as a person would, so the groups are put in order first. */
function byGroup(library: Library, kind: "collection" | "source", query: RecordingQuery): number[] {
  const { where, values } = whereOf(library, query);
  // Grouping by the index would read the rows out of order, which is slower if they must be read at all.
  const group = `${query.search ? "+" : ""}${kind}Id`;
  const rows = library.store.all<{ groupId: number | null; ids: string }>(
    `SELECT ${group} AS groupId, json_group_array(id) AS ids FROM recordings ${where} GROUP BY 1`,
    ...values,
  );
  const members = new Map(rows.map(({ groupId, ids }) => [groupId, JSON.parse(ids) as number[]]));
  const groups = namesOf(library, kind).map(({ id }) => id);
  const sign = query.descending ? -1 : 1;
  return [...(query.descending ? groups.reverse() : groups), null].flatMap(
    (id) => members.get(id)?.sort((a, b) => sign * (a - b)) ?? [],
  );
}

/** Every match, in order. Empty values come last in either direction. */
export function searchRecordings(library: Library, query: RecordingQuery = {}): number[] {
  const { sort = "addedAt" } = query;
  if (sort === "collection" || sort === "source") return byGroup(library, sort, query);
  const { where, values } = whereOf(library, query);
  const direction = query.descending ? "DESC" : "ASC";
  const order = `${sortExpression(sort)} ${direction} NULLS LAST, id ${direction}`;
  return library.store.values(`SELECT id FROM recordings ${where} ORDER BY ${order}`, ...values);
}

export function countByFilter({ store }: Library, filters: Pick<RecordingQuery, FilterName>): FilterCounts {
  const counts = Object.keys(FILTERS).map((name) => {
    const others = { ...filters, [name]: undefined };
    const column = COMPUTED[name] ?? name;
    const rows = store.all<{ value: string | number; count: number }>(
      `SELECT ${column} AS value, count(*) AS count FROM recordings
       ${whereGiven(others, FILTERS, `+${column} NOT NULL`)} GROUP BY 1`,
      others,
    );
    return [name, Object.fromEntries(rows.map(({ value, count }) => [value, count]))];
  });
  return Object.fromEntries(counts);
}

/** Some of the recordings that match, and how many do, from one state of the library. */
export function searchPage(
  library: Library,
  query: RecordingQuery,
  offset: number,
  limit: number,
): { total: number; items: Recording[] } {
  return library.store.read(() => {
    const ids = searchRecordings(library, query);
    return {
      total: ids.length,
      items: ids.slice(offset, offset + limit).map((id) => getRecording(library, id)),
    };
  });
}
