/** Later releases may add fields, and change none. Never change the fixture to make this pass. */
import { rmSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { describeWork, historyOf, samplesOfVersions } from "./observe.ts";
import { newEdits, undoAndRedo, workWithoutMasters } from "./replays.ts";
import { copyRelease, golden, openRelease, RECORDINGS, templateFiles } from "./support.ts";

const stored = golden("library");

async function expectAllWork(api, work = stored.work) {
  expect(await describeWork(api)).toMatchObject(work);
  for (const [i, file] of templateFiles().entries())
    expect(await api.getTemplateSet({ id: 1, version: i + 1 })).toMatchObject(file);
  expect((await historyOf(api)).slice(0, stored.history.length)).toMatchObject(stored.history);
}

/** One at a time, so that a failure shows the first step that went astray. */
function expectSteps(steps, name, compared = (step) => step) {
  const pinned = golden(name);
  pinned.forEach((step, i) =>
    expect(compared(steps[i]), `step ${i} of ${name}.json`).toEqual(compared(step)),
  );
  expect(steps).toHaveLength(pinned.length);
}

describe("the release's library", () => {
  test("opens with all its work, and every version has its samples", async () => {
    const { api } = await openRelease();
    await expectAllWork(api);
    expect(await samplesOfVersions(api)).toEqual(stored.samples);
  });

  test("is undone to the bottom and redone to the top through the release's states", async () => {
    const { api } = await openRelease();
    expectSteps(await undoAndRedo(api), "undo-and-redo");
  });

  test("takes new edits on every version as the release did", async () => {
    const { api } = await openRelease();
    expectSteps(await newEdits(api), "new-edits");
  });

  test("goes back to its backup, after later work", async () => {
    const { api, stop, run, open } = await openRelease();
    await api.undoEdit({ id: RECORDINGS.side });
    await stop();
    const outcome = await run("library", "restore-backup", "backup.sqlite", "--library", "library");
    expect(outcome).toMatchObject({ code: 0 });
    const restored = (await open()).api;
    await expectAllWork(restored);
    expect(await samplesOfVersions(restored)).toEqual(stored.samples);
  });

  test("passes verification", async () => {
    const outcome = await copyRelease().run("library", "verify", "--library", "library");
    expect(outcome).toMatchObject({ code: 0, stderr: "" });
  });
});

test("compacted, the release's library is smaller, and still has every state, with or without its masters", async () => {
  const { at, run, open, connectMasters } = copyRelease();
  const compacted = await run("library", "compact", "--library", "library", "--json");
  expect(compacted).toMatchObject({ code: 0, stderr: "" });
  const { bytesBefore, bytesAfter, pages } = JSON.parse(compacted.stdout);
  expect(pages).toBeGreaterThan(40);
  expect(bytesAfter).toBeLessThan(0.6 * bytesBefore);
  expect(statSync(at("library/library.sqlite")).size).toBeLessThan(0.6 * bytesBefore);

  rmSync(at("masters"), { recursive: true });
  const { api } = await open();
  // Compacting checks each master's fixity first.
  const verified = JSON.stringify(stored.work, (key, value) => (key === "verifiedAt" ? undefined : value));
  await expectAllWork(api, JSON.parse(verified));
  const withoutSamples = (step) => ({ ...step, samples: "" });
  expectSteps(await undoAndRedo(api, { samples: false }), "undo-and-redo", withoutSamples);
  connectMasters();
  expect(await run("library", "verify", "--library", "library")).toMatchObject({ code: 0, stderr: "" });
  expect(await samplesOfVersions(api)).toEqual(golden("samples-after-offline"));
});

describe("with its masters offline, the release's library", () => {
  test("opens with all its work, and has its samples once they are back", async () => {
    const { api, connectMasters } = await openRelease({ offline: true });
    await expect(samplesOfVersions(api)).rejects.toThrow("the master is missing");
    await expectAllWork(api);
    connectMasters();
    expect(await samplesOfVersions(api)).toEqual(stored.samples);
  });

  test("gives the release's fingerprints on undo, redo, a change of version and a moved boundary", async () => {
    const { api, connectMasters } = await openRelease({ offline: true });
    // Moving a boundary is a step to undo, which it was not; and a reopened track showed its neighbour's review.
    expectSteps(await workWithoutMasters(api), "offline", ({ tracks, ...step }) => ({
      ...{ ...step, undo: "", redo: "" },
      tracks: tracks.map((track) => track.replace(/reopened \d+/, "reopened")),
    }));
    connectMasters();
    expect(await samplesOfVersions(api)).toEqual(golden("samples-after-offline"));
  });
});
