/** Damage in the bass, drawn over the corpus's clean music, and the drums and notes that must not be taken for it. */
import { memorySource, restoreInMemory } from "../../shared/engine/in-memory.ts";
import { learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import {
  add,
  addBlow,
  addCrack,
  addLoop,
  drawnLeadIn,
  hiHat,
  kick,
  pluckedBass,
  sampled,
  TAILS,
} from "../support/long-damage.ts";
import { corpusCases, referencePath } from "../support/reference.ts";
import { differences, improvementDb, quantised } from "../support/signals.ts";
import { clipOf } from "./support/clips.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";

export const summary = "drawn cracks and lone thumps, and drums and bass in time with the disc";

const RATE = 48_000;
const SPEEDS = [78.26, 45, 33.33];
const ARMS = Object.values(TAILS);
const ON = { settings: { thumps: true } };
const LOOPS = [
  [kick(1)],
  [kick(2, { hertz: 45, decay: 0.25, click: 0.1 }), hiHat(3)],
  [kick(4, { hertz: 60, decay: 0.06 }), hiHat(5), hiHat(6), hiHat(7)].map((sound) => sampled(sound, RATE)),
  [sampled(kick(8), RATE)],
  [41, 55, 62, 55].map(pluckedBass),
];

function drawnOver(clip, draw) {
  const samples = clip.channels[0].slice();
  draw(samples);
  return { ...clip, channels: [quantised(samples)] };
}

async function errorDown(clean, damaged, request = {}) {
  const { channels } = await restoreInMemory(damaged, request);
  return improvementDb(clean.channels[0], damaged.channels[0], channels[0]);
}

const rowOf = (name: string, downs: number[]) => ({
  case: name,
  "mean error down, dB": fixed(mean(downs), 1),
  "least, dB": fixed(Math.min(...downs), 1),
  "down 8 dB": `${downs.filter((down) => down >= 8).length}/${downs.length}`,
});

async function setOf(tail) {
  const audio = memorySource({ sampleRate: RATE, channels: [drawnLeadIn(RATE, tail)] });
  return (await learnTemplateSet([{ name: "lead-in", audio, ranges: [{ from: 0, to: 10 }] }])).set;
}

/** The alarms that would take bass from a clip. */
async function takenFrom(clip, request): Promise<number> {
  const { alarms } = await restoreInMemory(clip, request);
  return alarms.filter(({ kind }) => kind === "crack" || kind === "thump").length;
}

export async function run() {
  requireReference();
  const cracked = corpusCases("crack").map(({ name }) => name);
  const others = corpusCases("clean").filter(({ name }) => !cracked.includes(name));
  const pieces = await Promise.all(others.map(({ reference }) => clipOf(reference)));
  const sets = await Promise.all(ARMS.map(setOf));
  const downs: Record<string, number[]> = {};
  const note = (name: string, down: number) => (downs[name] ??= []).push(down);
  let [inLoops, inNotes] = [0, 0];
  for (const [i, piece] of pieces.entries()) {
    for (const [k, rpm] of SPEEDS.entries()) {
      const crack = { rpm, tail: ARMS[(i + k) % ARMS.length], seed: 3 * i + k + 1 };
      note(
        `crack at ${rpm} rpm`,
        await errorDown(
          piece,
          drawnOver(piece, (x) => addCrack(x, RATE, crack)),
        ),
      );
    }
    const [tail, templates] = [ARMS[i % ARMS.length], sets[i % ARMS.length]];
    const short = { ...piece, channels: [piece.channels[0].slice(0, 4 * RATE)] };
    const thumped = drawnOver(short, (x) => addBlow(x, RATE, 1 + i / 5, { tail, size: 0.2, seed: i + 1 }));
    note("lone thump, no set", await errorDown(short, thumped));
    note("lone thump, its arm's set", await errorDown(short, thumped, { templates }));
    note("lone thump, thumps=on", await errorDown(short, thumped, ON));

    const sounds = LOOPS[i % LOOPS.length];
    const loop = drawnOver(piece, (x) => addLoop(x, RATE, SPEEDS[i % SPEEDS.length] * sounds.length, sounds));
    inLoops += await takenFrom(loop, { templates, ...ON });
    inNotes += await takenFrom(
      drawnOver(short, (x) => add(x, RATE, 2, 1, (s) => 0.3 * sounds[0](s))),
      { templates },
    );
  }
  printTable(Object.entries(downs).map(([name, values]) => rowOf(name, values)));

  const decibels = { unit: "dB", digits: 1 };
  for (const name of [...SPEEDS.map((rpm) => `crack at ${rpm} rpm`), "lone thump, its arm's set"])
    checkTarget(`${name}, error down`, mean(downs[name]), { atLeast: 8, ...decibels });
  checkTarget("cracks and thumps found in loops that keep time with the disc", inLoops, {
    atMost: 0,
    digits: 0,
  });
  checkTarget("lone kicks and bass notes taken for a set's tail", inNotes, { atMost: 0, digits: 0 });

  const [step, clean, bass] = await Promise.all(
    ["slow-step", "slow-step.reference", "bass-as-thumps"].map((name) =>
      clipOf(referencePath("faults", `${name}.wav`)),
    ),
  );
  checkTarget("slow-step.wav, error down", await errorDown(clean, step, ON), { atLeast: 15, ...decibels });
  const changed = differences((await restoreInMemory(bass, ON)).channels[0], bass.channels[0]).length;
  checkTarget("bass-as-thumps.wav, samples changed", changed, { atMost: 0, digits: 0 });
}
