/** The constants were chosen on the corpus's even pieces of music. The odd ones are reported, or with `tuning` the even. */
import { readdirSync } from "node:fs";
import { tuneV8 } from "../../main/workers/tune-v8.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { resample } from "../../shared/engine/dsp/resample.ts";
import { median } from "../../shared/engine/dsp/statistics.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { clippedAt, faultsInTile, faultsOf, withDropout, withJump } from "../support/faults.ts";
import { corpusCases, referencePath } from "../support/reference.ts";
import { generate, INT16, quantised, withClicks } from "../support/signals.ts";
import { tileTasks } from "../support/spots.ts";
import { clipOf } from "./support/clips.ts";
import { checkTarget, fixed, printTable, requireReference } from "./support/report.ts";
import { ratiosOf } from "./support/spot-sides.ts";

export const summary = "clipping, dropouts, repeats and skips: planted ones found, and false ones";

const RATE = 48_000;
const TURNS = [1.8, 4 / 3, 60 / 78.26];
const TRIALS = 3;
const samples = (seconds: number) => Math.round(seconds * RATE);
const peakOf = (x: Float64Array) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const clicked = (x: Float64Array, at: number) => withClicks(x, [at], { ms: 1.5, size: 0.4, hertz: 2500 });

/** The second pass is 0.02 % slow, and each pass has its own noise from the electronics, at -80 dBFS. */
function playedAgain(x: Float64Array, at: number, turn: number, random) {
  const jumped = withJump(x, at, -turn);
  jumped.set(resample(jumped.subarray(at), RATE, RATE * 1.0002).subarray(0, jumped.length - at), at);
  return clicked(jumped, at).map((value) => value + 1e-4 * random.normal());
}

const dropout = (from: number, to: number, gain: number | "held") => (x, at, _, random) => {
  const length = samples((from * (to / from) ** random.uniform()) / 1000);
  return { x: withDropout(x, at, length, gain), length };
};
const clipping = (share: number) => (x) => ({ x: clippedAt(x, share * peakOf(x)), anywhere: true });

/** Each is a cause, a name, the share that must be found, and how to plant it. */
const PLANTS = [
  ["clipping", "6 dB off the peak", 0.9, clipping(0.5)],
  ["dropout", "zeros, 2 to 25 ms", 0.9, dropout(2, 25, 0)],
  ["dropout", "zeros, 25 ms to 1 s", 0.7, dropout(25, 1000, 0)],
  ["dropout", "held, 2 to 100 ms", 0.9, dropout(2, 100, "held")],
  ["dropout", "30 dB dip, 5 to 300 ms", 0.7, dropout(5, 300, 0.03)],
  ["repeat", "exact, no click", 0.9, (x, at, turn) => ({ x: withJump(x, at, -turn) })],
  [
    "repeat",
    "with a click and drift",
    0.8,
    (x, at, turn, random) => ({ x: playedAgain(x, at, turn, random) }),
  ],
  ["skip", "no click", 0, (x, at, turn) => ({ x: withJump(x, at, turn) })],
  ["skip", "with a click", 0, (x, at, turn) => ({ x: clicked(withJump(x, at, turn), at) })],
];

async function restoredSide(channels: Float64Array[], sampleRate = RATE) {
  const original = channels.map((x) => quantised(x));
  const { channels: restored, alarms } = await restoreInMemory({
    sampleRate,
    sampleFormat: INT16,
    channels: original,
  });
  return { sampleRate, original, restored, alarms };
}

async function trialsOf([cause, name, least, plant], pieces: Float64Array[]) {
  const random = seededRandom(15);
  let [found, mended] = [0, 0];
  for (const piece of pieces) {
    for (let trial = 0; trial < TRIALS; trial++) {
      const at = samples(2 + 1.5 * random.uniform());
      const { x, length = 1, anywhere = false } = plant(piece, at, samples(TURNS[trial]), random);
      const place = anywhere ? { start: 0, end: x.length } : { start: at, end: at + length };
      const side = await restoredSide([x]);
      const replaced = side.restored[0]
        .subarray(at, at + length)
        .filter((value, t) => value !== side.original[0][at + t]);
      if (faultsOf(side).some((spot) => spot.cause === cause && overlaps(spot, place))) found++;
      else if (cause === "dropout" && replaced.length > length / 2) mended++;
    }
  }
  return { cause, name, least, found, mended, of: pieces.length * TRIALS - mended };
}

/** The worst clipping spot's audibility less the highest true noise-to-mask ratio, in dB. */
function clippingErrors(pieces: Float64Array[]) {
  return pieces.flatMap((piece) =>
    [0.7, 0.5, 0.3].flatMap((share) => {
      const x = quantised(clippedAt(piece, share * peakOf(piece)));
      const spot = faultsOf({ original: [x] }).find(({ cause }) => cause === "clipping");
      return spot ? [spot.audibility - 10 * Math.log10(Math.max(...ratiosOf(piece, x)))] : [];
    }),
  );
}

/** Music that is looped, or gated, before the groove's noise is added. */
function electronic(music: Float64Array, noise: Float64Array, turn: number) {
  const looped = generate(noise.length, (t) => music[RATE + (t % turn)] + noise[t]);
  const gated = generate(noise.length, (t) => (t % samples(0.5) < samples(0.375) ? music[t] : 0) + noise[t]);
  return [looped, gated];
}

async function faultlessSides(isChosen) {
  const read = (suite: string, field: string) =>
    Promise.all(
      corpusCases(suite)
        .filter(isChosen)
        .map((each) => clipOf(each[field])),
    );
  const folder = (name: string) =>
    Promise.all(
      readdirSync(referencePath("corpus", name)).map((file) => clipOf(referencePath("corpus", name, file))),
    );
  const [clean, grooves] = [await read("clean", "input"), await folder("lead-in")];
  // Those decoded from MP3 open with digital silence.
  const noises = grooves
    .map(({ channels }) => channels[0].subarray(samples(0.2)))
    .filter((x) => x.length > samples(5));
  const made = clean.flatMap(({ channels: [music] }, i) =>
    electronic(
      music,
      noises[i % noises.length].subarray(0, samples(5)).map((value) => 0.3 * value),
      samples(TURNS[i % 3]),
    ),
  );
  return {
    "clean music": clean,
    "groove references": await read("groove", "reference"),
    "worn records": [...(await read("groove", "input")), ...(await read("pops", "input"))],
    "real transfers": await folder("transfers"),
    "locked grooves": noises.map((x) => ({ channels: [generate(samples(6), (t) => x[t % samples(1.8)])] })),
    "loops and gates": made.map((x) => ({ channels: [x] })),
  };
}

export async function run([half]) {
  requireReference();
  tuneV8();
  const isChosen = (_, index: number) => index % 2 === (half === "tuning" ? 0 : 1);
  const cases = corpusCases("groove").filter(isChosen);
  const pieces = await Promise.all(cases.map(async ({ input }) => (await clipOf(input)).channels[0]));
  const results = [];
  for (const plant of PLANTS) results.push(await trialsOf(plant, pieces));
  printTable(
    results.map(({ cause, name, found, of, mended }) => ({
      fault: cause,
      planted: name,
      found,
      of,
      "besides, repaired": mended,
    })),
  );

  const [rows, tasks] = [[], []];
  for (const [audio, clips] of Object.entries(await faultlessSides(isChosen))) {
    const sides = [];
    for (const { channels, sampleRate } of clips) sides.push(await restoredSide(channels, sampleRate));
    const spots = sides.flatMap(faultsOf);
    const seconds = sides.reduce((sum, { original, sampleRate }) => sum + original[0].length / sampleRate, 0);
    rows.push({
      audio,
      seconds: fixed(seconds, 0),
      spots: spots.length,
      causes: spots.map(({ cause }) => cause).join(" "),
    });
    if (audio === "real transfers") tasks.push(...sides.flatMap(tileTasks));
  }
  printTable(rows);

  const errors = clippingErrors(pieces);
  console.log(
    `Clipping's audibility less the true ratio: median ${fixed(median(errors), 1)} dB, median size ${fixed(median(errors.map(Math.abs)), 1)} dB.`,
  );
  const started = process.cpuUsage();
  for (let round = 0; round < 5; round++) tasks.forEach(faultsInTile);
  const { user, system } = process.cpuUsage(started);
  const seconds = tasks.reduce(
    (sum, { tile, restored, sampleRate }) => sum + (restored.length * (tile.end - tile.start)) / sampleRate,
    0,
  );
  console.log(`${fixed((user + system) / 1000 / (5 * seconds))} ms of CPU for a second of one channel.\n`);

  for (const { cause, name, least, found, of } of results)
    if (least > 0)
      checkTarget(`${cause} (${name}) found`, (100 * found) / of, {
        atLeast: 100 * least,
        unit: "%",
        digits: 0,
      });
  checkTarget(
    "false spots",
    rows.reduce((sum, { spots }) => sum + spots, 0),
    { atMost: 2, digits: 0 },
  );
}
