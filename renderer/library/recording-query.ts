/** The table's search, filter and order live in the address. */
import {
  FINISH_STATES,
  MASTER_STATES,
  RECORDING_STATUSES,
  type RecordingQuery,
  recordingSortSchema,
} from "../../shared/contract/api/recordings.ts";
import { RATINGS } from "../../shared/contract/spots.ts";
import type { RouteParams } from "../frame/router.svelte.ts";

export const idOf = (text: string | undefined): number | undefined =>
  /^[1-9]\d{0,14}$/.test(text ?? "") ? Number(text) : undefined;

/** What makes no sense is left out. */
export function queryOf(params: RouteParams): RecordingQuery {
  return {
    search: params.search?.trim() || undefined,
    collectionId: idOf(params.collectionId),
    sourceId: idOf(params.sourceId),
    status: RECORDING_STATUSES.find((status) => status === params.status),
    master: MASTER_STATES.find((state) => state === params.master),
    finish: FINISH_STATES.find((state) => state === params.finish),
    rating: RATINGS.find((rating) => rating === params.rating),
    sort: recordingSortSchema.safeParse(params.sort).data,
    descending: params.descending === "true" || undefined,
  };
}
