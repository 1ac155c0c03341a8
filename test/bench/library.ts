/** `npm run bench -- library [search|growth|busy|memory]...` */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { recordingSortSchema } from "../../shared/contract/api/recordings.ts";
import { makeDemoTransfer } from "../../shared/engine/demo.ts";
import { RunoutError } from "../../shared/errors.ts";
import { chord } from "../support/signals.ts";
import { writeMaster } from "../support/write-master.ts";
import {
  fillLibrary,
  medianMilliseconds,
  millisecondsOf,
  waitsDuring,
  withApi,
} from "./support/large-library.ts";
import { inScratchFolder, timedRunout } from "./support/processes.ts";
import { checkTarget, fixed, printTable } from "./support/report.ts";

export const summary = "search, growth and responsiveness of a large library, and a long side's memory";

const MANY = 50_000;
const QUICK = { atMost: 100, unit: "ms", digits: 0 };
const treatment = { method: "kalman" };

const writeTiny = (path, seed) =>
  writeMaster(path, { sampleRate: 8000, channels: [chord(0.1, { sampleRate: 8000, seed })] });
const writeSide = (folder, minutes) =>
  writeMaster(join(folder, `${minutes}.wav`), makeDemoTransfer(), 2 * minutes);

async function withMany(folder, count, work) {
  const library = join(folder, `library-${count}`);
  await fillLibrary(library, await writeTiny(join(folder, `${count}.wav`), 0), count);
  return withApi(library, work);
}

function search(folder) {
  return withMany(folder, MANY, async (api) => {
    const queries = [
      ...["e", "dvorak night", "nowhere", "lp 1"].map((text) => ({ search: text })),
      { search: "e", sort: "title" },
      { sort: "title", offset: MANY - 100 },
      ...recordingSortSchema.options.map((sort) => ({ sort, descending: true })),
    ];
    const rows = [];
    for (const query of queries) {
      const ms = await medianMilliseconds(() => api.listRecordings(query));
      rows.push({ query: Object.entries(query).flat().join(" "), ms: Math.round(ms) });
    }
    printTable(rows);
    checkTarget(`slowest query of ${MANY} recordings`, Math.max(...rows.map(({ ms }) => ms)), QUICK);
  });
}

function costsAt(folder, count) {
  return withMany(folder, count, async (api) => {
    const files = join(folder, `files-${count}`);
    mkdirSync(files);
    for (let i = 0; i <= count / 100; i++) await writeTiny(join(files, `${i}.wav`), i + 1);
    await api.setQueuePaused({ paused: true });
    // The first file starts the threads.
    await api.addRecordings({ paths: [join(files, "0.wav")] });
    const adding = await millisecondsOf(() => api.addRecordings({ paths: [files] }));
    const listing = await medianMilliseconds(() => api.listRecordingIds({ sort: "title" }));
    const ids = await api.listRecordingIds();
    const { ms, usual } = await waitsDuring(api, () => api.restoreRecordings({ ids, treatment }));
    return { adding, listing, queueing: ms, usual };
  });
}

async function growth(folder) {
  const [few, many] = [await costsAt(folder, MANY / 10), await costsAt(folder, MANY)];
  for (const work of ["adding", "listing", "queueing"]) {
    const label = `${work} ten times as many (${fixed(few[work], 0)} ms, then ${fixed(many[work], 0)} ms)`;
    checkTarget(label, many[work] / few[work], { atMost: 15, unit: "times", digits: 1 });
  }
  checkTarget(`99th percentile of a request while ${MANY} are queued`, many.usual, QUICK);
}

async function busy(folder) {
  const paths = [await writeSide(folder, 5)];
  await withApi(join(folder, "library"), async (api) => {
    const [{ id }] = (await api.addRecordings({ paths })).added;
    await api.restoreRecordings({ ids: [id], treatment });
    const restoring = await waitsDuring(api, async () => {
      while ((await api.getQueue()).progress !== null) await setTimeout(100);
    });
    checkTarget("longest wait for a request while the queue runs", restoring.longest, QUICK);
  });
}

async function memory(folder) {
  const peaks = [];
  for (const minutes of [2, 20]) {
    const library = (...args) =>
      timedRunout(folder, "library", ...args, "--library", join(folder, `${minutes}`));
    library("add", await writeSide(folder, minutes));
    peaks.push(library("restore", "--all", "--method", "kalman", "--threads", "2").megabytes);
  }
  const label = `peak memory for 20 minutes against 2 (${peaks.map((peak) => fixed(peak, 0)).join(" MB, then ")} MB)`;
  checkTarget(label, peaks[1] / peaks[0], { atMost: 1.3, unit: "times" });
}

const PARTS = { search, growth, busy, memory };

export async function run(names) {
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, name))
      throw new RunoutError(
        "usage",
        `There is no part "${name}". Choose from ${Object.keys(PARTS).join(", ")}.`,
      );
    await inScratchFolder(PARTS[name]);
  }
}
