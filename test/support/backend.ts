/** The real back end in this process, behind the typed client, in a scratch folder. */
import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { openBackend } from "../../main/api/app.ts";
import { createClient } from "../../shared/contract/api/client.ts";
import { writeClip } from "./audio-files.ts";
import { scratchFolder } from "./folders.ts";
import { chord, differences, withClicks } from "./signals.ts";
import "./warm-workers.ts";

export const RATE = 16_000;
export const KALMAN = { method: "kalman", settings: {}, templateSetId: null };

/** Where `clickySide` has its clicks, in both channels. */
export const clicksOf = (seconds) => Array.from({ length: 2 * seconds }, (_, i) => 4000 + (i * RATE) / 2);

export function clickySide({ seconds = 2, seed = 1 } = {}) {
  return [seed, seed + 1000].map((each) =>
    withClicks(chord(seconds, { sampleRate: RATE, seed: each }), clicksOf(seconds), {
      sampleRate: RATE,
      ms: 0.5,
    }),
  );
}

export const until = (check) => vi.waitFor(check, { timeout: 150_000, interval: 25 });

/** The frames at which two takes differ, channel by channel. */
export const changesBetween = (a, b) => a.map((samples, channel) => differences(samples, b[channel]));

export async function startBackend() {
  const folder = scratchFolder();
  const at = (...names) => join(folder, ...names);
  let backend = await openBackend({ library: at("library"), config: at("config") });
  onTestFinished(() => backend.close());
  const send = (url, init) => backend.fetch(new Request(`http://runout${url}`, init));
  const api = createClient(send);

  const idle = () =>
    until(async () => {
      const { counts } = await api.getQueue();
      if (counts.waiting + counts.running > 0) throw new Error("the queue is still at work");
    });

  function write(name, { channels, tags, ...side } = {}) {
    mkdirSync(dirname(at(name)), { recursive: true });
    return writeClip(at(name), channels ?? clickySide(side), { sampleRate: RATE, tags });
  }

  return {
    ...{ api, at, send, idle, write },
    /** Writes a master and adds it. Returns its id. */
    async add(name, side) {
      return (await api.addRecordings({ paths: [await write(name, side)] })).added[0].id;
    },
    /** Returns the recording's current restoration afterwards. */
    async restore(id, choice = { treatment: KALMAN }) {
      await api.restoreRecordings({ ids: [id], ...choice });
      await idle();
      return api.getRestoration({ id: (await api.getRecording({ id })).restorationId });
    },
    async alarms(id, query = {}) {
      const { restorationId } = await api.getRecording({ id });
      return (await api.listAlarms({ id: restorationId, limit: 1000, ...query })).items;
    },
    async samples(id, take = "restored", restorationId = undefined) {
      const { frames, channels } = await api.getRecording({ id });
      const all = new Float32Array(await api.getSamples({ id, restorationId, take, start: 0, frames }));
      return Array.from({ length: channels }, (_, i) => all.subarray(i * frames, (i + 1) * frames));
    },
    /** `meanwhile` runs while no library is open. */
    async restart(meanwhile = () => undefined, options = { library: at("library") }) {
      await backend.close();
      await meanwhile();
      backend = await openBackend({ config: at("config"), ...options });
    },
  };
}

/** What a refused call says: its kind and message. */
export const refusalOf = (call) =>
  call.then(
    () => "not refused",
    ({ kind, message }) => `${kind}: ${message}`,
  );
