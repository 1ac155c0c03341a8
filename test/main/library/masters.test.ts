import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "vitest";
import { digest } from "../../support/audio-files.ts";
import { changesBetween, KALMAN, refusalOf, startBackend, until } from "../../support/backend.ts";

test("a folder tree is added with its tags, and its duplicates and bad files are reported", async () => {
  const { api, at, write } = await startBackend();
  await write("in/a.wav", { tags: { title: "<i>Blue</i> Room", artist: "Ève" } });
  await write("in/deep/b.flac", { seed: 2 });
  copyFileSync(at("in/a.wav"), at("in/copy.wav"));
  writeFileSync(at("in/broken: 1.wav"), "not audio");
  writeFileSync(at("in/notes.txt"), "passed over");
  await write("in/a.restored.wav", { seed: 3 });
  await write("in/a.wav.REMOVED.wav", { seed: 4 });
  const { id: collectionId } = await api.createCollection({ name: "Jazz" });

  const report = await api.addRecordings({ paths: [at("in"), at("absent.wav")], collectionId });
  expect(report.added.map(({ path }) => path)).toEqual([at("in/a.wav"), at("in/deep/b.flac")]);
  expect(report.duplicates).toEqual([
    { id: report.added[0].id, path: at("in/copy.wav"), originalPath: at("in/a.wav"), relinked: false },
  ]);
  expect(report.failures.map(({ path }) => path)).toEqual([at("in/broken: 1.wav"), at("absent.wav")]);
  expect((await api.listRecordings({ collectionId })).items).toMatchObject([
    { title: "<i>Blue</i> Room", artist: "Ève", sha256: digest(at("in/a.wav")), seconds: 2, status: "new" },
    { title: "b" },
  ]);
  mkdirSync(at("empty"));
  expect((await api.addRecordings({ paths: [at("empty")] })).failures[0].message).toMatch(/holds no audio/);
  expect((await api.addRecordings({ paths: [at("in/a.restored.wav")] })).added).toHaveLength(1);
});

test.skipIf(process.platform !== "linux")("a file whose name is not UTF-8 is reported as such", async () => {
  const { api, at, write } = await startBackend();
  renameSync(
    await write("in/a.wav"),
    Buffer.concat([Buffer.from(at("in/caf")), Buffer.from("\xe9.wav", "latin1")]),
  );
  expect((await api.addRecordings({ paths: [at("in")] })).failures[0].message).toMatch(
    /not UTF-8\. Rename it/,
  );
});

test("a missing or changed master is shown as such, is not used, and is relinked by checksum", async () => {
  const { api, at, add, write, restore, samples, idle } = await startBackend();
  const id = await add("side.wav");
  await restore(id);
  const restored = await samples(id);
  const state = async () => (await api.getRecording({ id })).master;
  const good = readFileSync(at("side.wav"));

  utimesSync(at("side.wav"), 1000, 1000);
  expect(await state()).toBe("present");
  writeFileSync(at("side.wav"), Buffer.from(good).fill(7, 5000, 5001));
  utimesSync(at("side.wav"), 1000, 1000);
  expect(await state()).toBe("changed");
  expect(await refusalOf(samples(id))).toMatch(/^conflict: .*side\.wav: the master has changed/);
  await api.verifyRecordings();
  await idle();
  expect(await api.listFixityChecks({ id })).toMatchObject([
    { outcome: "changed", sha256: digest(at("side.wav")) },
  ]);
  expect((await api.getRecording({ id })).verifiedAt).toBe(null);

  rmSync(at("side.wav"));
  expect(await state()).toBe("missing");
  expect((await api.getSummary()).byMaster).toEqual({ present: 0, missing: 1, changed: 0 });
  expect((await api.restoreRecordings({ ids: [id], treatment: KALMAN })).refused).toHaveLength(1);
  await write("found/side.wav", { seed: 2 });
  expect(await api.relinkMasters({ paths: [at("found")] })).toMatchObject({
    relinked: [],
    notFound: [{ id }],
  });
  writeFileSync(at("found/renamed.wav"), good);
  expect((await api.relinkMasters({ paths: [at("found")] })).relinked).toEqual([
    { id, path: at("found/renamed.wav") },
  ]);
  expect(changesBetween(restored, await samples(id))).toEqual([[], []]);
  expect(await api.listRecordingIds({ search: "renamed" })).toEqual([id]);

  renameSync(at("found/renamed.wav"), at("again.wav"));
  expect((await api.addRecordings({ paths: [at("again.wav")] })).duplicates).toMatchObject([
    { id, relinked: true },
  ]);
  await api.removeRecordings({ ids: [id] });
  expect(readFileSync(at("again.wav")).equals(good)).toBe(true);
});

test("a library finds its masters after moving with them, and after moving without them", async () => {
  const { api, at, add, restart } = await startBackend();
  const id = await add("masters/side.wav");
  mkdirSync(at("drive"));
  const moveBoth = () => ["library", "masters"].forEach((name) => renameSync(at(name), at("drive", name)));
  const found = { master: "present", path: at("drive/masters/side.wav") };
  await restart(moveBoth, { library: at("drive/library") });
  expect(await api.getRecording({ id })).toMatchObject(found);
  await restart(() => renameSync(at("drive/library"), at("alone")), { library: at("alone") });
  expect(await api.getRecording({ id })).toMatchObject(found);
});

test("adding a folder again takes a master whose bytes have changed as a fixity failure", async () => {
  const { api, at, add, write } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const id = await add("in/side.wav");
  await add("other/side.wav", { seed: 2 });
  writeFileSync(at("in/side.wav"), readFileSync(at("in/side.wav")).fill(7, 5000, 5001));
  symlinkSync(at("in"), at("linked"), "junction");
  const failure = { id, message: expect.stringMatching(/side\.wav: the master has changed/) };

  for (const folder of ["in", "linked"])
    expect(await api.addRecordings({ paths: [at(folder)] })).toMatchObject({
      added: [],
      failures: [failure],
    });
  expect((await api.getSummary()).byMaster).toEqual({ present: 1, missing: 0, changed: 1 });
  expect((await api.listFixityChecks({ id }))[0]).toMatchObject({
    outcome: "changed",
    sha256: digest(at("in/side.wav")),
  });

  const overwrites = [
    () => writeFileSync(at("in/side.wav"), "no longer audio"),
    () => copyFileSync(at("other/side.wav"), at("in/side.wav")),
  ];
  for (const overwrite of overwrites) {
    overwrite();
    expect((await api.addRecordings({ paths: [at("in")] })).failures).toMatchObject([failure]);
  }
  await api.removeRecordings({ ids: [id] });
  rmSync(at("in/side.wav"));
  expect((await api.addRecordings({ paths: [await write("in/side.wav", { seed: 3 })] })).added).toHaveLength(
    1,
  );
});

test("masters whose names were swapped are each found again by adding their folder", async () => {
  const { api, at, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const ids = [await add("in/a.wav"), await add("in/b.wav", { seed: 2 })];
  for (const [from, to] of ["ac", "ba", "cb"]) renameSync(at(`in/${from}.wav`), at(`in/${to}.wav`));
  expect(await api.addRecordings({ paths: [at("in")] })).toMatchObject({ added: [], failures: [] });
  expect((await api.listRecordings()).items).toMatchObject([
    { id: ids[0], fileName: "b.wav", master: "present" },
    { id: ids[1], fileName: "a.wav", master: "present" },
  ]);
});

test("bins, snapshots, linked folders and formats that are not read are left out, each with its reason", async () => {
  const { api, at, write } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const bins = ["#recycle", "#snapshot", "$RECYCLE.BIN", "@eaDir", "@Recycle", "System Volume Information"];
  const folders = [...bins, "Box 10", "Box 2", "Box 2/@eaDir", "../elsewhere"];
  for (const [seed, folder] of folders.entries())
    await write(`in/${folder}/side.wav`, { seed, seconds: 0.5 });
  for (const name of ["take.caf", "take.WV"]) writeFileSync(at("in", name), "");
  symlinkSync(at("elsewhere"), at("in/linked"), "junction");
  symlinkSync(at("unplugged"), at("in/drive"), "junction");

  const { added, leftOut, failures } = await api.addRecordings({ paths: [at("in")] });
  expect(added.map(({ path }) => path)).toEqual([at("in/Box 2/side.wav"), at("in/Box 10/side.wav")]);
  expect(failures).toEqual([]);
  const saying = (words) => expect.stringContaining(words);
  expect(Object.fromEntries(leftOut.map(({ path, reason }) => [path, reason]))).toEqual({
    ...Object.fromEntries(bins.map((name) => [at("in", name), saying("the system keeps")])),
    [at("in/@eaDir")]: saying("1 more folder of this name"),
    [at("in/take.caf")]: saying("CAF"),
    [at("in/take.WV")]: saying("WavPack"),
    [at("in/linked")]: saying("link to a folder"),
    [at("in/drive")]: saying("leads nowhere"),
  });
  expect((await api.addRecordings({ paths: [at("in/#recycle"), at("in/linked")] })).added).toHaveLength(2);
});

test("a lost master with several copies is linked to none until one is named", async () => {
  const { api, at, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const id = await add("side.wav");
  const paths = [at("disk/Desktop/stray.wav"), at("disk/vault/side.wav")];
  for (const folder of ["Desktop", "vault"]) mkdirSync(at("disk", folder), { recursive: true });
  for (const path of paths) copyFileSync(at("side.wav"), path);
  rmSync(at("side.wav"));
  const ambiguous = [{ id, formerPath: at("side.wav"), paths }];

  expect(await api.relinkMasters({ paths: [at("disk")] })).toEqual({ relinked: [], notFound: [], ambiguous });
  expect(await api.addRecordings({ paths: [at("disk")] })).toMatchObject({
    duplicates: [{ relinked: false }, { relinked: false }],
    ambiguous,
  });
  expect((await api.getRecording({ id })).master).toBe("missing");

  symlinkSync(at("disk/vault"), at("alias"), "junction");
  const oneFileThrice = [at("alias"), at("disk/vault"), paths[1]];
  expect((await api.relinkMasters({ paths: oneFileThrice })).relinked).toEqual([{ id, path: paths[1] }]);
});

test("a search for a master that is back in its place says that it was found", async () => {
  const { api, at, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const id = await add("drive/side.wav");
  renameSync(at("drive"), at("unplugged"));
  expect((await api.getRecording({ id })).master).toBe("missing");
  renameSync(at("unplugged"), at("drive"));
  expect((await api.relinkMasters({ paths: [at("drive")] })).relinked).toEqual([
    { id, path: at("drive/side.wav") },
  ]);
});

test("masters of one name that are still lost are told apart by their folders", async () => {
  const { api, at, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  await add("Box 1/side.wav");
  const id = await add("Box 2/side.wav", { seed: 2 });
  renameSync(at("Box 2"), at("unplugged"));
  expect((await api.relinkMasters({ paths: [at("Box 1")] })).notFound).toEqual([
    { id, message: `${at("Box 2/side.wav")}: no file that was searched has this master's checksum.` },
  ]);
});

test("a master that comes back is noticed without being asked for", async () => {
  const { api, at, add } = await startBackend();
  await api.setQueuePaused({ paused: true });
  const id = await add("drive/side.wav");
  renameSync(at("drive"), at("unplugged"));
  expect((await api.getRecording({ id })).master).toBe("missing");
  renameSync(at("unplugged"), at("drive"));
  await until(async () => expect(await api.listRecordingIds({ master: "present" })).toEqual([id]));
});
