/** `npm run bench -- spots-library [time|remedies]`. Times are of the CPU, over all threads. */
import { join } from "node:path";
import { chanceFrom } from "../../scripts/learn/auto/chance.ts";
import { addRecordings } from "../../main/library/intake/add-recordings.ts";
import { withAudio } from "../../main/library/audio.ts";
import { editRecording } from "../../main/library/edits/edits.ts";
import { Library } from "../../main/library/library.ts";
import { queueRestorations } from "../../main/library/queue/jobs.ts";
import { Queue } from "../../main/library/queue/queue.ts";
import { PassingExamination } from "../../main/library/spots/as-made.ts";
import { repairSpot } from "../../main/library/spots/remedies.ts";
import { listSpots } from "../../main/library/spots/spots.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";
import { add, addBlow, drawnHead } from "../support/long-damage.ts";
import { corpusCases } from "../support/reference.ts";
import { writeMaster } from "../support/write-master.ts";
import { clipOf } from "./support/clips.ts";
import { inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { makeSide } from "./support/sides.ts";
import { joined, ratiosOf } from "./support/spot-sides.ts";

export const summary =
  "what spots add to a restoration in the library, and how well one key repairs what remains";

async function cpuSecondsOf(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function added(library, path) {
  const [{ id }] = (await addRecordings(library, [path], {})).added;
  library.store.run("DELETE FROM jobs");
  return id;
}

/** The job is run without its examination, and with it, in turn. The least time of each is taken. */
async function measureTime(library, folder) {
  const { path, label } = makeSide(folder, { minutes: 1, sampleRate: 96_000, bits: 24 });
  const id = await added(library, path);
  async function restore() {
    await queueRestorations(library, [id], {});
    return cpuSecondsOf(() => new Queue(library).runNext());
  }
  const { of } = PassingExamination.prototype;
  const [bare, full] = [[], []];
  for (let round = 0; round < 3; round++) {
    full.push(await restore());
    // An equal version has the same tiles, so none is left to examine afterwards.
    PassingExamination.prototype.of = (segments) => segments;
    bare.push(await restore().finally(() => (PassingExamination.prototype.of = of)));
  }
  const [without, job] = [Math.min(...bare), Math.min(...full)];
  const stored = await cpuSecondsOf(() => listSpots(library, id));
  const bytes = library.store.value("SELECT avg(length(findings)) FROM spotTiles");
  printTable([
    {
      ...{ side: label, "job, s": fixed(job, 1), "without spots, s": fixed(without, 1) },
      ...{ "stored list, ms": fixed(1000 * stored, 0), "bytes a tile": fixed(bytes, 0) },
    },
  ]);
  checkTarget("spots add to a restoration", 100 * (job / without - 1), { atMost: 20, unit: "%", digits: 0 });
}

const RATE = 48_000;
const OF_EACH = 6;
const MOST_PRESSES = 3;

/** Each adds one loud fault at a second. */
const FAULTS = {
  click: (x, at, seed) => add(x, RATE, at, 0.003, scaled(0.4, drawnHead(seed, 0.0003))),
  pop: (x, at, seed) => add(x, RATE, at, 0.02, scaled(0.6, drawnHead(seed, 0.003))),
  thump: (x, at, seed) => addBlow(x, RATE, at, { seed, size: 0.25, headSize: 0.05 }),
  crackle(x, at, seed) {
    const chance = chanceFrom(seed);
    for (let i = 0; i < 30; i++)
      add(x, RATE, at + chance.between(0, 0.2), 0.001, scaled(0.08, drawnHead(seed + i, 0.0001)));
  },
  dropout: (x, at, seed) =>
    x.fill(0, Math.round(at * RATE), Math.round((at + 0.01 * (1 + (seed % 4))) * RATE)),
};
const scaled = (size, wave) => (seconds) => size * wave(seconds);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Faults lie a second and a half apart in clean music. Each is repaired while a spot is left there. */
async function measureRemedies(library, folder) {
  const clips = await Promise.all(corpusCases("clean").map(({ reference }) => clipOf(reference)));
  const [clean] = joined(
    clips.map(({ channels }) => channels),
    1,
  );
  const kinds = Object.keys(FAULTS);
  const faults = Array.from({ length: OF_EACH * kinds.length }, (_, i) => ({
    kind: kinds[i % kinds.length],
    at: 1 + 1.5 * i,
  }));
  const damaged = clean.slice(0, (faults.at(-1).at + 2) * RATE);
  faults.forEach(({ kind, at }, i) => FAULTS[kind](damaged, at, i + 1));
  const id = await added(
    library,
    await writeMaster(join(folder, "faults.wav"), { sampleRate: RATE, channels: [damaged] }),
  );
  await editRecording(library, id, [{ action: "add", start: 10, end: 12 }]);

  const outcomes = [];
  for (const { kind, at } of faults) {
    const near = { start: (at - 0.25) * RATE, end: (at + 0.5) * RATE };
    const worstRatio = (samples) =>
      10 * Math.log10(Math.max(...ratiosOf(clean.subarray(near.start, near.end), samples)));
    const steps = [];
    while (steps.length < MOST_PRESSES && steps.at(-1)?.mark !== "refused") {
      const { items } = await listSpots(library, id);
      const spot = items.find((each) => each.remedy === "repair" && overlaps(each.focus, near));
      if (!spot) break;
      const result = await repairSpot(library, id, spot.id).catch(refused);
      steps.push({ cause: spot.cause, mark: result ? (result.changed[0].kind ?? "click") : "refused" });
    }
    const [restored] = await withAudio(library, { recordingId: id, signal: "restored" }, (audio) =>
      audio.read(near.start, near.end - near.start),
    );
    const [before, after] = [damaged.subarray(near.start, near.end), restored].map(worstRatio);
    outcomes.push({ kind, steps, before, after });
  }
  printTable(
    outcomes
      .toSorted((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind))
      .map(({ kind, steps, before, after }) => ({
        ...{ fault: kind, "worst true ratio, dB": fixed(before, 0), afterwards: fixed(after, 0) },
        "spots and marks": steps.map(({ cause, mark }) => `${cause}: ${mark}`).join(", ") || "no spot",
      })),
  );
  const falls = outcomes.filter(({ steps }) => steps.length > 0).map(({ before, after }) => before - after);
  console.log(
    `${falls.length} of ${outcomes.length} were spots. Their ratio fell by a median of ${fixed(median(falls), 0)} dB.`,
  );
}

function refused(error) {
  if (error.kind !== "conflict") throw error;
}

export function run([part]) {
  requireReference();
  return inScratchFolder(async (folder) => {
    const library = await Library.open(join(folder, "library"), { person: "bench", create: true });
    try {
      if (part !== "remedies") await measureTime(library, folder);
      if (part !== "time") await measureRemedies(library, folder);
    } finally {
      await library.close();
    }
  });
}
