/** The plan of a recording's finish. Playback and export both take it from here, so what is heard is what is written. */
import type { StoredFinish } from "../../../shared/contract/api/finish.ts";
import type { FinishPlan } from "../../../shared/contract/finish.ts";
import { type PlannedFinish, planFinish } from "../../../shared/engine/finish/plan.ts";
import { NEWEST_REVISIONS, type Revisions } from "../../../shared/engine/finish/revisions.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { Library } from "../library.ts";
import { planAsAdopted } from "./adopted.ts";
import { pinnedNoise } from "./kept-noise.ts";
import { perLibrary, Results, unlessAborted } from "./shared-work.ts";
import { learnerOf, type LibrarySide, sideOf } from "./side.ts";
import { getFinish } from "./stored.ts";

const MOST_PLANS_KEPT = 8;

const plans = perLibrary(() => new Results<PlannedFinish>(MOST_PLANS_KEPT));

function withRevisions(plan: FinishPlan, { name, finish }: LibrarySide): FinishPlan {
  function pinned(what: keyof Revisions): number {
    if (finish.revisions[what] <= NEWEST_REVISIONS[what]) return finish.revisions[what];
    throw new RunoutError(
      "unsupported",
      `${name}: its finish was set by a newer Runout. Upgrade Runout to use it.`,
    );
  }
  const steps = plan.steps.map((step) => ({ ...step, revision: pinned(step.name) }));
  return { ...plan, revision: pinned("output"), steps };
}

/** It is shared, so do not change it. */
export function planOf(library: Library, side: LibrarySide, signal?: AbortSignal): Promise<PlannedFinish> {
  const planning = plans(library).of(side.key, async () => {
    const learn = learnerOf(library, side);
    const withNoise = { ...side, keptNoise: () => pinnedNoise(library, side, side.finish) };
    const planned = await (planAsAdopted(library, withNoise, learn) ??
      planFinish(side.finish, withNoise, learn));
    return { ...planned, plan: withRevisions(planned.plan, side) };
  });
  return unlessAborted(planning, signal);
}

/** As the recording stands at the call. The plan has a piece for each of `trackIds`. */
export async function plannedFinish(
  library: Library,
  recordingId: number,
  signal?: AbortSignal,
): Promise<PlannedFinish & { finish: StoredFinish; trackIds: number[] }> {
  const [side, finish] = library.store.read(
    () => [sideOf(library, recordingId), getFinish(library, recordingId)] as const,
  );
  return { ...(await planOf(library, side, signal)), finish, trackIds: side.tracks.map(({ id }) => id) };
}
