/** Finds and sorts recordings. */
import {
  RECORDING_STATUSES,
  type RecordingQuery,
  type RecordingSort,
} from "../../../shared/contract/api/recordings.ts";
import { whereGiven } from "../database/store.ts";
import type { Library } from "../library.ts";
import { folded, SORTED_TEXT_FIELDS } from "../search-index.ts";
import { namesOf } from "./named-records.ts";

const MOST_WORDS = 32;

const FILTERS = {
  collectionId: "collectionId = @collectionId",
  sourceId: "sourceId = @sourceId",
  status: "status = @status",
  master: "master = @master",
};

function sortExpression(sort: RecordingSort): string {
  if (SORTED_TEXT_FIELDS.includes(sort)) return `sortKeys ->> '$.${sort}'`;
  if (sort === "status") return `instr('${RECORDING_STATUSES.join()}', status)`;
  if (sort === "needsRestoration") return "iif(restorationId IS NULL, damage, NULL)";
  return sort === "addedAt" ? "id" : sort;
}

/** Collections are matched by name here, so that renaming one rewrites no recording. */
function wordConditions(library: Library, search = ""): { sql: string; values: string[] }[] {
  const words = [...new Set(folded(search).match(/\S+/g))].slice(0, MOST_WORDS);
  if (words.length === 0) return [];
  const collections = namesOf(library, "collection").map(({ id, name }) => ({ id, name: folded(name) }));
  return words.map((word) => {
    const ids = collections.filter(({ name }) => name.includes(word)).map(({ id }) => id);
    if (ids.length === 0) return { sql: "instr(searchText, ?)", values: [word] };
    const sql = "(+collectionId IN (SELECT value FROM json_each(?)) OR instr(searchText, ?))";
    return { sql, values: [JSON.stringify(ids), word] };
  });
}

/** Every match, in order. Empty values come last in either direction. */
export function searchRecordings(library: Library, query: RecordingQuery = {}): number[] {
  const { sort = "addedAt", descending } = query;
  const conditions = wordConditions(library, query.search);
  const where = whereGiven(query, FILTERS, ...conditions.map(({ sql }) => sql));
  const values = [...conditions.flatMap(({ values }) => values), query];
  const direction = descending ? "DESC" : "ASC";
  if (sort !== "collection" && sort !== "source") {
    const order = `${sortExpression(sort)} ${direction} NULLS LAST, id ${direction}`;
    return library.store.values(`SELECT id FROM recordings ${where} ORDER BY ${order}`, ...values);
  }
  const groups = namesOf(library, sort).map(({ id }) => id);
  const index = sort === "collection" ? "recordingsByCollection" : "recordingsBySource";
  return library.store.values(
    `SELECT id FROM (SELECT key AS place, value AS groupId FROM json_each(?))
     CROSS JOIN recordings INDEXED BY ${index} ON ${sort}Id IS groupId
     ${where} ORDER BY place, id ${direction}`,
    JSON.stringify([...(descending ? groups.reverse() : groups), null]),
    ...values,
  );
}
