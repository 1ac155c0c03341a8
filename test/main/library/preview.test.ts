import { expect, test } from "vitest";
import { KALMAN, RATE, refusalOf, startBackend } from "../../support/backend.ts";
import { hiss, joined } from "../../support/grooves.ts";
import { chord, differences, withClicks } from "../../support/signals.ts";

test("a preview has the samples that the job then gives, with a person's edits, and stores nothing", async () => {
  const { api, add, idle, restore, samples, alarms } = await startBackend();
  const id = await add("side.wav", { seconds: 18 });
  // It holds a seam between segments, and leaves out the first of them.
  const passage = { start: 13 * RATE + 7, end: 17 * RATE };
  const inPassage = async (take) =>
    Float32Array.from((await samples(id, take)).flatMap((all) => [...all.slice(passage.start, passage.end)]));
  const preview = async (choice) =>
    new Float32Array(await api.previewRestoration({ id, ...passage, ...choice }));
  const stored = () =>
    Promise.all([api.listRestorations({ id }), api.listHistory(), api.listJobs(), api.getNextSteps({ id })]);

  const first = await preview({ presetId: "shellac" });
  expect(differences(first, await inPassage("original")).length).toBeGreaterThan(50);
  await restore(id, { presetId: "shellac" });
  expect(differences(first, await inPassage())).toEqual([]);

  const unedited = await preview({ treatment: KALMAN });
  const [{ id: alarmId }] = await alarms(id, { start: 14 * RATE });
  await api.editRecording({
    id,
    edits: [
      { action: "disable", ids: [alarmId] },
      { action: "add", start: 15 * RATE - 20, end: 15 * RATE + 20 },
      { action: "protect", start: 16 * RATE, end: 16.5 * RATE },
    ],
  });
  await idle();
  const before = await stored();
  const edited = await preview({ treatment: KALMAN });
  expect(await stored()).toEqual(before);
  expect(differences(edited, unedited).length).toBeGreaterThan(50);
  await restore(id);
  expect(differences(edited, await inPassage())).toEqual([]);
});

test("the suggested passage has music, and a wrong or cancelled one is refused", async () => {
  const { api, add, idle } = await startBackend();
  const ticks = Array.from({ length: 100 }, (_, i) => 1000 + i * 3500);
  const silent = withClicks(hiss(22 * RATE, 0.001), ticks, { sampleRate: RATE });
  const id = await add("side.wav", { channels: [joined(silent, chord(12, { sampleRate: RATE }))] });
  await idle();
  const { start, end } = await api.suggestPassage({ id });
  expect(start).toBeGreaterThanOrEqual(22 * RATE);
  expect(end - start).toBe(8 * RATE);

  const refusal = (span, options) => refusalOf(api.previewRestoration({ id, ...span }, options));
  expect(await refusal({ start: 5, end: 5 })).toMatch(/^usage: .*side.wav: frames 5 to 5/);
  expect(await refusal({ start, end: 35 * RATE })).toMatch(/^usage: .*no passage/);
  expect(await refusal({ start: 0, end: 31 * RATE })).toMatch(/^limit: .*at most 30 s/);
  const cancelling = new AbortController();
  const cancelled = refusal({ start, end }, { cancel: cancelling.signal });
  cancelling.abort();
  expect(await cancelled).toMatch(/^cancelled/);
});
