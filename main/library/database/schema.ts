/**
 * The schema, as numbered migrations: a library's `user_version` counts those it has had.
 * Once released, a migration never changes; add another. Columns are named as the API names its fields.
 */
import type Database from "better-sqlite3";
import { FIRST_SCHEMA } from "./migrations/1-first-schema.ts";
import { storeInLayers } from "./migrations/2-layers.ts";

/** SQL, or a function for what SQL cannot say. Either runs inside the upgrade's transaction. */
export type Migration = string | ((database: Database.Database) => void);

export const MIGRATIONS: readonly Migration[] = [FIRST_SCHEMA, storeInLayers];
