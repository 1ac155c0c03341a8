/** What the vector model's gain depends on. The clicks are always the `stereo` suite's pairs, as in section V. */
import { inChannel, joinSpans } from "../../../shared/engine/basics/spans.ts";
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { differingSpans } from "../../../shared/evaluation/detection.ts";
import { corpusCases } from "../../support/reference.ts";
import { personAlarm, quantised } from "../../support/signals.ts";
import { clipOf } from "../support/clips.ts";
import { checkTarget, fixed, printTable, requireReference } from "../support/report.ts";
import { cappedGrade } from "../support/scoring.ts";
import { type Condition, gainOf, meanGrades, scoreConditions } from "./ablation.ts";
import { excerptOf, SPACING } from "./repository.ts";

const PIECES = 8;
/** A click may cross zero for this many samples. */
const LONGEST_ZERO = 8;
const PROTOCOL = "The protocol, repaired at order 10";
const RUNS = {
  kalman: { method: "kalman" },
  "C*": { method: "stereo", settings: { vector: false } },
  "D*": { method: "stereo" },
  "true places, scalar": { method: "stereo", settings: { vector: false }, isTold: true },
  "true places, vector": { method: "stereo", isTold: true },
};

const added = (a, b, gain = 1) => a.map((value, t) => value + gain * b[t]);

/** Where both walls are struck, one of them, in turn, is spared. */
function onOneWall(walls) {
  const spared = walls.map((samples) => samples.slice());
  for (let start = SPACING / 2, turn = 0; start < walls[0].length; start += SPACING) {
    const isStruck = (samples) => samples.subarray(start, start + SPACING).some((value) => value !== 0);
    if (walls.every(isStruck)) spared[turn++ % 2].fill(0, start, start + SPACING);
  }
  return spared;
}

/** This is what a worker thread does. */
export async function scorePiece({ music, clicks, repairOrder }) {
  const reference = music.map((samples) => quantised(samples));
  const channels = reference.map((samples, channel) => added(samples, clicks[channel]));
  const clip = { sampleRate: 48_000, sampleFormat: { kind: "int", bits: 16, validBits: 16 }, channels };
  const struck = differingSpans(reference, channels);
  const truth = [0, 1].flatMap((channel) =>
    joinSpans(inChannel(struck, channel), LONGEST_ZERO).map(({ start, end }) =>
      personAlarm(channel, start, end),
    ),
  );
  const grades = {};
  for (const [label, { method, settings, isTold }] of Object.entries(RUNS)) {
    const request = { method, settings: { ...settings, repairOrder }, alarms: isTold ? truth : undefined };
    grades[label] = cappedGrade(reference, (await restoreInMemory(clip, request)).channels);
  }
  return grades;
}

export async function reproduce() {
  requireReference();
  const own = [];
  for (const { input, reference } of corpusCases("stereo")) {
    const { channels: music } = await clipOf(reference);
    const clicks = (await clipOf(input)).channels.map((samples, side) => added(samples, music[side], -1));
    own.push({ music, clicks });
  }
  const mono = [];
  for (const { reference } of corpusCases("clean").slice(-PIECES))
    mono.push(excerptOf((await clipOf(reference)).channels[0]));
  // One piece in the middle, and the next, 20 dB down, as the difference between the channels.
  const alike = mono.map((middle, i) => ({
    music: [0.1, -0.1].map((gain) => added(middle, mono[(i + 1) % PIECES], gain)),
    clicks: onOneWall(own[i % own.length].clicks.map(excerptOf)),
  }));
  const at = (repairOrder, pieces) => pieces.map((piece) => ({ ...piece, repairOrder }));
  const conditions: Condition[] = [
    [PROTOCOL, at(10, own)],
    ["The protocol, repaired at order 256", at(256, own)],
    ["Alike channels, clicks on one wall, order 10", at(10, alike)],
    ["Alike channels, clicks on one wall, order 256", at(256, alike)],
  ];
  const scores = await scoreConditions(import.meta.url, conditions);
  printTable(
    Object.entries(scores).map(([condition, pieces]) => ({
      condition,
      ...meanGrades(pieces, Object.keys(RUNS)),
      "D* less C*": gainOf(pieces, "D*", "C*").text,
      "D* less kalman": gainOf(pieces, "D*", "kalman").text,
    })),
  );
  const { gain } = gainOf(scores[PROTOCOL], "D*", "C*");
  checkTarget("the vector model's gain by the paper's protocol", gain, { atLeast: 0.1 });
  return [
    { paper: "Stereo Kalman", measure: "D* less C*, by its protocol", published: "0.10", ours: fixed(gain) },
  ];
}
