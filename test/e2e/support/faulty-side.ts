/** For tests of the review: a tune with its ordinary clicks repaired, in which faults are then planted. */
import { join } from "node:path";
import { DEMO_GROOVE_SECONDS, makeDemoTransfer } from "../../../shared/engine/demo.ts";
import { add, hiHat, pluckedBass } from "../../support/long-damage.ts";
import { writeMaster } from "../../support/write-master.ts";
import { eventually } from "./app.ts";

export const RATE = 16_000;
const POP = [0.6, -0.5, 0.4, -0.3, 0.15];
const FILL = { before: 0.008, after: 0.032 };

const frameAt = (seconds) => Math.round(seconds * RATE);

/**
 * At each of `pops`, in seconds, a loud pop has lost its alarm. At each of `fills`, which must be multiples of 0.4 s,
 * 40 ms are interpolated across a beat. `faultAt` gives the largest error against the music there.
 */
export async function addFaultySide({ api, folder }, { name = "side A", seconds, pops = [], fills = [] }) {
  const [tune] = makeDemoTransfer({ sampleRate: RATE, musicSeconds: seconds }).clean;
  const music = tune.slice(frameAt(DEMO_GROOVE_SECONDS), frameAt(DEMO_GROOVE_SECONDS + seconds));
  const [hat, bass] = [hiHat(2), pluckedBass(110)];
  for (const at of fills) add(music, RATE, at, 0.7, (s) => (0.5 * hat(s) + 0.2 * bass(s)) * (1 - s / 0.7));
  const master = music.slice();
  const isClear = (at) => [...pops, ...fills].every((fault) => Math.abs(at - fault) > 0.15);
  for (let at = 0.25; at < seconds; at += 0.4) if (isClear(at)) master[frameAt(at)] += 0.1;
  for (const at of pops) POP.forEach((value, i) => (master[frameAt(at) + i] += value));
  const paths = [await writeMaster(join(folder, `${name}.wav`), { sampleRate: RATE, channels: [master] })];
  const [{ id }] = (await api.addRecordings({ paths })).added;
  await api.restoreRecordings({ ids: [id], treatment: { method: "kalman" } });
  const version = async () => (await api.getRecording({ id })).restorationId;
  await eventually(version).not.toBeNull();

  const around = (at, reach) => ({ start: frameAt(at - reach), end: frameAt(at + reach) });
  const alarmsAt = async (at) =>
    (await api.listAlarms({ id: await version(), ...around(at, 0.1), limit: 1000 })).items;
  const ids = (await Promise.all([...pops, ...fills].map(alarmsAt))).flat().map((alarm) => alarm.id);
  const edits = [
    ...(ids.length > 0 ? [{ action: "delete", ids }] : []),
    ...fills.map((at) => ({
      action: "add",
      kind: "click",
      channels: [0],
      start: frameAt(at - FILL.before),
      end: frameAt(at + FILL.after),
    })),
  ];
  if (edits.length > 0) await api.editRecording({ id, edits });

  async function faultAt(at) {
    const { start, end } = around(at, 0.05);
    const heard = new Float32Array(
      await api.getSamples({ id, take: "restored", start, frames: end - start }),
    );
    return Math.max(...heard.map((sample, i) => Math.abs(sample - music[start + i])));
  }
  return { id, faultAt, alarmsAt };
}

/** An init script. `window.passages` lists what the audio thread was told to play, with the take. */
export function logPassages() {
  const { postMessage } = MessagePort.prototype;
  let take;
  window.passages = [];
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (message?.kind === "select") [take] = message.take.split(" ");
    if (message?.kind === "play") window.passages.push({ take, ...message.passage });
    return postMessage.call(this, message, ...rest);
  };
}

export const spotRows = (page) =>
  page.getByRole("complementary", { name: "Spots" }).locator("button[aria-current]");

/** The rows of the list, each with its time in seconds. */
export function readSpots(page) {
  return spotRows(page).evaluateAll((rows) =>
    rows.map(({ innerText: text, ariaCurrent }) => {
      const [minutes, seconds] = text.trim().split(/\s/)[0].split(":");
      return { text, at: 60 * minutes + Number(seconds), isCurrent: ariaCurrent === "true" };
    }),
  );
}

export const isNear = (row, seconds) => Math.abs(row.at - seconds) < 0.6;
