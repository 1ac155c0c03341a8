/** Keeps the finish that is heard in step with the library, for the editor and the review alike. */
import { untrack } from "svelte";
import { takeNames } from "../../../shared/contract/api/audio.ts";
import type { FinishLevels } from "../../../shared/contract/api/finish.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import type { Session } from "../session.svelte.ts";

const CALM_MS = 1000;

/** Work that would delay the sound of a change waits for this, and is dropped if another change comes first. */
export const calm = (): Promise<void> => new Promise((resume) => setTimeout(resume, CALM_MS));

export const hearingActions = defineActions("Playback", {
  finished: { label: "Hear the finish", keys: ["8"] },
  compareFinish: { label: "Switch between restored and finished", keys: ["Shift+c"] },
  hiss: { label: "Hear what the hiss step removes", keys: ["Shift+h"] },
  finalLevel: { label: "Hear the finish at its final level", keys: ["Shift+l"] },
});

export interface Findings {
  /** The outline is not yet of the finish that is shown. */
  readonly isLearning: boolean;
  /** Only while they are of the finish and the repairs as they stand. */
  readonly levels: FinishLevels | undefined;
  readonly error: string;
}

/** Call while a component initialises. While it is out of view, it leaves the cores to the editing of alarms. */
export function useFinishHearing(session: Session, isInView: () => boolean): Findings {
  const { finish, player } = session;
  const { id } = session.recording;
  const restorationId = $derived(session.restoration?.id);
  const outline = new Query(["tracks", "sources"], (signal) =>
    finish.isSet
      ? (void [finish.stored, restorationId], api.getFinishOutline({ id }, { signal }))
      : undefined,
  );
  const isOutlined = $derived(
    !outline.error && !finish.isChanging && finish.outline?.stamp === finish.stored.stamp,
  );

  // Tracks and kept noise alter the sound under an unchanged stamp.
  $effect(() => {
    const [before, now] = [untrack(() => finish.outline), outline.error ? undefined : outline.value];
    if (JSON.stringify(before) === JSON.stringify(now)) return;
    finish.outline = now;
    if (before?.stamp === now?.stamp) untrack(() => finish.renewTakes());
  });

  // A take that is still learning would hold the connections that the others need.
  $effect(() => player.keepReady(isOutlined && isInView() ? [...takeNames, "finished"] : [...takeNames]));

  const version = $derived(`${restorationId} ${session.restoration?.revision}`);
  const isWanted = $derived(isOutlined && finish.isActive && (finish.isFinal || isInView()));
  const subject = $derived(isWanted ? `${version} ${JSON.stringify(finish.outline)}` : undefined);
  const measured = new Query([], async (cancel) => {
    const of = subject;
    if (!of) return undefined;
    await calm();
    const levels = await api.getFinishLevels({ id }, { cancel });
    if (finish.isFinal) finish.renewTakes();
    return { of, levels };
  });

  const ifSet = (run: () => unknown) => ({ run, enabled: () => finish.isSet });
  useActions(hearingActions, {
    finished: ifSet(() => (player.take = "finished")),
    compareFinish: ifSet(() => (player.take = player.take === "finished" ? "restored" : "finished")),
    hiss: {
      run: () => (player.take = player.take === "hiss" ? "finished" : "hiss"),
      enabled: () => finish.active.settings.hiss !== undefined,
    },
    finalLevel: ifSet(() => (finish.isFinal = !finish.isFinal)),
  });

  return {
    get isLearning() {
      return !outline.error && (finish.isChanging || (finish.isSet && !isOutlined));
    },
    get levels() {
      return subject && measured.value?.of === subject ? measured.value.levels : undefined;
    },
    get error() {
      return outline.error || measured.error;
    },
  };
}
