/** `npm run bench -- large-edits [MINUTES]`, against the real server in a process of its own. */
import { join } from "node:path";
import { unpackAlarms } from "../../shared/contract/api/packed-alarms.ts";
import { startServer } from "../e2e/support/server.ts";
import { waitsDuring } from "./support/large-library.ts";
import { makeLongLibrary } from "./support/long-library.ts";
import { inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, printTable } from "./support/report.ts";

export const summary = "how long other requests wait during the largest edits of a side with 100,000 alarms";

const ID = 1;

/** The answer is not parsed, since that would hold up this process's own clock. */
async function post(server, path, body) {
  const url = new URL(server.url);
  const response = await fetch(new URL(`/api/recordings/${ID}/${path}${url.search}`, url), {
    method: "POST",
    body,
  });
  if (!response.ok) throw new Error(await response.text());
  await response.body.pipeTo(new WritableStream());
}

async function editsOf({ api }) {
  const { frames, sampleRate, restorationId } = await api.getRecording({ id: ID });
  const ids = [...unpackAlarms(await api.getPackedAlarms({ id: restorationId })).id];
  const passages = Array.from({ length: 5000 }, (_, i) => Math.floor((i * frames) / 5000));
  return {
    "5,000 protections": passages.map((start) => ({
      action: "protect",
      start,
      end: start + sampleRate / 20,
    })),
    "10,000 single moves": ids.slice(0, 10_000).map((id) => ({ action: "move", ids: [id], by: 1 })),
    "a rescan of a minute": [
      { action: "rescan", start: 0, end: 60 * sampleRate, treatment: { method: "warped" } },
    ],
    "protecting the side": [{ action: "protect", start: 0, end: frames }],
    [`disabling all ${ids.length}`]: [{ action: "disable", ids }],
    "deleting all by a filter": { action: "delete", filter: { state: "active" } },
  };
}

export function run([minutes = 30]) {
  return inScratchFolder(async (folder) => {
    await makeLongLibrary(folder, Number(minutes));
    const server = await startServer(folder, join(folder, "library"));
    try {
      const rows = [];
      for (const [edit, edits] of Object.entries(await editsOf(server))) {
        const [path, order] = Array.isArray(edits) ? ["edits", { edits }] : ["edits/matching", edits];
        const body = JSON.stringify(order);
        const making = await waitsDuring(server.api, () => post(server, path, body));
        const undoing = await waitsDuring(server.api, async () => {
          for (const step of ["undo", "redo", "undo"]) await post(server, step);
        });
        const [during, inUndo] = [making, undoing].map(({ longest }) => Math.round(longest));
        rows.push({
          edit,
          seconds: fixed(making.ms / 1000, 1),
          "longest wait, ms": during,
          "in undo and redo": inUndo,
        });
      }
      printTable(rows);
      const longest = Math.max(...rows.flatMap((row) => Object.values(row).slice(2)));
      checkTarget("longest wait for a request", longest, { atMost: 200, unit: "ms", digits: 0 });
    } finally {
      await server.stop();
    }
  });
}
