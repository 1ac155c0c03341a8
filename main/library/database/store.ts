/** A connection to a library's database: prepared statements, transactions, and errors a person can act on. */
import Database from "better-sqlite3";
import { RunoutError } from "../../../shared/errors.ts";

const CAUSES: [code: string, kind: RunoutError["kind"], cause: string][] = [
  ["SQLITE_FULL", "io", "the disk is full. Free some space, and try again."],
  ["SQLITE_BUSY", "conflict", "another program is keeping the library locked. Try again when it is done."],
  ["SQLITE_READONLY", "io", "the library is read-only. Check who may write to it and its folder."],
  ["SQLITE_CANTOPEN", "io", "it cannot be opened. Check that it exists, and who may use its folder."],
  ["SQLITE_IOERR", "io", "the disk refused to read or write. Check the drive and its free space."],
  ["SQLITE_CORRUPT", "malformed", "the library is damaged. Restore it from a backup."],
  ["SQLITE_NOTADB", "malformed", "this is not a Runout library, or it is damaged. Restore it from a backup."],
];

/** Other errors pass through. */
export function databaseError(path: string, error: unknown): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const known = CAUSES.find(([code]) => error.code.startsWith(code));
  return known ? new RunoutError(known[1], `${path}: ${known[2]}`, { cause: error }) : error;
}

type Value = string | number | Uint8Array | null;
/** Positional values, or one object of named ones. */
type Bindings = (Value | object)[];

const defined = (row: object): [string, Value][] =>
  Object.entries(row).filter(([, value]) => value !== undefined);

export class Store {
  readonly database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(database: Database.Database) {
    this.database = database;
  }

  get<Row>(sql: string, ...bindings: Bindings): Row | undefined {
    return this.#with(sql, (statement) => statement.pluck(false).get(...bindings) as Row | undefined);
  }

  all<Row>(sql: string, ...bindings: Bindings): Row[] {
    return this.#with(sql, (statement) => statement.pluck(false).all(...bindings) as Row[]);
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...bindings: Bindings): T | undefined {
    return this.#with(sql, (statement) => statement.pluck().get(...bindings) as T | undefined);
  }

  /** The first column of every row. */
  values<T>(sql: string, ...bindings: Bindings): T[] {
    return this.#with(sql, (statement) => statement.pluck().all(...bindings) as T[]);
  }

  /** `from` is what follows FROM. */
  count(from: string, ...bindings: Bindings): number {
    return this.value<number>(`SELECT count(*) FROM ${from}`, ...bindings) ?? 0;
  }

  run(sql: string, ...bindings: Bindings): Database.RunResult {
    return this.#with(sql, (statement) => statement.run(...bindings));
  }

  /** Returns the new id. The keys become SQL, so they must come from code or a strict schema. */
  insert(table: string, row: object): number {
    const entries = defined(row);
    const columns = entries.map(([column]) => `"${column}"`).join();
    const sql = `INSERT INTO ${table} (${columns}) VALUES (${entries.map(() => "?").join()})`;
    return Number(this.run(sql, ...entries.map(([, value]) => value)).lastInsertRowid);
  }

  update(table: string, id: number, changes: object): void {
    const entries = defined(changes);
    if (entries.length === 0) return;
    const columns = entries.map(([column]) => `"${column}" = ?`).join();
    this.run(`UPDATE ${table} SET ${columns} WHERE id = ?`, ...entries.map(([, value]) => value), id);
  }

  /** All or nothing, and on the disk when it returns. It takes the write lock first, so what it reads stays true. */
  write<T>(work: () => T): T {
    return this.#translated(() => this.database.transaction(work).immediate());
  }

  /** As `write`, for what nothing shows until a later `write` does, which flushes both to the disk. */
  stage<T>(work: () => T): T {
    if (this.database.inTransaction) return this.write(work);
    this.#translated(() => this.database.pragma("synchronous = NORMAL"));
    try {
      return this.write(work);
    } finally {
      this.database.pragma("synchronous = FULL");
    }
  }

  /** Sees one state of the library throughout, whatever other processes do. */
  read<T>(work: () => T): T {
    return this.#translated(() => this.database.transaction(work).deferred());
  }

  setting<T extends Value>(name: string): T | undefined {
    return this.value<T>("SELECT value FROM settings WHERE name = ?", name);
  }

  setSetting(name: string, value: Value): void {
    this.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value);
  }

  #with<T>(sql: string, use: (statement: Database.Statement) => T): T {
    return this.#translated(() => {
      const statement = this.#statements.get(sql) ?? this.database.prepare(sql);
      this.#statements.set(sql, statement);
      return use(statement);
    });
  }

  #translated<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!this.database.open)
        throw new RunoutError("conflict", `${this.database.name}: the library has been closed.`);
      throw databaseError(this.database.name, error);
    }
  }
}

/** A WHERE clause of those conditions whose named value is given. */
export function whereGiven(values: object, conditions: Record<string, string>, ...always: string[]): string {
  const given = defined(values).flatMap(([name]) => conditions[name] ?? []);
  return `WHERE ${[...always, ...given].join(" AND ") || "1"}`;
}

export function found<Row>(row: Row | undefined, noun: string, id: number | string): Row {
  if (row !== undefined) return row;
  throw new RunoutError("missing", `there is no ${noun} ${id} in this library.`);
}

export const now = (): string => new Date().toISOString();
