/** The app's process is killed outright at seeded random moments, in the middle of each kind of work. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { scratchFolder } from "../support/folders.ts";
import { drainQueue, expectSound, SAMPLE_RATE, serve, TREATMENT, writeSide } from "./support.ts";
import { repeats } from "../support/length.ts";

async function addRestored(api, folder, seconds) {
  const { added } = await api.addRecordings({ paths: [await writeSide(join(folder, "side.wav"), seconds)] });
  await api.restoreRecordings({ ids: [added[0].id], treatment: TREATMENT });
  await drainQueue(api);
  return added[0].id;
}

/** Each sets a library up, and returns a `step` to repeat until the kill and a `check` for afterwards. */
const WORK = {
  async import(_, folder) {
    const acknowledged = [];
    let next = 0;
    return {
      async step(api) {
        const path = await writeSide(join(folder, `${next}.wav`), 0.2, next++);
        acknowledged.push((await api.addRecordings({ paths: [path] })).added[0].id);
      },
      async check(api) {
        const ids = await api.listRecordingIds();
        expect(ids).toEqual(expect.arrayContaining(acknowledged));
        for (const id of ids.slice(-2)) expect(await api.listTracks({ id })).toHaveLength(1);
      },
    };
  },

  async restoration(firstApi, folder) {
    const id = await addRestored(firstApi, folder, 15);
    const [{ fingerprint }] = await firstApi.listTracks({ id });
    const [{ alarms }] = await firstApi.listRestorations({ id });
    let acknowledged = 1;
    return {
      async step(api) {
        await api.restoreRecordings({ ids: [id], treatment: TREATMENT });
        acknowledged++;
        while ((await api.getRecording({ id })).status !== "restored") await setTimeout(10);
      },
      async check(api) {
        const wholeVersions = async () =>
          (await api.listRestorations({ id })).map((version) => version.alarms);
        expect(new Set(await wholeVersions())).toEqual(new Set([alarms]));
        await drainQueue(api);
        expect((await wholeVersions()).length).toBeGreaterThanOrEqual(acknowledged);
        expect((await api.getQueue()).counts.failed).toBe(0);
        expect(await api.listTracks({ id })).toMatchObject([{ fingerprint }]);
      },
    };
  },

  async editing(firstApi, folder) {
    const id = await addRestored(firstApi, folder, 20);
    const acknowledged = [];
    let start = 0;
    return {
      async step(api) {
        start = (start + 317) % (19 * SAMPLE_RATE);
        const { changed } = await api.editRecording({
          id,
          edits: [{ action: "add", start, end: start + 12 }],
        });
        acknowledged.push(changed[0]);
      },
      async check(api) {
        for (const alarm of acknowledged.slice(-20))
          expect(await api.getAlarm({ id: alarm.id })).toEqual(alarm);
        const [restoration] = await api.listRestorations({ id });
        const mine = await api.listAlarms({ id: restoration.id, origin: "person", limit: 0 });
        // Each edit is one revision and one alarm: none is half there.
        expect(mine.total).toBe(restoration.revision);
        expect(mine.total).toBeGreaterThanOrEqual(acknowledged.length);
      },
    };
  },

  async export(firstApi, folder) {
    const ids = [await addRestored(firstApi, folder, 10)];
    await firstApi.reviewRecordings({ ids, verdict: "approved", reviewer: "Test" });
    const [bags, plain] = [join(folder, "bags"), join(folder, "plain")];
    const visible = (path) =>
      existsSync(path) ? readdirSync(path).filter((name) => !name.startsWith(".")) : [];
    const { exported } = await firstApi.exportRecordings({ ids, folder: plain });
    const wholeCount = readdirSync(exported[0].folder).length;
    const checkedBags = new Set();
    let steps = 0;
    return {
      async step(api) {
        const order = steps++ % 2 ? { folder: plain } : { folder: bags, bag: "inside" };
        expect((await api.exportRecordings({ ids, ...order })).failed).toEqual([]);
      },
      async check() {
        for (const name of visible(plain)) expect(visible(join(plain, name))).toHaveLength(wholeCount);
        for (const name of visible(bags).filter((each) => !checkedBags.has(each))) {
          execFileSync("sha512sum", ["-c", "manifest-sha512.txt", "tagmanifest-sha512.txt"], {
            cwd: join(bags, name),
          });
          checkedBags.add(name);
        }
      },
    };
  },
};

const KILLS = [
  ["import", repeats(3, 12)],
  ["restoration", repeats(3, 13)],
  ["editing", repeats(3, 13)],
  ["export", repeats(3, 12)],
];

test.for(KILLS)(
  "killed during %s, %d times, the library loses nothing",
  { timeout: 400_000 },
  async ([kind, kills]) => {
    const folder = scratchFolder();
    const random = seededRandom(kind.length);
    let server = await serve(folder);
    const { step, check } = await WORK[kind](server.api, folder);
    for (let kill = 0; kill < kills; kill++) {
      const { api } = server;
      // One whole step starts the workers, so that the kill falls on the work and not on their start.
      if (kind !== "restoration") await step(api);
      const working = (async () => {
        for (;;) await step(api);
      })().catch((error) => error);
      await setTimeout(random.uniform() * (kind === "restoration" ? 400 : 200));
      await server.stop("SIGKILL");
      const ending = await working;
      expect(ending, "only the lost connection may end the work").toBeInstanceOf(TypeError);
      server = await serve(folder);
      expectSound(join(folder, "library"));
      await check(server.api);
    }
  },
);
