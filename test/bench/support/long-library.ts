/** A library with one long, restored side, made in seconds: the side repeats, so one round's restoration serves all. */
import { join } from "node:path";
import { addRecordings } from "../../../main/library/intake/add-recordings.ts";
import { withMaster } from "../../../main/library/audio.ts";
import { Library } from "../../../main/library/library.ts";
import { chooseTreatment, exactly } from "../../../main/library/catalogue/presets.ts";
import { studyMaster } from "../../../main/library/restorations/recipes.ts";
import { publishRestoration } from "../../../main/library/restorations/restorations.ts";
import { restoreSegments } from "../../../shared/engine/pipeline.ts";
import { shifted } from "../../../shared/engine/basics/spans.ts";
import { clickyClip } from "../../e2e/support/editor.ts";
import { writeMaster } from "../../support/write-master.ts";
import { beginRestoration } from "../../../main/library/restorations/first-step.ts";

const RATE = 96_000;
const ROUND = { start: 0, end: 5 * RATE };

async function restoreRound(library, id, roundPath) {
  const workers = library.workers("queue");
  const treatment = exactly(library, chooseTreatment(library, null));
  const studied = await studyMaster(library, roundPath, treatment, { workers });
  const segments = await withMaster(library, id, (master) =>
    Array.fromAsync(restoreSegments(master, studied.recipe, workers, { range: ROUND })),
  );
  const [alarms, patches] = ["alarms", "patches"].map((part) => segments.flatMap((segment) => segment[part]));
  return { studied, alarms, patches };
}

/** The side is recording 1, restored with the default method. It has 28 clicks a second in each channel. */
export async function makeLongLibrary(folder, minutes) {
  const rounds = Math.ceil((60 * minutes * RATE) / ROUND.end);
  const clip = clickyClip({ sampleRate: RATE, seconds: ROUND.end / RATE, channels: 2, spacing: 3428 });
  const path = await writeMaster(join(folder, "side.wav"), clip, rounds);
  const library = await Library.open(join(folder, "library"), { person: "bench", create: true });
  try {
    const [{ id }] = (await addRecordings(library, [path], {})).added;
    const roundPath = await writeMaster(join(folder, "round.wav"), clip);
    const { studied, alarms, patches } = await restoreRound(library, id, roundPath);
    // Its scan would take longer than all the rest.
    library.store.run("DELETE FROM jobs");
    await withMaster(library, id, async (master) => {
      const original = await master.read(0, ROUND.end);
      async function* segments() {
        for (let by = 0; by < rounds * ROUND.end; by += ROUND.end) {
          const moved = patches.map((patch) => ({ ...patch, start: patch.start + by }));
          yield {
            span: shifted(ROUND, by),
            original,
            alarms: alarms.map((alarm) => shifted(alarm, by)),
            patches: moved,
          };
        }
      }
      const begun = beginRestoration(library, id, { recipes: [studied], detected: true });
      await begun.fill(segments(), master.info);
      library.store.write(() => publishRestoration(library, begun.id));
    });
  } finally {
    await library.close();
  }
}
