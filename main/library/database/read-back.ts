/** Checks a copy of a database against its original. Both checks read every page, so they belong on a thread. */
import type Database from "better-sqlite3";
import { errorCode } from "../../files/system-errors.ts";

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function isSound(database: Database.Database): boolean {
  try {
    return database.pragma("main.integrity_check(1)", { simple: true }) === "ok";
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? "")) return false;
    throw error;
  }
}

/** Compares the rows of `database` with those of another file, which stays attached to it. */
export class Comparison {
  readonly #database: Database.Database;

  constructor(database: Database.Database, otherPath: string) {
    this.#database = database;
    database.prepare("ATTACH ? AS other").run(otherPath);
  }

  /** Whether every row of the other's table is here too, value for value. */
  includes(table: string): boolean {
    const columns = this.#database
      .prepare<[string], { name: string; pk: number }>("SELECT name, pk FROM pragma_table_info(?, 'other')")
      .all(table);
    const names = columns.map(({ name }) => quoted(name));
    const keys = columns.filter(({ pk }) => pk > 0).map(({ name }) => quoted(name));
    const equal = [
      ...(keys.length > 0 ? keys : ["rowid"]).map((key) => `a.${key} = b.${key}`),
      ...names.map((name) => `+a.${name} IS +b.${name} COLLATE BINARY`),
    ];
    return !this.#value(
      `SELECT 1 FROM other.${quoted(table)} AS b
       WHERE NOT EXISTS (SELECT 1 FROM main.${quoted(table)} AS a WHERE ${equal.join(" AND ")}) LIMIT 1`,
    );
  }

  isEqual(): boolean {
    const agree = (sql: (schema: string) => string): boolean =>
      this.#value(sql("main")) === this.#value(sql("other"));
    const tables = this.#database.prepare<[], string>(
      "SELECT name FROM main.sqlite_schema WHERE type = 'table'",
    );
    return (
      agree((schema) => `PRAGMA ${schema}.user_version`) &&
      ["sqlite_schema", ...tables.pluck().all()].every(
        (table) =>
          agree((schema) => `SELECT count(*) FROM ${schema}.${quoted(table)}`) && this.includes(table),
      )
    );
  }

  #value(sql: string): unknown {
    return this.#database.prepare(sql).pluck().get();
  }
}
