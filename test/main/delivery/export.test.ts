import { parse } from "csv-parse/sync";
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { previewExport } from "../../../main/delivery/preview.ts";
import { withAudio } from "../../../main/library/audio.ts";
import { listHistory } from "../../../main/library/history.ts";
import { updateRecordings } from "../../../main/library/catalogue/recordings.ts";
import { editRecording } from "../../../main/library/edits/edits.ts";
import { reviewRecordings, reviewTrack } from "../../../main/library/review/reviews.ts";
import { setTracks } from "../../../main/library/review/set-tracks.ts";
import { listTracks } from "../../../main/library/review/tracks.ts";
import { saveTemplateSet, templateVersionIdOf } from "../../../main/library/templates/template-sets.ts";
import { exportOptionsSchema } from "../../../shared/contract/api/delivery.ts";
import { digest, samplesOf } from "../../support/audio-files.ts";
import { runout } from "../../support/command.ts";
import { hasReference, referencePath } from "../../support/reference.ts";
import { differences } from "../../support/signals.ts";
import { APPROVAL, CLICKS, decoded, filesIn, probe, RATE, scratchLibrary, tool, xpath } from "./support.ts";

const audioOf = ({ exported }) =>
  exported.flatMap(({ folder, audio }) => audio.map(({ name }) => join(folder, name)));
const read = (...path) => readFileSync(join(...path), "utf8");
const chapters = (path) =>
  probe(path).chapters.map(({ start_time, tags }) => [Math.round(start_time * RATE), tags.title]);

test("tracks joined equal the side, in BWF and FLAC, and the side is what was approved", async () => {
  const { library, addSide, exportTo, folder } = await scratchLibrary();
  const { id, path } = await addSide("side.wav");
  const masterDigest = digest(path);
  const [side] = audioOf(await exportTo([id], { sides: true }));
  const approved = await withAudio(library, { recordingId: id, signal: "restored" }, (audio) =>
    audio.read(0, 2 * RATE),
  );
  const [exported, master] = [await samplesOf(side), await samplesOf(path)];
  expect(exported.map((samples, channel) => differences(samples, approved[channel]).length)).toEqual([0, 0]);
  const changed = differences(exported[0], master[0]);
  expect(CLICKS.map((click) => changed.includes(click))).toEqual([true, true, true, true]);
  expect(changed.filter((t) => !CLICKS.some((click) => t >= click && t < click + 14))).toEqual([]);

  const whole = decoded(side);
  for (const format of ["bwf", "flac"]) {
    const tracks = audioOf(await exportTo([id], { format }));
    expect(tracks).toHaveLength(3);
    expect(Buffer.concat(tracks.map(decoded)).equals(whole)).toBe(true);
    if (format === "flac") tool("flac", ["-t", "--warnings-as-errors", ...tracks]);
  }
  expect((await readWholeAudio(side)).info.metadata.md5).toBe(createHash("md5").update(whole).digest("hex"));
  expect(digest(path)).toBe(masterDigest);

  const again = join(folder, "again.wav");
  expect(
    (await runout(["apply", path, "--alarms", side.replace(".wav", ".alarms.json"), "-o", again])).code,
  ).toBe(0);
  expect(decoded(again).equals(whole)).toBe(true);
});

test("outside tools read a track's bext, tags and markers, and its lists count from its own start", async () => {
  const { library, addSide, exportTo, out } = await scratchLibrary();
  const bext = { timeReference: 1000, originator: "DE, DRA" };
  const { id } = await addSide("side.wav", {
    bext,
    markers: [{ position: 40_000, length: 0, name: "Scratch" }],
  });
  updateRecordings(library, [id], {
    identifier: "C 1042/7",
    artist: "Dvořák Quartet",
    album: "Suite",
    rights: "CC0",
  });
  await editRecording(library, id, [{ action: "protect", start: 49_000, end: 51_000 }]);
  await reviewRecordings(library, [id], APPROVAL);
  const [, second] = audioOf(await exportTo([id]));
  expect(second).toBe(join(out, "C 1042-7", "C 1042-7 02 Air.wav"));

  const { tags } = probe(second).format;
  expect(tags).toMatchObject({
    title: "Air",
    artist: "Dvořák Quartet",
    encoded_by: "DE, DRA",
    time_reference: "31000",
  });
  expect(tags.coding_history).toMatch(
    /^A=PCM,F=48000,W=24,M=stereo,T=Runout [\d.]+; declick of given spans; 1 repairs; approved by Zoe Ward; .*; edited by Ada in Runout [\d.]+; earlier review: approved by Zoe Ward on [\d-]+\r\n$/,
  );
  expect(chapters(second)).toEqual([
    [0, "Air"],
    [10_000, "Scratch"],
  ]);
  const [general] = JSON.parse(tool("mediainfo", ["-f", "--Output=JSON", second])).media.track;
  expect(general.Description).toBe("C 1042/7; Declicked access copy of track 2 of side.wav; Air");
  expect(general.Encoded_Date).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/);
  expect(general.extra).toMatchObject({ Producer_Reference: "C 1042/7", bext_Present: "Yes" });

  expect(read(second.replace(".wav", ".labels.txt"))).toBe("0.000000\t0.000188\tclick L\n");
  expect(parse(read(second.replace(".wav", ".alarms.csv")), { columns: true, cast: true })).toMatchObject([
    { channel: 1, start: 0, end: 9, master_start: 29_995, state: "active" },
    { channel: 1, start: 20_000, end: 20_014, master_start: 50_000, state: "disabled" },
  ]);

  const options = { sides: true, markRepairs: true, format: "flac", originator: "GB, BL" };
  const [side] = audioOf(await exportTo([id], options));
  expect(probe(side).format.tags).toMatchObject({
    ALBUM: "Suite",
    COPYRIGHT: "CC0",
    ORIGINATOR: "GB, BL",
    REVIEW: "approved by Zoë Ward",
  });
  expect(
    (await readWholeAudio(side)).info.metadata.markers.map(({ position, name }) => `${position} ${name}`),
  ).toEqual([
    "0 Prélude",
    "10000 click L",
    "29995 click L",
    "30000 Air",
    "40000 Scratch",
    "70001 Gigue",
    "90000 click L",
  ]);
  expect(read(side, "..", "C 1042-7.cue").match(/INDEX.*/g)).toEqual([
    "INDEX 01 00:00:00",
    "INDEX 01 00:00:46",
    "INDEX 01 00:01:34",
  ]);
});

test("unapproved work is left out unless it is asked for, and is then marked everywhere", async () => {
  const { library, addSide, exportTo, out } = await scratchLibrary();
  const { id } = await addSide("side.wav", { approve: false });
  expect(await exportTo([id])).toMatchObject({
    exported: [],
    leftOut: [{ message: "side.wav: it is not approved." }],
  });
  const tracks = listTracks(library, id);
  reviewTrack(library, tracks[0].id, APPROVAL);
  reviewTrack(library, tracks[2].id, { ...APPROVAL, verdict: "rejected", note: "A thump" });
  expect((await exportTo([id], { sides: true })).exported).toEqual([]);

  const partial = await exportTo([id]);
  expect(audioOf(partial)).toEqual([join(out, "side", "side 01 Prélude.wav")]);
  expect(partial.leftOut).toEqual([{ id, message: "side.wav: tracks 2 and 3 are not approved." }]);
  expect(read(out, "side", "report.html")).toContain("This export leaves out tracks 2 and 3.");
  expect(read(out, "side", "report.html")).not.toContain("UNAPPROVED");

  const all = await exportTo([id], { unapproved: true });
  const { folder, audio } = all.exported[0];
  expect(folder).toBe(join(out, "side UNAPPROVED"));
  expect(audio.map(({ name }) => name)).toEqual([
    "side 01 Prélude.wav",
    "side 02 Air UNAPPROVED.wav",
    "side 03 Gigue UNAPPROVED.wav",
  ]);
  const { bext, codingHistory, tags } = (await readWholeAudio(audioOf(all)[2])).info.metadata;
  expect([bext.description, tags.comment]).toEqual([
    expect.stringMatching(/^UNAPPROVED/),
    expect.stringMatching(/^UNAPPROVED/),
  ]);
  expect(codingHistory.at(-1)).toContain("UNAPPROVED (rejected)");
  for (const name of ["report.html", "premis.xml", "side UNAPPROVED.cue"])
    expect(read(folder, name)).toContain("UNAPPROVED");
  const [entry] = listHistory(library, { recordingId: id, offset: 0, limit: 1 }).items;
  expect(entry).toMatchObject({ action: "recording.exported", person: "Ada", details: { folder, audio } });
});

test("the exact version of the template set is named in the audio, PREMIS and the report", async () => {
  const { library, addSide, exportTo } = await scratchLibrary();
  const { id } = await addSide("side.wav");
  const set = { name: "Deck 2", sampleRate: RATE, templates: [], clicks: [] };
  const { id: setId } = saveTemplateSet(library, set, { note: "" });
  library.store.run("UPDATE recipes SET templateVersionId = ?", templateVersionIdOf(library, setId));
  saveTemplateSet(library, { ...set, name: "Later" }, { id: setId, note: "" });
  const [side] = audioOf(await exportTo([id], { sides: true }));
  const sha256 = createHash("sha256").update(JSON.stringify(set)).digest("hex");
  expect((await readWholeAudio(side)).info.metadata.codingHistory.at(-1)).toMatch(
    new RegExp(`template set Deck 2 v1 \\(SHA-256 ${sha256}\\)`),
  );
  for (const name of ["premis.xml", "report.html"]) {
    expect(read(side, "..", name)).toMatch(new RegExp(`Deck 2.*, version 1[^]{1,20}SHA-256 ${sha256}`));
  }
  expect(JSON.parse(read(side, "..", "side.alarms.json")).templateSetSha256).toBe(sha256);
});

const HOSTILE = `../<script>alert("x")</script> & ]]> 100% \u0001"\r\nFILE "/etc/passwd" WAVE`;

async function hostileBag() {
  const scratch = await scratchLibrary();
  const { library, addSide, exportTo } = scratch;
  const [{ id }, other] = [await addSide("a.wav"), await addSide("b.flac")];
  updateRecordings(library, [id], { identifier: HOSTILE, title: HOSTILE, artist: HOSTILE, notes: HOSTILE });
  await setTracks(
    library,
    id,
    [0, 9000].map((start) => ({ start, title: HOSTILE, artist: "" })),
    "by hand",
  );
  await reviewRecordings(library, [id], { verdict: "approved", reviewer: HOSTILE, note: HOSTILE });
  const options = { bag: "here", pattern: "{identifier}/{title}" };
  const preview = await previewExport(library, {
    ...exportOptionsSchema.parse(options),
    ids: [id, other.id],
    folder: scratch.out,
  });
  return { ...scratch, preview, report: await exportTo([id, other.id], options) };
}

test("a bag is complete and valid, as previewed, holds no path of this machine, and keeps hostile titles as text", async () => {
  const { report, preview, out, folder } = await hostileBag();
  expect(report).toMatchObject({ folder: out, failed: [] });
  expect(preview.names.map(({ path }) => join(out, path))).toEqual(audioOf(report));
  tool("sha512sum", ["--strict", "-c", "manifest-sha512.txt", "tagmanifest-sha512.txt"], { cwd: out });
  const listed = (name) =>
    read(out, name)
      .trimEnd()
      .split("\n")
      .map((line) => line.slice(130))
      .sort();
  const payload = filesIn(out).filter((path) => path.startsWith("data/"));
  expect(listed("manifest-sha512.txt")).toEqual(payload);
  expect(listed("tagmanifest-sha512.txt")).toEqual(["bag-info.txt", "bagit.txt", "manifest-sha512.txt"]);
  expect(filesIn(out)).toHaveLength(payload.length + 4);
  expect(read(out, "bagit.txt")).toBe("BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n");
  const octets = payload.reduce((sum, path) => sum + statSync(join(out, path)).size, 0);
  expect(read(out, "bag-info.txt")).toMatch(
    new RegExp(`^([\\w-]+: \\S.*\n)+Payload-Oxum: ${octets}\\.${payload.length}\n$`),
  );
  for (const path of filesIn(out)) expect(read(out, path), path).not.toContain(folder);
  expect(payload.join("")).not.toMatch(/[%<>":\r\n]/);

  const inner = report.exported[0].folder;
  tool("sha512sum", ["--strict", "-c", "checksums.sha512"], { cwd: inner });
  const premis = join(inner, "premis.xml");
  expect(
    xpath(premis, "string(//eventOutcomeDetail[../../eventType='validation']/eventOutcomeDetailNote)"),
  ).toBe(HOSTILE.replace("\u0001", "\uFFFD").replace("\r", ""));
  expect(xpath(premis, "string(//object[2]//messageDigest)")).toBe(report.exported[0].audio[0].sha512);
  expect([...new Set(xpath(premis, "//eventType/text()").split("\n"))].sort()).toEqual([
    "creation",
    "fixity check",
    "ingestion",
    "modification",
    "validation",
  ]);
  expect(read(inner, "report.html")).not.toMatch(/<script|NaN|undefined|(src|href)=|url\(/);
  expect(read(inner, "report.html")).toContain("&lt;script&gt;alert(&quot;x&quot;)");
  const cue = read(
    inner,
    filesIn(inner).find((name) => name.endsWith(".cue")),
  );
  expect(cue.match(/^FILE .*/gm)).toEqual(report.exported[0].audio.map(({ name }) => `FILE "${name}" WAVE`));
  expect(cue).toMatch(
    /^( *(REM COMMENT|TITLE|PERFORMER|FILE) "[^"\r\n]*"( WAVE)?\r\n| +(TRACK|INDEX) .*\r\n)+$/,
  );
});

test.skipIf(!hasReference)("premis.xml is valid against the PREMIS 3 schema", async () => {
  const files = (await hostileBag()).report.exported.map(({ folder }) => join(folder, "premis.xml"));
  expect(files).toHaveLength(2);
  tool("xmllint", ["--noout", "--nonet", "--schema", referencePath("formats/premis.xsd"), ...files]);
});
