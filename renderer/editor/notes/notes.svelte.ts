/** The notes that reviewers left in the open recording, and the keys that go through them. */
import type { PlacedNote } from "../../../shared/contract/api/spots.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import { defineActions, type Handler, useActions } from "../../frame/actions.svelte.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import type { Session } from "../session.svelte.ts";
import { neighbour } from "../stepping.ts";

export const noteActions = defineActions("Reviewers' notes", {
  next: { label: "Next open note", keys: ["e"] },
  previous: { label: "Previous open note", keys: ["Shift+e"] },
  done: { label: "Mark the note done, or open again", keys: ["Shift+o"] },
});

export interface Notes {
  readonly loaded: boolean;
  readonly error: string;
  /** In order of position. */
  readonly all: PlacedNote[];
  readonly open: PlacedNote[];
  /** The last one visited. It stays chosen while its place is being mended. */
  readonly current: PlacedNote | undefined;
  visit(note: PlacedNote): void;
  toggle(note: PlacedNote): Promise<void>;
}

/** Call while a component initialises. `show` brings their list forward. */
export function useNotes(session: Session, show: () => void): Notes {
  const query = new Query(["notes"], () => api.listRecordingNotes({ id: session.recording.id }));
  let chosenId = $state<number>();

  const notes: Notes = {
    get loaded() {
      return query.value !== undefined;
    },
    get error() {
      return query.error;
    },
    get all() {
      return query.value ?? [];
    },
    get open() {
      return notes.all.filter(({ done }) => !done);
    },
    get current() {
      return notes.all.find(({ id }) => id === chosenId);
    },
    visit({ id, start, end, channel }) {
      chosenId = id;
      session.goTo({ start, end, channel, noteId: id });
      show();
    },
    async toggle({ id, done }) {
      const changed = await api.updateNote({ id, done: !done });
      query.value = notes.all.map((note) => (note.id === id ? changed : note));
    },
  };

  /** It goes round, so that no open note is missed. */
  const step = (direction: 1 | -1): Handler => ({
    run() {
      const { all, open, current } = notes;
      const stops = all.filter((note) => !note.done || note === current);
      const from = { chosen: current, cursor: session.player.position };
      const note = neighbour(stops, direction, from, ({ start }) => start) ?? open.at(direction > 0 ? 0 : -1);
      if (note) return notes.visit(note);
      show();
      toast("No note is open.");
    },
    enabled: () => notes.loaded,
  });

  useActions(noteActions, {
    next: step(1),
    previous: step(-1),
    done: {
      run() {
        show();
        return notes.current && notes.toggle(notes.current);
      },
      enabled: () => notes.current !== undefined,
    },
  });
  return notes;
}
