/** The open recording's tracks, and the ways to change them. */
import type { ImportedTracks, Track, TrackStart, TrackStatus } from "../../../shared/contract/api/review.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import { choosePath } from "../../host/choose-paths.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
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
  const query = new Query(["tracks", "restorations", "finishes"], () => api.listTracks({ id }));
  const all = (): Track[] => query.value ?? [];
  const trackAt = (frame: number): Track | undefined => all().findLast(({ start }) => start <= frame);
  const current = (): Track | undefined => trackAt(player.position);

  /** Each save builds on the last change, as when a title is typed and then Tab leaves it, or one was just undone. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    return session.takeStep(async () => {
      query.value = await api.listTracks({ id });
      return work();
    });
  }

  async function save(starts: () => TrackStart[]): Promise<void> {
    await inTurn(async () => (query.value = await api.setTracks({ id, tracks: starts() })));
  }

  function reportCount(): void {
    toast(`The side now has ${counted(all().length, "track")}.`);
  }

  /** The track is looked for in turn, as a key pressed a moment ago may be about to add or remove one. */
  function join(find: () => Track | undefined): Promise<void> {
    return save(() => {
      const joined = find();
      return startsOf(all().filter((track) => track.number === 1 || track.id !== joined?.id));
    }).then(reportCount);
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
    join: (track) => join(() => track),
  };

  function goTo(track: Track | undefined): void {
    if (!track) return;
    player.seek(track.start);
    viewport.reveal({ start: track.start, end: track.start });
  }

  function moveNearest(): Promise<void> {
    const start = player.position;
    const distance = (track: Track): number => Math.abs(track.start - start);
    return save(() => {
      const [nearest] = all()
        .slice(1)
        .sort((a, b) => distance(a) - distance(b));
      if (nearest) checkStart(nearest, start);
      return startsOf(all().map((track) => (track === nearest ? { ...track, start } : track)));
    });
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
    const first = await read();
    if (first.warnings.length > 0) await openDialog(ImportedTracksDialog, { first, reread: read });
    reportCount();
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
    join: {
      run() {
        const cursor = player.position;
        return join(() => trackAt(cursor));
      },
      enabled: () => (current()?.number ?? 0) > 1 || session.turnsWaiting > 0,
    },
    move: { run: moveNearest, enabled: () => all().length > 1 },
    next: () => goTo(all().find(({ start }) => start > player.position)),
    previous: () => goTo(all().findLast(({ start }) => start < player.position)),
    find: () =>
      openDialog(FindTracksDialog, {
        onfind: (limits, cancel) =>
          inTurn(async () => (query.value = await api.findTracks({ id, ...limits }, { cancel }))).then(
            reportCount,
          ),
      }),
    import: importFile,
  });
  return tracks;
}
