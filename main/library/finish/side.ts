/** A recording as its finish needs it, at one moment: its restored audio, its tracks, and a way to learn from it. */
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Side } from "../../../shared/engine/finish/plan.ts";
import type { AnswerTo, Learn, Question } from "../../../shared/engine/finish/questions.ts";
import { openRendition, UNPATCHED } from "../../../shared/rendition/rendition.ts";
import { askWorker } from "../../workers/finish/render.ts";
import { withMaster } from "../audio.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { sampleFormatOf } from "../exports.ts";
import { currentRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { trackRows } from "../review/tracks.ts";
import { findingOf, isPastFirstRestoration, keepFinding, keyOf, type Shelf } from "./findings.ts";
import { perLibrary, unlessAborted } from "./shared-work.ts";
import { finishOf, type KeptFinish } from "./stored.ts";

export interface LibrarySide extends Side, Shelf {
  finish: KeptFinish;
  /** It holds no master open, so it may outlive a request. */
  restored: AudioSource;
  restorationId: number | null;
  /** What is learned from it is dropped at the next version. */
  isEarly: boolean;
  /** Names `restored`. */
  audioKey: string;
  /** Names all that the finished samples follow from. */
  key: string;
}

export function sideOf(library: Library, recordingId: number): LibrarySide {
  const { store } = library;
  return store.read(() => {
    const {
      fileName: name,
      sampleRate,
      channels,
      frames,
      restorationId,
    } = getRecording(library, recordingId);
    const info = { sampleRate, channels, frames, sampleFormat: sampleFormatOf(library, recordingId) };
    const [version, finish] = [currentRow(store, recordingId), finishOf(store, recordingId)];
    const tracks = trackRows(library, recordingId).map(({ id, start, end }) => ({ id, start, end }));
    // A rendition that was kept would remember layers that `compact` may since have replaced.
    const read: AudioSource["read"] = (...span) =>
      withMaster(library, recordingId, (master) =>
        openRendition(version ? new StoredRendition(store, version) : UNPATCHED, master).read(...span),
      );
    const isEarly = !isPastFirstRestoration(store, recordingId);
    const audioKey = [recordingId, restorationId, version?.headId].join();
    return {
      ...{ name, info, tracks, finish, recordingId, restorationId, audioKey },
      restored: { info, read },
      generation: finish.generation,
      isEarly,
      key: JSON.stringify([audioKey, isEarly, finish.id, tracks]),
    };
  });
}

const underWay = perLibrary(() => new Map<string, Promise<unknown>>());

async function find(library: Library, side: LibrarySide, question: Question): Promise<unknown> {
  const { store } = library;
  const answer = await askWorker(library.workers("requests"), side.restored, question);
  return store.write(() => {
    const { restorationId } = getRecording(library, side.recordingId);
    const isOvertaken = side.isEarly && restorationId !== side.restorationId;
    return isOvertaken ? answer : keepFinding(store, side, keyOf(question), answer);
  });
}

/** A signal ends the wait, and no more: the answer is still kept for the next who asks. */
export function learnerOf(library: Library, side: LibrarySide, signal?: AbortSignal): Learn {
  return async <Q extends Question>(question: Q) => {
    signal?.throwIfAborted();
    const known = findingOf(library.store, side, keyOf(question));
    if (known !== undefined) return known as AnswerTo<Q>;
    const all = underWay(library);
    const key = [
      side.recordingId,
      side.generation,
      side.isEarly && side.restorationId,
      keyOf(question),
    ].join();
    const finding = all.get(key) ?? find(library, side, question).finally(() => all.delete(key));
    all.set(key, finding);
    return (await unlessAborted(finding, signal)) as AnswerTo<Q>;
  };
}
