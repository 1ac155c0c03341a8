/** The template paper's listening test: restorations of one passage, scored unlabelled and in random order. */
import { randomInt } from "node:crypto";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { BlindTest, ListeningTest } from "../../../shared/contract/api/listening.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { type AudioRequest, renditionOf } from "../audio.ts";
import { found, now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { storedFingerprint } from "../layers/fingerprints.ts";
import { publishedRow, publishedRows } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import { prepareFingerprints } from "./tracks.ts";

interface TestRow extends Span {
  id: number;
  recordingId: number;
  candidates: string;
  scores: string | null;
  listener: string;
  note: string;
  scoredAt: string;
}

interface Candidate {
  restorationId: number;
  fingerprint: string;
}

const testRow = ({ store }: Library, id: number): TestRow =>
  found(store.get("SELECT * FROM listeningTests WHERE id = ?", id), "listening test", id);

const candidatesOf = (row: TestRow): Candidate[] => JSON.parse(row.candidates);

/** False also for a version that has been deleted. */
function isUnchanged({ store }: Library, row: TestRow, { restorationId, fingerprint }: Candidate): boolean {
  const version = publishedRows(store, row.recordingId).find(({ id }) => id === restorationId);
  return version !== undefined && storedFingerprint(new StoredRendition(store, version), row) === fingerprint;
}

function revealed(library: Library, row: TestRow): ListeningTest {
  const { id, recordingId, start, end, listener, note, scoredAt } = row;
  const scores: number[] = JSON.parse(row.scores ?? "[]");
  const results = candidatesOf(row).map((candidate, i) => ({
    ...candidate,
    unchanged: isUnchanged(library, row, candidate),
    score: scores[i],
  }));
  return { id, recordingId, start, end, listener, note, scoredAt, results };
}

export async function startBlindTest(
  library: Library,
  { id: recordingId, start, end, restorationIds }: Span & { id: number; restorationIds: number[] },
): Promise<BlindTest> {
  const { fileName, frames } = getRecording(library, recordingId);
  const refuse = (cause: string): never => {
    throw new RunoutError("usage", `${fileName}: ${cause}.`);
  };
  if (end <= start || end > frames) refuse("the passage must end after it starts, and within the recording");
  if (new Set(restorationIds).size < restorationIds.length)
    refuse("a restoration can be in a test only once");
  await prepareFingerprints(library, recordingId, [{ start, end }]);
  const candidates: Candidate[] = [];
  for (const restorationId of restorationIds) {
    if (publishedRow(library.store, restorationId).recordingId !== recordingId)
      refuse(`restoration ${restorationId} is another recording's`);
    const rendition = renditionOf(library, recordingId, restorationId);
    const fingerprint =
      (rendition && storedFingerprint(rendition, { start, end })) ??
      refuse("its passage cannot be read. Check its master, and verify it");
    candidates.splice(randomInt(candidates.length + 1), 0, { restorationId, fingerprint });
  }
  const id = library.store.insert("listeningTests", {
    recordingId,
    start,
    end,
    candidates: JSON.stringify(candidates),
  });
  return { id, recordingId, start, end, candidates: candidates.length };
}

export function candidateAudio(library: Library, id: number, index: number): AudioRequest {
  const row = testRow(library, id);
  const { restorationId } = found(candidatesOf(row).at(index), "candidate", index);
  return { recordingId: row.recordingId, restorationId, signal: "restored" };
}

export async function scoreBlindTest(
  library: Library,
  { id, listener, note, scores }: { id: number; listener: string; note: string; scores: number[] },
): Promise<ListeningTest> {
  const passage = testRow(library, id);
  await prepareFingerprints(library, passage.recordingId, [passage]);
  return library.store.write(() => {
    const row = testRow(library, id);
    const candidates = candidatesOf(row);
    if (row.scores !== null)
      throw new RunoutError("conflict", "this test has been scored and revealed already.");
    if (scores.length !== candidates.length)
      throw new RunoutError("usage", `this test needs ${candidates.length} scores.`);
    if (!candidates.every((candidate) => isUnchanged(library, row, candidate))) {
      throw new RunoutError(
        "conflict",
        "a restoration was edited in this passage during the test. Start it again.",
      );
    }
    library.store.update("listeningTests", id, {
      scores: JSON.stringify(scores),
      listener,
      note,
      scoredAt: now(),
    });
    const results = candidates.map((candidate, i) => ({
      ...candidate,
      version: publishedRow(library.store, candidate.restorationId).version,
      score: scores[i],
    }));
    const told = results.map(({ version, score }) => `version ${version} got ${score}`).join(", ");
    logHistory(
      library,
      "listening.scored",
      `Listened blind to ${getRecording(library, row.recordingId).fileName}: ${told}.`,
      {
        recordingId: row.recordingId,
        person: listener,
        details: { id, start: row.start, end: row.end, results, note },
      },
    );
    return revealed(library, testRow(library, id));
  });
}

export async function listListeningTests(library: Library, recordingId: number): Promise<ListeningTest[]> {
  const rows = library.store.all<TestRow>(
    "SELECT * FROM listeningTests WHERE recordingId = ? AND scores IS NOT NULL ORDER BY id DESC",
    getRecording(library, recordingId).id,
  );
  if (rows.length > 0) await prepareFingerprints(library, recordingId, rows);
  return rows.map((row) => revealed(library, row));
}
