import Database from "better-sqlite3";
import { appendFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Library } from "../../../../main/library/library.ts";
import { queueAdoption } from "../../../../main/library/restorations/adoption.ts";
import { WorkerPool } from "../../../../main/workers/worker-pool.ts";
import { samplesOf, writeClip } from "../../../support/audio-files.ts";
import { RATE, refusalOf, startBackend } from "../../../support/backend.ts";
import { runout } from "../../../support/command.ts";
import { arProcess, chord, withClicks } from "../../../support/signals.ts";

const SECONDS = 7;
const FRAMES = SECONDS * RATE;
const FLOAT32 = { kind: "float", bits: 32, validBits: 32 };
const SD_ROM = { treatment: { method: "sd-rom" } };

/** Two seconds of silent groove, then music with a click. */
function hissySide(hiss = 0.003) {
  const music = chord(SECONDS, { sampleRate: RATE, seed: 1 }).fill(0, 0, 2 * RATE);
  return [1, 2].map((seed) => {
    const groove = arProcess([], FRAMES, { seed, deviation: hiss });
    return withClicks(
      music.map((value, t) => value + groove[t]),
      [6 * RATE],
      { sampleRate: RATE, ms: 0.5 },
    );
  });
}

async function heard(api, id, request = {}) {
  const { start = 0, frames = FRAMES } = request;
  const all = new Float32Array(await api.getFinishedSamples({ id, ...request, start, frames }));
  return [all.subarray(0, all.length / 2), all.subarray(all.length / 2)];
}

const largestDifference = (a, b) => a.reduce((most, value, t) => Math.max(most, Math.abs(value - b[t])), 0);

function watchQuestions() {
  const spy = vi.spyOn(WorkerPool.prototype, "runReading");
  spy.mockClear();
  return () => spy.mock.calls.flatMap(([, { question }]) => question?.about ?? []);
}

test("the library plays what `restore --finish` wrote, once it has adopted and measured it", async () => {
  const { api, at, idle } = await startBackend();
  await writeClip(at("side.wav"), hissySide(), { sampleRate: RATE, sampleFormat: FLOAT32 });
  const [{ id }] = (await api.addRecordings({ paths: [at("side.wav")] })).added;
  const steps = ["channels=best", "curve=hmv", "hiss=10", "trim=auto", "fade=0.1", "loudness=-23"];
  const run = (...args) => runout(args, { cwd: at(".") });
  const flags = steps.flatMap((step) => ["--finish", step]);
  await run(
    "restore",
    "side.wav",
    "-o",
    "out.wav",
    "--alarms",
    "out.alarms.json",
    "--method",
    "sd-rom",
    ...flags,
  );
  expect(await run("library", "adopt", "out.alarms.json", "--library", "library")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("made again from its alarms"),
  });
  expect((await api.getRecording({ id })).finish).toBe(steps.join(", "));

  const asked = watchQuestions();
  const levels = await api.getFinishLevels({ id });
  expect(asked()).toEqual([]);
  expect(levels.side.integrated).toBeCloseTo(-23, 1);
  const { pieces, channels, noiseStretches } = await api.getFinishOutline({ id });
  const [{ start, end }] = pieces;
  expect([channels, start > RATE, noiseStretches.length > 0]).toEqual([1, true, true]);
  const [[written], [left, right]] = [await samplesOf(at("out.wav")), await heard(api, id)];
  expect(end - start).toBe(written.length);
  expect(largestDifference(written, left.subarray(start))).toBeLessThan(1e-7);
  expect([largestDifference(left, right), left.subarray(0, start).some(Boolean)]).toEqual([0, false]);
  const [part] = await heard(api, id, { start: 50_001, frames: 1000 });
  expect(part).toEqual(left.slice(50_001, 51_001));

  await api.setFinish({ id, settings: { curve: "riaa" } });
  appendFileSync(at("out.alarms.json"), "\n");
  const library = await Library.open(at("library"), { person: "Bo" });
  await queueAdoption(library, at("out.alarms.json")).finally(() => library.close());
  await idle();
  const [{ warnings }] = await api.listRestorations({ id });
  expect(warnings).toContain("It keeps its own finish, and does not take the one from out.alarms.json.");
});

test("findings are made once, outlast edits and restarts, and are dropped only at the first restoration", async () => {
  const { api, at, add, restore, restart, samples } = await startBackend();
  const id = await add("side.wav", { channels: hissySide() });
  await api.setFinish({ id, settings: { hiss: 12, noise: "0-1" } });
  const asked = watchQuestions();
  const cancelled = new AbortController();
  const first = refusalOf(api.getFinishOutline({ id }, { cancel: cancelled.signal }));
  const others = Promise.all([api.getFinishOutline({ id }), heard(api, id)]);
  await vi.waitFor(() => expect(asked()).not.toEqual([]), { interval: 1 });
  cancelled.abort();
  expect(await first).toMatch(/^cancelled/);
  await others;
  expect(asked()).toEqual(["noise", "spectrum"]);

  await restore(id, SD_ROM);
  const late = { start: 5 * RATE, frames: RATE };
  const [[before], [hiss]] = [await heard(api, id, late), await heard(api, id, { ...late, take: "hiss" })];
  const [restored] = await samples(id);
  const together = before.map((value, t) => value + hiss[t]);
  expect(largestDifference(together, restored.subarray(late.start))).toBeLessThan(1e-6);
  expect(hiss.some(Boolean)).toBe(true);
  await api.editRecording({ id, edits: [{ action: "add", kind: "gap", start: 1000, end: 9000 }] });
  await restart();
  expect((await heard(api, id, late))[0]).toEqual(before);
  expect(asked()).toEqual(["noise", "spectrum", "noise"]);

  await api.relearnFinish({ id });
  expect((await heard(api, id, late))[0]).not.toEqual(before);
  await api.undoEdit({ id });
  await api.compactLibrary();
  await restart();
  expect((await heard(api, id, late))[0]).toEqual(before);

  await restart(() =>
    new Database(at("library", "library.sqlite")).exec("UPDATE findings SET answer = 'null'").close(),
  );
  expect(await refusalOf(heard(api, id))).toMatch(
    /^malformed: side.wav: what its finish has learned is damaged/,
  );
  expect((await api.rebuildRepairs({ id })).lost).toMatchObject([{ what: "finish" }]);
});

test("an approved finish keeps the source's noise that it had, until it learns afresh", async () => {
  const { api, add, restore } = await startBackend();
  const [id, louder] = [
    await add("a.wav", { channels: hissySide() }),
    await add("b.wav", { channels: hissySide(0.01) }),
  ];
  expect(await refusalOf(api.keepNoise({ id }))).toMatch(/a.wav: it has no source/);
  const source = await api.createSource({ name: "Deck", finish: { hiss: 12, noise: "source" } });
  await api.updateRecordings({ ids: [id, louder], changes: { sourceId: source.id } });
  await restore(id, SD_ROM);
  expect(await refusalOf(api.getFinishOutline({ id }))).toMatch(/no noise is kept with its source/);

  await api.keepNoise({ id });
  await api.reviewRecordings({ ids: [id], verdict: "approved", reviewer: "Ann" });
  await api.keepNoise({ id: louder });
  expect((await api.listSources())[0].keptNoise.from).toBe("b.wav");
  expect((await api.getFinishOutline({ id })).warnings).toEqual([expect.stringMatching(/kept other noise/)]);
  const [approved] = await heard(api, id);
  await api.relearnFinish({ id });
  expect((await api.getFinishOutline({ id })).warnings).toEqual([]);
  expect((await heard(api, id))[0]).not.toEqual(approved);
  expect((await api.forgetNoise({ id: source.id })).keptNoise).toBeNull();
  await api.undoEdit({ id });
  expect((await api.getRecording({ id })).status).toBe("approved");
  expect((await heard(api, id))[0]).toEqual(approved);
});

test("after the survey no change has to learn, and a stale measurement gives way to the present finish", async () => {
  const { api, add } = await startBackend();
  const id = await add("side.wav", { channels: hissySide() });
  const { keep } = await api.getFinishAdvice({ id });
  expect(keep.start / RATE).toBeGreaterThan(1);
  const asked = watchQuestions();
  const settings = { channels: "left", curve: "riaa", hum: 50, hiss: 6, trim: "auto" };
  await api.setFinish({ id, settings: { ...settings, loudness: -30 } });
  const measuring = api.getFinishLevels({ id });
  const { stamp } = await api.setFinish({ id, settings: { ...settings, loudness: -25 } });
  expect(await measuring).toMatchObject({ stamp, side: { integrated: expect.closeTo(-25, 1) } });

  const [{ matchDb }, { tracks }] = [await api.getFinishOutline({ id }), await measuring];
  const [[final], [matched]] = [await heard(api, id), await heard(api, id, { level: "matched" })];
  expect(20 * Math.log10(final[4 * RATE] / matched[4 * RATE])).toBeCloseTo(tracks[0].gainDb - matchDb, 3);
  expect(asked()).toEqual([]);
});
