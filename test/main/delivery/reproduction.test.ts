/** An export's alarm file is enough to make it again. `REPRODUCTION_RUNS` and `REPRODUCTION_SEED` set the cases. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Library } from "../../../main/library/library.ts";
import { queueAdoption } from "../../../main/library/restorations/adoption.ts";
import { planFromAlarmFile } from "../../../main/restore/given-alarms.ts";
import { restoreFile } from "../../../main/restore/restore-file.ts";
import { WorkerPool } from "../../../main/workers/worker-pool.ts";
import { hashOfSamples } from "../../release/observe.ts";
import { golden, openRelease, RELEASE } from "../../release/support.ts";
import { samplesOf } from "../../support/audio-files.ts";
import { startBackend } from "../../support/backend.ts";
import { differences, INT16, INT24 } from "../../support/signals.ts";
import { commandOf, runSequence, sequence } from "../library/sequences/commands.ts";
import { checkDecisions, listOf } from "../library/sequences/decisions.ts";
import { bitsOf, FRAMES, QUICK_TREATMENTS, Side, writeSide } from "../library/sequences/side.ts";
import { repeats } from "../../support/length.ts";

const RUNS = Number(process.env.REPRODUCTION_RUNS ?? repeats(1, 3));
const SEED = Number(process.env.REPRODUCTION_SEED ?? 1);
const CASES = { numRuns: RUNS, endOnFailure: true };
const TIMEOUT = { timeout: 180_000 + 10_000 * RUNS };

const FORMATS = [
  { name: "16-bit", sampleFormat: INT16, containers: ["bwf", "flac"] },
  { name: "24-bit", sampleFormat: INT24, containers: ["bwf", "flac"] },
  { name: "float", sampleFormat: { kind: "float", bits: 32 }, containers: ["bwf"] },
];
const OTHER_METHODS = ["template", "stereo", "kalman", "open-loop", "double-threshold", "warped"];
const treatmentOf = (method, templateSetId = null) => ({ method, settings: {}, templateSetId });

/** The first case, so that even a brief run has each kind of work. An offset also picks the treatment. */
const THOROUGH = {
  place: 1,
  first: 0,
  commands: [
    ["rescanWith", 81],
    ["add", 30],
    ["delete", 1],
    ["disable", 2],
    ["restore", 0],
    ["protect", 0],
    ["move", 3],
    ["undo", 0],
    ["add", 70],
    ...[40, 51, 62, 83, 54].map((offset) => ["mark", offset]),
    ["change-kind", 2],
    ["changeTracks", 62],
  ].map(([name, offset]) => commandOf(name, { elsewhere: 0, offset, length: 10 })),
};

/** The files' samples, joined, and the alarm file that came with them. */
async function exportOf(api, id, folder, options) {
  const { exported, failed } = await api.exportRecordings({
    ids: [id],
    folder,
    unapproved: true,
    ...options,
  });
  expect(failed).toEqual([]);
  const [{ folder: own, audio }] = exported;
  const parts = await Promise.all(audio.map(({ name }) => samplesOf(join(own, name))));
  return {
    samples: parts[0].map((_, channel) => Float64Array.from(parts.flatMap((part) => [...part[channel]]))),
    alarmFile: join(
      own,
      readdirSync(own).find((name) => name.endsWith(".alarms.json")),
    ),
  };
}

/** What `runout apply` does, without starting a process for each case. */
function applier(output) {
  const pool = new WorkerPool(1);
  onTestFinished(() => pool.close());
  return async (input, alarmFile) => {
    const plan = (master) => planFromAlarmFile(alarmFile, master);
    const { warnings } = await restoreFile(
      { input, outputs: { restored: output }, overwrite: true, plan },
      pool,
    );
    expect(warnings).toEqual([]);
    return samplesOf(output);
  };
}

const countDifferences = (a, b) => a.flatMap((samples, channel) => differences(samples, b[channel])).length;

test.each(FORMATS)(
  "apply gives every export of a $name master bit for bit, for which some need their corrections",
  TIMEOUT,
  async ({ name, sampleFormat, containers }) => {
    const { api, at } = await startBackend();
    const path = await writeSide(at("side.wav"), sampleFormat);
    const apply = applier(at("again.wav"));
    let [exports, needingCorrections] = [0, 0];
    const reproduces = (options) => async (side, model) => {
      if (!model.current) return;
      const { samples, alarmFile } = await exportOf(api, side.id, at("out"), options);
      const heard = await bitsOf(side, "restored");
      expect(
        countDifferences(
          samples,
          heard.map((bits) => new Float32Array(bits.slice().buffer)),
        ),
      ).toBe(0);
      expect(countDifferences(await apply(path, alarmFile), samples)).toBe(0);
      exports++;
      const { corrections = [], ...rest } = JSON.parse(readFileSync(alarmFile, "utf8"));
      if (corrections.length > 0) {
        writeFileSync(alarmFile, JSON.stringify(rest));
        expect(countDifferences(await apply(path, alarmFile), samples)).toBeGreaterThan(0);
        needingCorrections++;
      }
      rmSync(at("out"), { recursive: true });
    };
    const choices = fc.record({
      other: fc.constantFrom(...OTHER_METHODS),
      sides: fc.boolean(),
      format: fc.constantFrom(...containers),
    });
    await fc.assert(
      fc.asyncProperty(sequence(16), fc.noBias(choices), async (each, { other, ...options }) => {
        const treatments = [treatmentOf("auto"), treatmentOf(other), ...QUICK_TREATMENTS.slice(0, 2)];
        await runSequence({ api, path, treatments }, each, reproduces(options));
      }),
      { ...CASES, seed: SEED + sampleFormat.bits, examples: [[THOROUGH, { other: "warped", sides: false }]] },
    );
    expect(needingCorrections).toBeGreaterThan(0);
    if (process.env.REPRODUCTION_RUNS)
      console.log(`${name}: ${exports} exports, of which ${needingCorrections} need their corrections.`);
  },
);

/** A second library, whose own queue takes up each adoption. */
async function otherLibrary() {
  const backend = await startBackend();
  const library = await Library.open(backend.at("library"), { person: "Bo" });
  onTestFinished(() => library.close());
  return {
    api: backend.api,
    async adopt(path, alarmFile) {
      const [{ id }] = (await backend.api.addRecordings({ paths: [path] })).added;
      await queueAdoption(library, alarmFile);
      await backend.idle();
      return id;
    },
  };
}

const gistOf = ({ alarms, tracks, version }) => ({
  alarms: listOf(alarms),
  fingerprints: tracks.map(({ fingerprint }) => fingerprint),
  repairs: version.alarms,
  protections: version.protections,
});

test(
  "an adopted export has the same fingerprints, and a rerun there keeps people's edits",
  TIMEOUT,
  async () => {
    const { api, at } = await startBackend();
    const other = await otherLibrary();
    const path = await writeSide(at("side.wav"), INT24);
    let decisions = 0;
    async function adopts(side, model) {
      if (!model.current) return;
      const id = await other.adopt(
        path,
        (await exportOf(api, side.id, at("out"), { sides: true })).alarmFile,
      );
      await other.api.setTracks({ id, tracks: model.tracks.map(({ start }) => ({ start })) });
      const twin = new Side({ api: other.api, id, master: side.master });
      expect(gistOf(await twin.look())).toEqual(gistOf(model.seen));

      await Promise.all([side, twin].map((each) => each.restore(QUICK_TREATMENTS[2])));
      const rerun = await twin.look();
      checkDecisions(model.decisions, rerun);
      expect(gistOf(rerun)).toEqual(gistOf(await side.look()));
      decisions += model.decisions.alarms.size;
      await other.api.removeRecordings({ ids: [id] });
      rmSync(at("out"), { recursive: true });
    }
    const given = { api, path, treatments: [treatmentOf("auto"), ...QUICK_TREATMENTS] };
    await fc.assert(
      fc.asyncProperty(sequence(16), async (each) => void (await runSequence(given, each, adopts))),
      { ...CASES, seed: SEED, examples: [[THOROUGH]] },
    );
    expect(decisions).toBeGreaterThan(0);
  },
);

test("edits among long marks, under crackle that covers the side, are reproduced and adopted", async () => {
  const { api, at, restore, alarms } = await startBackend();
  const path = await writeSide(at("side.wav"), INT24);
  const [{ id }] = (await api.addRecordings({ paths: [path] })).added;
  await restore(id, { treatment: QUICK_TREATMENTS[1] });
  const edit = (...edits) => api.editRecording({ id, edits });
  const mark = (kind, start, end) => ({ action: "add", kind, start, end, channels: [0] });
  await edit(mark("gap", 36_000, 44_000), mark("thump", 64_000, 66_000), mark("burst", 19_700, 20_400));
  await edit(mark("crack", 65_000, 66_300), mark("crackle", 0, FRAMES));
  const [click] = await alarms(id, { kind: "click", start: 65_000 });
  const crackle = await alarms(id, { kind: "crackle" });
  await edit({ action: "disable", ids: [click.id, crackle[30].id] }, mark("click", 30_000, 30_010));
  await edit({ action: "move", ids: [crackle[60].id], by: 300 }, { action: "delete", ids: [crackle[45].id] });

  const { samples, alarmFile } = await exportOf(api, id, at("out"), { sides: true });
  expect(countDifferences(await applier(at("again.wav"))(path, alarmFile), samples)).toBe(0);
  const other = await otherLibrary();
  const twin = await other.adopt(path, alarmFile);
  const [[ours], [theirs]] = [await api.listTracks({ id }), await other.api.listTracks({ id: twin })];
  expect(theirs.fingerprint).toBe(ours.fingerprint);
});

test("an adopted export brings the template sets of its search and of its rescans", async () => {
  const { api, at, restore } = await startBackend();
  const other = await otherLibrary();
  const importSet = (name) => api.importTemplateSet({ file: { path: join(RELEASE, "templates", name) } });
  const sets = [await importSet("first.json"), await importSet("second.json")];
  const path = await writeSide(at("side.wav"));
  const [{ id }] = (await api.addRecordings({ paths: [path] })).added;
  await restore(id, { treatment: treatmentOf("auto", sets[0].id) });
  const treatment = treatmentOf("template", sets[1].id);
  await api.editRecording({ id, edits: [{ action: "rescan", start: 19_000, end: 21_000, treatment }] });

  const twin = await other.adopt(path, (await exportOf(api, id, at("out"), { sides: true })).alarmFile);
  const [{ templateSet, warnings }] = await other.api.listRestorations({ id: twin });
  expect(warnings).toEqual([]);
  expect(await other.api.getTemplateSet({ id: templateSet.id })).toEqual(
    await api.getTemplateSet({ id: sets[0].id }),
  );
  const contents = async (each) => {
    const entries = await each.listTemplateSets();
    return new Set(await Promise.all(entries.map(({ id }) => each.getTemplateSet({ id }))));
  };
  expect(await contents(other.api)).toEqual(await contents(api));
});

test("runout apply gives the release's samples from an export of each version of its library", async () => {
  const { api, at, run } = await openRelease();
  const hashes = {};
  for (const id of await api.listRecordingIds()) {
    const { path } = await api.getRecording({ id });
    for (const version of await api.listRestorations({ id })) {
      await api.makeCurrent({ id: version.id });
      const { samples, alarmFile } = await exportOf(api, id, at(`out ${version.id}`));
      const outcome = await run("apply", path, "--alarms", alarmFile, "-o", "again.wav", "--force");
      expect(outcome).toMatchObject({ code: 0, stderr: "" });
      expect(countDifferences(await samplesOf(at("again.wav")), samples)).toBe(0);
      hashes[version.id] = hashOfSamples(samples.map((channel) => Float32Array.from(channel)));
    }
  }
  expect(hashes).toEqual(golden("library").samples);
});
