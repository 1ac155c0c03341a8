/** Notes for the technician, each at a place in a recording. They are on the master's frames, which never move. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { PlacedNote } from "../../../shared/contract/api/spots.ts";
import { clock } from "../../../shared/words.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { found, now } from "../database/store.ts";
import { selected } from "../edits/limits.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";

type NoteRow = Omit<PlacedNote, "done"> & { doneBy: string | null; doneAt: string | null };

const noteOf = ({ doneBy, doneAt, ...note }: NoteRow): PlacedNote => ({
  ...note,
  done: doneBy !== null && doneAt !== null ? { by: doneBy, at: doneAt } : null,
});

function getNote({ store }: Library, id: number): PlacedNote {
  return noteOf(found(store.get<NoteRow>("SELECT * FROM notes WHERE id = ?", id), "note", id));
}

/** Those that touch `span`, or all. */
export function listNotes(library: Library, recordingId: number, span?: Span): PlacedNote[] {
  const { frames } = getRecording(library, recordingId);
  const sql = `SELECT * FROM notes WHERE recordingId = ? AND start < ? AND "end" > ? ORDER BY start, id`;
  return library.store.all<NoteRow>(sql, recordingId, span?.end ?? frames, span?.start ?? 0).map(noteOf);
}

function log(library: Library, action: string, verb: string, note: PlacedNote, more?: object): PlacedNote {
  const { recordingId, start } = note;
  const { fileName, sampleRate } = getRecording(library, recordingId);
  const summary = `${verb} a note at ${clock(start / sampleRate, 1)} of ${fileName}.`;
  logHistory(library, `note.${action}`, summary, { recordingId, details: { ...note, ...more } });
  library.events.changed("notes");
  return note;
}

export function addNote(
  library: Library,
  recordingId: number,
  note: Span & { channel?: number; text: string; about?: string },
): PlacedNote {
  return library.store.write(() => {
    selected({ ...note, channels: [note.channel ?? 0] }, getRecording(library, recordingId));
    const id = library.store.insert("notes", { recordingId, ...note, author: library.person, at: now() });
    return log(library, "added", "Left", getNote(library, id));
  });
}

export function updateNote(
  library: Library,
  id: number,
  { text, done }: { text?: string; done?: boolean },
): PlacedNote {
  const { store } = library;
  return store.write(() => {
    const before = getNote(library, id);
    if (text !== undefined && text !== before.text) {
      store.update("notes", id, { text });
      log(library, "changed", "Reworded", getNote(library, id), { was: before.text });
    }
    if (done !== undefined && done !== Boolean(before.done)) {
      store.update("notes", id, { doneBy: done ? library.person : null, doneAt: done ? now() : null });
      log(library, done ? "done" : "reopened", done ? "Dealt with" : "Reopened", getNote(library, id));
    }
    return getNote(library, id);
  });
}

export function deleteNote(library: Library, id: number): void {
  library.store.write(() => {
    log(library, "deleted", "Deleted", getNote(library, id));
    library.store.run("DELETE FROM notes WHERE id = ?", id);
  });
}

/** A line for each that is not done. Empty if there is none. */
export function describeOpenNotes(library: Library, recordingId: number, span: Span): string {
  const { sampleRate } = getRecording(library, recordingId);
  return listNotes(library, recordingId, span)
    .filter(({ done }) => !done)
    .map(({ start, text }) => `${clock(start / sampleRate, 1)}: ${text}`)
    .join("\n");
}
