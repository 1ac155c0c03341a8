/** Work that the release did on copies of its library, and that every later one must do with the same outcome. */
import type { ApiClient } from "../../shared/contract/api/client.ts";
import type { Restoration } from "../../shared/contract/api/restorations.ts";
import { alarmsOf, stateOf } from "./observe.ts";

type Note = (step: string) => Promise<unknown>;

/** Makes each version of each recording current in turn, and notes the state after each of `work`'s steps. */
async function onEveryVersion(
  api: ApiClient,
  { samples }: { samples: boolean },
  work: (id: number, version: Restoration, note: Note) => Promise<void>,
) {
  const steps: object[] = [];
  for (const id of (await api.listRecordingIds()).toSorted()) {
    const note = async (step: string) => steps.push({ step, ...(await stateOf(api, id, { samples })) });
    for (const version of await api.listRestorations({ id })) {
      await api.makeCurrent({ id: version.id });
      await note("make current");
      await work(id, version, note);
    }
  }
  return steps;
}

async function downAndUp(api: ApiClient, id: number, version: Restoration, note: Note) {
  let now = version;
  for (const direction of ["undo", "redo"] as const) {
    while (now[direction] !== null) {
      const step = await api[`${direction}Edit`]({ id });
      now = step.restoration ?? now;
      // The release could not undo a change of tracks.
      if (!step.tracks) await note(direction);
    }
  }
}

export function undoAndRedo(api: ApiClient, { samples } = { samples: true }) {
  return onEveryVersion(api, { samples }, (...args) => downAndUp(api, ...args));
}

export function newEdits(api: ApiClient) {
  return onEveryVersion(api, { samples: true }, async (id, version, note) => {
    const active = (await alarmsOf(api, version.id)).filter(({ state }) => state === "active");
    const [first, second, third, fourth] = [0.1, 0.3, 0.65, 0.85].map(
      (share) => active[Math.floor(share * active.length)],
    );
    const edits: Parameters<ApiClient["editRecording"]>[0]["edits"] = [
      // So near to an alarm that its repair is made again.
      { action: "add", start: first.end + 12, end: first.end + 40 },
      { action: "disable", ids: [second.id] },
      { action: "move", ids: [third.id], by: 3 },
      { action: "protect", start: fourth.start - 1500, end: fourth.end + 1500 },
    ];
    for (const edit of edits) {
      await api.editRecording({ id, edits: [edit] });
      await note(edit.action);
    }
    for (const direction of ["undo", "undo", "redo"] as const) {
      await api[`${direction}Edit`]({ id });
      await note(direction);
    }
  });
}

/** The last boundary goes into the middle of a repair, whose samples the two fingerprints then share out. */
async function moveBoundary(api: ApiClient, id: number, version: Restoration, note: Note) {
  const tracks = (await api.listTracks({ id })).map(({ id, start, title }) => ({ id, start, title }));
  const last = tracks[tracks.length - 1];
  const active = (await alarmsOf(api, version.id)).filter(({ state }) => state === "active");
  const { start, end } = active[active.length - 1];
  await api.setTracks({ id, tracks: tracks.with(-1, { ...last, start: (start + end) >> 1 }) });
  await note("move a boundary");
  await api.setTracks({ id, tracks });
  await note("move it back");
}

export function workWithoutMasters(api: ApiClient) {
  return onEveryVersion(api, { samples: false }, async (...args) => {
    await downAndUp(api, ...args);
    await moveBoundary(api, ...args);
  });
}
