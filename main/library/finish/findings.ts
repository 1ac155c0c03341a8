/** What a finish has learned from its recording. The first answer stands, so that later edits alter nothing that was heard. */
import type { Question } from "../../../shared/engine/finish/questions.ts";
import { sha256 } from "../../files/checksum.ts";
import type { Store } from "../database/store.ts";
import { damagedFinish } from "./stored.ts";

export interface Shelf {
  recordingId: number;
  generation: number;
}

interface FindingRow {
  question: string;
  answer: string;
  checksum: string;
}

const ON_SHELF = "findings WHERE recordingId = @recordingId AND generation = @generation";

/** The order of a question's fields does not matter, so that no release loses an answer by changing it. */
export function keyOf(question: Question): string {
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return `${question.about} ${sha256(JSON.stringify(question, sorted))}`;
}

const checksumOf = (question: string, answer: string): string => sha256(`${question}\n${answer}`);

function answerIn(store: Store, recordingId: number, { question, answer, checksum }: FindingRow): unknown {
  if (checksum === checksumOf(question, answer)) return JSON.parse(answer);
  throw damagedFinish(store, recordingId, "what its finish has learned");
}

/** Undefined if it has not been asked. */
export function findingOf(store: Store, { recordingId, generation }: Shelf, question: string): unknown {
  const sql = `SELECT * FROM ${ON_SHELF} AND question = @question`;
  const row = store.get<FindingRow>(sql, { recordingId, generation, question });
  return row && answerIn(store, recordingId, row);
}

/** Returns the answer that stands, which is another process's if that came first. Call it in a transaction. */
export function keepFinding(store: Store, shelf: Shelf, question: string, found: unknown): unknown {
  const answer = JSON.stringify(found);
  store.run(
    "INSERT OR IGNORE INTO findings VALUES (?, ?, ?, ?, ?)",
    ...[shelf.recordingId, shelf.generation, question, checksumOf(question, answer), answer],
  );
  return findingOf(store, shelf, question);
}

/** Throws for the first that is damaged. */
export function checkFindings(store: Store, recordingId: number): void {
  for (const row of store.all<FindingRow>("SELECT * FROM findings WHERE recordingId = ?", recordingId))
    answerIn(store, recordingId, row);
}

/** Until then, findings are of the clicks as much as of the music, and nothing rests on them. */
export function isPastFirstRestoration(store: Store, recordingId: number): boolean {
  const sql = `SELECT EXISTS (SELECT 1 FROM restorations WHERE recordingId = @recordingId AND version NOT NULL AND detected)
    OR EXISTS (SELECT 1 FROM reviews WHERE recordingId = @recordingId)`;
  return store.value(sql, { recordingId }) === 1;
}

/** Call it in the transaction that publishes a version, before it does. */
export function forgetEarlyFindings(store: Store, recordingId: number): void {
  if (!isPastFirstRestoration(store, recordingId))
    store.run("DELETE FROM findings WHERE recordingId = ?", recordingId);
}
