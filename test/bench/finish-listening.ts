/** `npm run bench -- finish-listening [SECONDS]`, against the real server in a process of its own. */
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { DEMO_FINISH, makeDemo78 } from "../../shared/engine/demo-78.ts";
import { startServer } from "../e2e/support/server.ts";
import { writeClip } from "../support/audio-files.ts";
import { INT24 } from "../support/signals.ts";
import { inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, printTable } from "./support/report.ts";

export const summary = "how soon the server has the audio of a changed finish, on a 96 kHz stereo side";

const RATE = 96_000;
const FRAMES = 32_768;
const ROUNDS = 3;
const CHANGES = [
  { curve: "riaa" },
  { speed: "+2%" },
  { hiss: 14 },
  { channels: "lateral" },
  { channels: "off" },
  { rumble: 45 },
  { hum: 50 },
];

async function millisecondsOf(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function restoredSide(api, folder, musicSeconds) {
  const { channels } = await makeDemo78({ sampleRate: RATE, musicSeconds });
  const path = await writeClip(join(folder, "side.wav"), channels, { sampleRate: RATE, sampleFormat: INT24 });
  const [{ id }] = (await api.addRecordings({ paths: [path] })).added;
  await api.restoreRecordings({ ids: [id] });
  while ((await api.getQueue()).progress !== null) await setTimeout(200);
  return id;
}

export function run([musicSeconds = 60]) {
  return inScratchFolder(async (folder) => {
    const server = await startServer(folder, join(folder, "library"));
    try {
      const { api } = server;
      const id = await restoredSide(api, folder, Number(musicSeconds));
      const survey = await millisecondsOf(() => api.getFinishAdvice({ id }));
      let [settings, start] = [DEMO_FINISH, 3 * RATE];
      const playOn = () => api.getFinishedSamples({ id, start: (start += FRAMES), frames: FRAMES });
      const times = { change: [], "playing on": [] };
      for (let round = 0; round < ROUNDS; round++, settings = DEMO_FINISH)
        for (const change of CHANGES) {
          settings = { ...settings, ...change };
          times.change.push(await millisecondsOf(() => api.setFinish({ id, settings }).then(playOn)));
          times["playing on"].push(await millisecondsOf(playOn));
        }
      const levels = await millisecondsOf(() => api.getFinishLevels({ id }));
      printTable(
        Object.entries(times).map(([what, ms]) => ({
          what,
          "median, ms": fixed(median(ms), 0),
          "longest, ms": fixed(Math.max(...ms), 0),
        })),
      );
      console.log(
        `The survey took ${fixed(survey / 1000, 1)} s, and the levels ${fixed(levels / 1000, 1)} s.`,
      );
      checkTarget("a change and its first audio, longest", Math.max(...times.change), {
        atMost: 200,
        unit: "ms",
        digits: 0,
      });
    } finally {
      await server.stop();
    }
  });
}
