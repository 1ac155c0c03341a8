/** `npm run bench -- storage` */
import { statSync } from "node:fs";
import { join } from "node:path";
import { restoreAndWait } from "../support/fixtures.ts";
import { referencePath } from "../support/reference.ts";
import { bytesInUse } from "../support/stored-layers.ts";
import { withApi } from "./support/large-library.ts";
import { inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, percent, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";

export const summary = "what a restoration, a second one and an edit add to a library";

const EDITS_OF_A_KIND = 20;
const TRANSFERS = ["godsill-strauss", "godsill-vega", "nuzman-brady", "nuzman-hatari", "oudre-classical"];

/** Tables and indices count, and so does the history. */
async function growthOf(library, work) {
  const before = bytesInUse(library);
  await work();
  return bytesInUse(library) - before;
}

async function sharesOfMaster(api, library, path) {
  const [{ id }] = (await api.addRecordings({ paths: [path] })).added;
  const restoring = async () =>
    (await growthOf(library, () => restoreAndWait(api, { ids: [id] }))) / statSync(path).size;
  return { id, first: await restoring(), identical: await restoring() };
}

async function bytesOfEdits(api, library, id) {
  const { restorationId, frames } = await api.getRecording({ id });
  const { items } = await api.listAlarms({
    id: restorationId,
    sort: "score",
    descending: true,
    limit: 2 * EDITS_OF_A_KIND,
  });
  const kinds = {
    add: (i) => ({
      action: "add",
      start: Math.floor((i * frames) / EDITS_OF_A_KIND) + 999,
      end: Math.floor((i * frames) / EDITS_OF_A_KIND) + 1099,
    }),
    disable: (i) => ({ action: "disable", ids: [items[i].id] }),
    move: (i) => ({ action: "move", ids: [items[EDITS_OF_A_KIND + i].id], by: 5 }),
  };
  const means = {};
  for (const [kind, editFor] of Object.entries(kinds)) {
    const bytes = await growthOf(library, async () => {
      for (let i = 0; i < EDITS_OF_A_KIND; i++) await api.editRecording({ id, edits: [editFor(i)] });
    });
    means[kind] = bytes / EDITS_OF_A_KIND;
  }
  return means;
}

export function run() {
  requireReference();
  return inScratchFolder(async (folder) => {
    const library = join(folder, "library");
    await withApi(library, async (api) => {
      const side = makeSide(folder, { minutes: 3, sampleRate: 96_000, bits: 24 });
      const groove = { master: `groove, ${side.label}`, ...(await sharesOfMaster(api, library, side.path)) };
      const rows = [groove];
      for (const name of TRANSFERS)
        rows.push({
          master: name,
          ...(await sharesOfMaster(api, library, referencePath(`corpus/transfers/${name}.wav`))),
        });
      printTable(
        rows.map(({ master, first, identical }) => ({
          master,
          "a restoration, %": percent(first),
          "an identical one, %": percent(identical, 2),
        })),
      );
      checkTarget("a restoration of the groove side", 100 * groove.first, {
        atMost: 15,
        unit: "% of its master",
      });
      checkTarget("an identical version", 100 * groove.identical, { atMost: 3, unit: "%" });
      const edits = await bytesOfEdits(api, library, groove.id);
      const each = Object.entries(edits).map(([kind, bytes]) => `${kind} ${fixed(bytes / 1000, 1)}`);
      checkTarget(`an edit (${each.join(", ")})`, Math.max(...Object.values(edits)) / 1000, {
        atMost: 8,
        unit: "kB",
        digits: 1,
      });
    });
  });
}
