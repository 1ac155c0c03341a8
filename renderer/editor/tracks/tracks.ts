/** The open recording's tracks, and the ways to change them. */
import type { ImportedTracks, Track, TrackStart, TrackStatus } from "../../../shared/contract/api/review.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import { choosePath } from "../../host/choose-paths.ts";
import { openDialog } from "../../ui/dialogs.svelte.ts";
import { counted } from "../../ui/format.ts";
import type { Tone } from "../../ui/icon.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import { formatPosition } from "../../waveform/axes.ts";
import FindTracksDialog from "./FindTracksDialog.svelte";
import ImportedTracksDialog from "./ImportedTracksDialog.svelte";
import type { Session } from "../session.svelte.ts";

export const TRACK_STATUS: Record<TrackStatus, { label: string; tone: Tone }> = {
  unrestored: { label: "Not restored", tone: "neutral" },
  pending: { label: "To review", tone: "accent" },
  reopened: { label: "Reopened", tone: "warning" },
  rejected: { label: "Rejected", tone: "danger" },
  approved: { label: "Approved", tone: "good" },
};

export const trackName = ({ title, number }: Track): string => title || `Track ${number}`;

export const trackActions = defineActions("Tracks", {
  add: { label: "Start a track at the cursor", keys: ["t"] },
  join: { label: "Join this track to the one before", keys: ["Shift+t"] },
  move: { label: "Move the nearest boundary to the cursor", keys: ["Shift+m"] },
  next: { label: "Go to the next track", keys: ["Shift+n"] },
  previous: { label: "Go to the previous track", keys: ["Shift+p"] },
  find: { label: "Find tracks from the silences…" },
  import: { label: "Import a cue sheet or labels…" },
});

export interface Tracks {
  readonly all: Track[];
  /** The one under the cursor. */
  readonly current: Track | undefined;
  /** Refuses a start that would leave this track, or the one before it, no length. */
  move(track: Track, start: number): Promise<void>;
  change(track: Track, changes: Partial<TrackStart>): Promise<void>;
  join(track: Track): Promise<void>;
}

const startsOf = (tracks: Track[]): TrackStart[] =>
  tracks.map(({ id, start, title, artist }) => ({ id, start, title, artist }));

/** Call while a component initialises. */
export function useTracks(session: Session): Tracks {
  const { recording, player, viewport } = session;
  const { id, frames, sampleRate } = recording;
  const query = new Query(["tracks", "restorations"], () => api.listTracks({ id }));
  const all = (): Track[] => query.value ?? [];
  const current = (): Track | undefined => all().findLast(({ start }) => start <= player.position);

  /** Each save builds on the last change, as when a title is typed and then Tab leaves it, or one was just undone. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    return session.changeTracks(async () => {
      query.value = await api.listTracks({ id });
      return work();
    });
  }

  async function save(starts: () => TrackStart[]): Promise<void> {
    await inTurn(async () => (query.value = await api.setTracks({ id, tracks: starts() })));
  }

  async function undoably(work: () => Promise<unknown>): Promise<void> {
    const before = startsOf(all());
    await work();
    const stillHeld = (start: TrackStart): TrackStart => ({
      ...start,
      id: all().find((track) => track.id === start.id)?.id,
    });
    toast(`The side now has ${counted(all().length, "track")}.`, {
      label: "Undo",
      run: () => save(() => before.map(stillHeld)),
    });
  }

  function checkStart({ number, end }: Track, start: number): void {
    const earliest = all()[number - 2].start;
    // Times are shown rounded, so a neighbour's start, typed as it is shown, may fall just short of it.
    const [from, shown, to] = [earliest, start, end].map((frame) => formatPosition(frame, sampleRate));
    if (start > earliest && start < end && shown !== from && shown !== to) return;
    const next = number < all().length ? `track ${number + 1} (${to})` : `the end (${to})`;
    throw new Error(
      `Track ${number} must start after track ${number - 1} (${from}) and before ${next}. It was not moved.`,
    );
  }

  const tracks: Tracks = {
    get all() {
      return all();
    },
    get current() {
      return current();
    },
    async move(track, start) {
      checkStart(track, start);
      await tracks.change(track, { start });
    },
    change: (track, changes) =>
      save(() => startsOf(all()).map((each) => (each.id === track.id ? { ...each, ...changes } : each))),
    join: (track) => undoably(() => save(() => startsOf(all()).filter((each) => each.id !== track.id))),
  };

  function goTo(track: Track | undefined): void {
    if (!track) return;
    player.seek(track.start);
    viewport.reveal({ start: track.start, end: track.start });
  }

  function moveNearest(): Promise<void> {
    const distance = (track: Track): number => Math.abs(track.start - player.position);
    const [nearest] = all()
      .slice(1)
      .sort((a, b) => distance(a) - distance(b));
    return tracks.move(nearest, player.position);
  }

  async function importFile(): Promise<void> {
    const path = await choosePath({
      kind: "file",
      title: "Import a cue sheet or Audacity labels",
      submit: "Import",
      filter: { name: "Cue sheets and labels", extensions: ["cue", "txt"] },
    });
    if (!path) return;
    const read = (encoding?: string): Promise<ImportedTracks> =>
      inTurn(async () => {
        const imported = await api.importTracks({ id, file: { path }, encoding });
        query.value = imported.tracks;
        return imported;
      });
    await undoably(async () => {
      const first = await read();
      if (first.warnings.length > 0) await openDialog(ImportedTracksDialog, { first, reread: read });
    });
  }

  useActions(trackActions, {
    add: {
      run() {
        const added = { start: player.position, title: "", artist: "" };
        return save(() => [
          ...startsOf(all()),
          ...(all().some(({ start }) => start === added.start) ? [] : [added]),
        ]);
      },
      enabled: () => player.position < frames && player.position > (current()?.start ?? Infinity),
    },
    join: { run: () => tracks.join(current() as Track), enabled: () => (current()?.number ?? 0) > 1 },
    move: { run: moveNearest, enabled: () => all().length > 1 },
    next: () => goTo(all().find(({ start }) => start > player.position)),
    previous: () => goTo(all().findLast(({ start }) => start < player.position)),
    find: () =>
      openDialog(FindTracksDialog, {
        onfind: (limits, cancel) =>
          undoably(() =>
            inTurn(async () => (query.value = await api.findTracks({ id, ...limits }, { cancel }))),
          ),
      }),
    import: importFile,
  });
  return tracks;
}
