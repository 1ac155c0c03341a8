import { parse } from "csv-parse/sync";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { previewExport } from "../../../main/delivery/preview.ts";
import { setFinish } from "../../../main/library/finish/changes.ts";
import { reviewRecordings } from "../../../main/library/review/reviews.ts";
import { exportOptionsSchema } from "../../../shared/contract/api/delivery.ts";
import { SHIPPED_PROFILES } from "../../../shared/contract/copies.ts";
import { runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { hasReference, referencePath } from "../../support/reference.ts";
import { APPROVAL, CLICKS, decoded, filesIn, probe, RATE, scratchLibrary, tool, xpath } from "./support.ts";

const FULL_SET = SHIPPED_PROFILES.find(({ id }) => id === "full-set").copies;
/** It leaves nothing of track 1, which ends at 0.625 s. */
const FINISH = {
  channels: "lateral",
  speed: "1.25",
  curve: "riaa",
  hiss: "6",
  trim: "1-2",
  fade: "0.01",
  loudness: "-20",
};

async function finishedSide(settings, options) {
  const scratch = await scratchLibrary();
  const side = await scratch.addSide("side.wav", { approve: false, ...options });
  const finish = (given) => setFinish(scratch.library, side.id, { settings: given, bypassed: [], trims: [] });
  await finish(settings);
  await reviewRecordings(scratch.library, [side.id], APPROVAL);
  return { ...scratch, ...side, finish };
}

async function expectMadeAgain(master, folder, name) {
  const again = join(scratchFolder(), name);
  const alarms = join(folder, "side.alarms.json");
  const applied = await runout(["apply", master, "--alarms", alarms, "--copy", name, "-o", again]);
  expect(applied.code, applied.stderr).toBe(0);
  expect(decoded(again).equals(decoded(join(folder, name)))).toBe(true);
}

test("a profile's copies are named apart, follow the finish, say what was done, and are made again by apply", async () => {
  const { library, id, path, exportTo } = await finishedSide(FINISH, { bext: { timeReference: RATE } });
  const options = { copies: FULL_SET, sides: true, bag: "here" };
  const preview = await previewExport(library, { ...exportOptionsSchema.parse(options), ids: [id] });
  const shares = [];
  library.events.listen((event) => event.activity && shares.push(event.activity.done));
  const report = await exportTo([id], options);
  expect(report.failed).toEqual([]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  const [{ folder, audio }] = report.exported;
  const at = (name) => join(folder, name);
  const read = (name) => readFileSync(at(name), "utf8");
  const names = ["side restored.wav", "side finished.flac", "side finished.mp3"];
  expect(audio.map(({ name, tracks }) => [name, tracks])).toEqual([
    [names[0], [1, 2, 3]],
    [names[1], [2, 3]],
    [names[2], [2, 3]],
  ]);
  expect(report.leftOut[0].message).toMatch(
    /the trim leaves nothing of track 1, so there is no finished copy/,
  );
  expect(preview.names.map((each) => each.path)).toEqual(names.map((name) => `data/side/${name}`));
  expect(preview.bytes).toBe(2 * RATE * 6 + 0.8 * 44_100 * 2 + 0.8 * 20_000);
  const manifest = tool("sha512sum", ["-c", "manifest-sha512.txt"], { cwd: report.folder });
  expect(manifest.trim().split("\n")).toHaveLength(filesIn(folder).length);

  const inFlac = (frame) => Math.round((frame * 44_100) / (1.25 * RATE)) - 35_280;
  const { info } = await readWholeAudio(at(names[1]));
  expect(info).toMatchObject({ sampleRate: 44_100, channels: 1, frames: 35_280, sampleFormat: { bits: 16 } });
  expect(decoded(at(names[2])).length).toBe(3 * 38_400);
  expect(info.metadata.bext).toMatchObject({
    timeReference: 2 * 44_100,
    loudness: { integrated: expect.closeTo(-20, 1) },
  });
  expect(info.metadata.markers.map(({ position, name }) => [position, name])).toEqual([
    [0, "Air"],
    [inFlac(70_001), "Gigue"],
  ]);
  const rows = parse(read("side finished.flac.alarms.csv"), { columns: true, bom: true });
  expect(rows.map((row) => [+row.start, +row.master_start])).toEqual(
    CLICKS.slice(2).map((t) => [inFlac(t), t]),
  );
  expect(parseFloat(read("side finished.mp3.labels.txt"))).toBeCloseTo(2000 / RATE / 1.25, 4);
  expect(read("side finished.mp3.cue")).toMatch(
    /FILE "side finished.mp3" MP3[^]*00:00:00[^]*INDEX 01 00:00:27/,
  );

  const premis = at("premis.xml");
  if (hasReference)
    tool("xmllint", ["--noout", "--nonet", "--schema", referencePath("formats", "premis.xsd"), premis]);
  const eventsOf = (name) => xpath(premis, `//event[.//linkingObjectIdentifierValue='${name}']//eventDetail`);
  const history = info.metadata.codingHistory.at(-1);
  expect(history).toMatch(/^A=PCM,F=44100,W=16,M=mono,T=[^,?]*finish set by Ada[^,?]*$/);
  for (const record of [history, eventsOf(names[1]), read("report.html")]) {
    for (const step of [
      /lateral/,
      /1\.25/,
      /RIAA/,
      /hiss.* 6 dB/i,
      /fade in 0\.01 s/i,
      /-20 LUFS/,
      /gain [-+−]\d/i,
      /dither to 16/,
    ])
      expect(record).toMatch(step);
  }
  expect(xpath(premis, "//event[contains(., 'Finished after')]//linkingAgentIdentifierValue")).toContain(
    "person/Ada",
  );
  expect(eventsOf(names[0])).not.toMatch(/finish/i);
  expect(eventsOf(names[1])).not.toContain("sample for sample with the restoration");
  for (const record of [
    eventsOf(names[2]),
    probe(at(names[2])).format.tags.CODING_HISTORY,
    read("report.html"),
  ])
    expect(record).toContain("LAME 3.100 at a constant 160 kbit/s");
  expect(read("report.html").match(/[^.]*\.\w+ alone[^.]*bit for bit|Every other sample/g)).toEqual([
    " In side restored.wav alone, every other sample is the master&#39;s, bit for bit",
  ]);

  await expectMadeAgain(path, folder, names[2]);
});

test("with no copy named, a finish is exported, its tracks join into its side, and a lowering is told", async () => {
  const { id, path, exportTo } = await finishedSide(
    { trim: "1-2", rumble: "30", loudness: "-5" },
    { seconds: 3 },
  );
  const [tracks, side] = [await exportTo([id]), await exportTo([id], { sides: true })];
  const pathsOf = ({ exported: [{ folder, audio }] }) => audio.map(({ name }) => join(folder, name));
  expect(tracks.exported[0].audio.map(({ name, copy }) => [name, copy])).toEqual([
    ["side 02 Air.wav", "finished"],
    ["side 03 Gigue.wav", "finished"],
  ]);
  expect(tracks.leftOut).toEqual([{ id, message: "side.wav: the trim leaves nothing of track 1." }]);
  expect(Buffer.concat(pathsOf(tracks).map(decoded)).equals(decoded(pathsOf(side)[0]))).toBe(true);
  await expectMadeAgain(path, tracks.exported[0].folder, "side 03 Gigue.wav");
  const [{ folder, warnings }] = side.exported;
  expect(warnings.join()).toMatch(/side\.wav: The finished side, as a whole, is lowered by/);
  const { metadata } = (await readWholeAudio(pathsOf(side)[0])).info;
  expect(metadata.bext.version).toBe(2);
  expect(metadata.bext.loudness.maxTruePeak).toBeLessThanOrEqual(-1);
  const [report, premis] = ["report.html", "premis.xml"].map((name) =>
    readFileSync(join(folder, name), "utf8"),
  );
  for (const record of [metadata.codingHistory.at(-1), report, premis]) {
    expect(record).toContain("is lowered by");
    expect(record).not.toMatch(/bit for bit|sample for sample with the restoration|\bflat\b/);
  }
});

test("with no finish, a copy is only converted, and those that differ in rate or bits say so", async () => {
  const { addSide, exportTo } = await scratchLibrary();
  const { id } = await addSide("side.wav", { sampleFormat: { kind: "float", bits: 32, validBits: 32 } });
  const finished = (format, more) => ({ copy: "finished", format, ...more });
  const copies = [
    { format: "bwf" },
    ...[{}, { rate: RATE }, { bits: 16 }, { rate: 8000 }].map((more) => finished("bwf", more)),
    finished("flac"),
  ];
  const { exported, failed } = await exportTo([id], { copies, sides: true });
  expect(failed).toEqual([]);
  const paths = exported[0].audio.map(({ name }) => join(exported[0].folder, name));
  expect(exported[0].audio.map(({ name }, i) => [name, probe(paths[i]).streams[0].sample_fmt])).toEqual([
    ["side restored.wav", "flt"],
    ["side finished 48kHz float.wav", "flt"],
    ["side finished 48kHz 16bit.wav", "s16"],
    ["side finished 8kHz float.wav", "flt"],
    ["side finished.flac", "s32"],
  ]);
  expect(decoded(paths[1]).equals(decoded(paths[0]))).toBe(true);
  expect(statSync(paths[3]).size).toBeLessThan(statSync(paths[0]).size / 5);
});

test.each([
  [
    "the finish is changed",
    ({ finish }) => finish({ rumble: "40" }),
    { failed: [{ message: expect.stringContaining("its finish was changed") }] },
  ],
  ["it is stopped", ({ stopper }) => stopper.abort(), { stopped: true, failed: [] }],
])("nothing is left of an export if, while it renders, %s", async (_, meddle, outcome) => {
  const side = { ...(await finishedSide({ rumble: "30" })), stopper: new AbortController() };
  const { library, id, exportTo, out, stopper } = side;
  const pool = library.workers("requests");
  const workers = library.workers.bind(library);
  let meddled;
  const runReading = (task, ...rest) =>
    Promise.resolve(task === "fillSpool" && (meddled ??= meddle(side))).then(() =>
      pool.runReading(task, ...rest),
    );
  library.workers = (lane) =>
    new Proxy(workers(lane), {
      get: (target, key) =>
        key === "runReading" ? runReading : (target[key]?.bind?.(target) ?? target[key]),
    });
  expect(await exportTo([id], { unapproved: true, signal: stopper.signal })).toMatchObject({
    exported: [],
    ...outcome,
  });
  expect(filesIn(out)).toEqual([]);
});
