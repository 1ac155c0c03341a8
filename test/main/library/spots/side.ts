/** A side whose loud clicks can be put back one by one, and the ways to look at its spots. */
import Database from "better-sqlite3";
import { RATE, startBackend } from "../../../support/backend.ts";
import { arProcess, withClicks } from "../../../support/signals.ts";

export const [FIRST, SECOND] = [2 * RATE, 17 * RATE];

/** Coloured noise, at about the level of music. */
export const music = (seconds, seed = 1) =>
  arProcess([1.7, -0.8], seconds * RATE, { seed, deviation: 0.004 });

export const popped = (clean, positions) =>
  withClicks(clean, positions, { sampleRate: RATE, ms: 1, size: 0.7, hertz: 3000 });

export const isAt = (frame) => (span) => span.start < frame + 200 && span.end > frame - 200;

/** Twenty seconds in mono, restored, with a pop repaired at `FIRST` and at `SECOND`. */
export async function restoredSide(damage = (samples) => samples) {
  const backend = await startBackend();
  const { api } = backend;
  const clean = music(20);
  const id = await backend.add("side.wav", { channels: [damage(popped(clean, [FIRST, SECOND]))] });
  await backend.restore(id);
  const edit = (...edits) => api.editRecording({ id, edits });
  const spots = async () => (await api.listRecordingSpots({ id })).items;
  return {
    ...{ ...backend, id, clean, edit, spots },
    spotAt: async (frame) => (await spots()).find((spot) => isAt(frame)(spot.focus)),
    async putBack(frame, action = "disable") {
      const ids = (await backend.alarms(id)).filter(isAt(frame)).map((alarm) => alarm.id);
      return edit({ action, ids });
    },
    /** Runs SQL on the library's file. */
    sql(text) {
      const database = new Database(backend.at("library", "library.sqlite"));
      try {
        const statement = database.prepare(text);
        return statement.reader ? statement.all() : statement.run();
      } finally {
        database.close();
      }
    },
  };
}
