/** Damage that is more than a click, from the mark to the record of it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KIND_NAMES } from "../../../shared/contract/alarm.ts";
import { unpackAlarms } from "../../../shared/contract/api/packed-alarms.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { PAGE_FRAMES } from "../../../shared/rendition/pages/page.ts";
import { stateFound } from "../../../shared/rendition/signing.ts";
import { samplesOf } from "../../support/audio-files.ts";
import {
  changesBetween,
  clicksOf,
  clickySide,
  RATE,
  refusalOf,
  startBackend,
} from "../../support/backend.ts";
import { runout } from "../../support/command.ts";
import { addCrack } from "../../support/long-damage.ts";
import { chord, withClicks } from "../../support/signals.ts";

const NO_CHANGE = [[], []];
const mark = (kind, start, end) => ({ action: "add", kind, start, end, channels: [0] });
const kindsOf = (alarms) => alarms.map(({ kind = "click" }) => kind);

async function restoredSide(seconds = 2) {
  const app = await startBackend();
  const id = await app.add("side.wav", { seconds });
  const version = await app.restore(id);
  return { ...app, id, version, edit: (...edits) => app.api.editRecording({ id, edits }) };
}

async function exportOf(api, id, into) {
  const { exported } = await api.exportRecordings({ ids: [id], folder: into, unapproved: true });
  const [{ folder, audio }] = exported;
  const named = (ending) => readdirSync(folder).find((name) => name.endsWith(ending));
  return { audio, read: (ending) => readFileSync(join(folder, named(ending)), "latin1") };
}

test.each(["active", "disabled"])("an alarm remembers through its edits that it was found %s", (state) => {
  const found = { origin: "method", state };
  const switched = { ...found, edited: true, state: state === "active" ? "disabled" : "active" };
  const foundAs = stateFound(switched, found);
  expect([foundAs, stateFound({ ...switched, state }, { ...switched, foundAs })]).toEqual([state, state]);
});

test("a mark is a click or a burst by its length, and its kind is changed, undone and carried", async () => {
  const { api, id, version, edit, alarms, restore, samples } = await restoredSide();
  const { changed } = await edit(mark(undefined, 5000, 5020), mark(undefined, 6000, 6000 + 0.09 * RATE));
  expect(kindsOf(changed)).toEqual(["click", "burst"]);
  expect(kindsOf((await edit({ action: "resize", ids: [changed[0].id], end: 5500 })).changed)).toEqual([
    "burst",
  ]);

  const [found] = await alarms(id, { origin: "method", start: 10_000 });
  const before = await samples(id);
  const change = { action: "change-kind", ids: [changed[1].id, found.id], kind: "gap" };
  expect((await edit(change)).restoration.undo).toBe("Change 2 alarms to gap");
  expect(changesBetween(before, await samples(id))[0].length).toBeGreaterThan(1000);
  await api.undoEdit({ id });
  expect(changesBetween(before, await samples(id))).toEqual(NO_CHANGE);
  await api.redoEdit({ id });

  const packed = unpackAlarms(await api.getPackedAlarms({ id: version.id, kinds: true }), { kinds: true });
  expect([...packed.kind].map((index) => KIND_NAMES[index])).toEqual(kindsOf(await alarms(id)));
  await restore(id);
  expect(kindsOf(await alarms(id, { origin: "person" }))).toEqual(["burst", "gap", "gap"]);
  expect(kindsOf(await alarms(id, { start: found.start, end: found.end, channel: found.channel }))).toEqual([
    "gap",
  ]);
});

test("a long mark over a dropout is a gap, in that channel alone", async () => {
  const { api, add } = await startBackend();
  const channels = clickySide();
  channels[1].fill(0, 6020, 7400);
  const id = await add("side.wav", { channels });
  const { changed } = await api.editRecording({ id, edits: [{ action: "add", start: 6000, end: 7440 }] });
  expect(kindsOf(changed)).toEqual(["burst", "gap"]);
});

test("a second's mark is found from the next page, joins no more, and leaves the clicks in it to the method", async () => {
  const { id, edit, alarms, restore } = await restoredSide(6);
  const span = [PAGE_FRAMES - 100, PAGE_FRAMES - 100 + RATE];
  const clicks = () => alarms(id, { kind: "click", channel: 0, start: span[0], end: span[1] });
  await edit(mark("thump", ...span));
  expect(await alarms(id, { start: span[1] - 1, kind: "thump" })).toHaveLength(1);
  expect(await refusalOf(edit(mark("thump", span[1], span[1] + 50)))).toMatch(
    /^limit: .*a thump of over 1000 ms/,
  );
  await restore(id, { treatment: { method: "lsar" } });
  expect((await clicks()).length).toBeGreaterThanOrEqual(2);
  const { restoration } = await edit({ action: "protect", start: span[1] - 10, end: span[1], channels: [0] });
  expect(restoration.alarms).toBe((await alarms(id)).length - 1);
});

test("under crackle that covers the side, an edit stays in its neighbourhood and can be taken back exactly", async () => {
  const { id, edit, alarms, samples, restore } = await restoredSide();
  expect((await edit(mark("crackle", 0, 2 * RATE))).changed).toHaveLength(20);
  const before = await samples(id);
  const at = clicksOf(2)[1];
  const [click] = await alarms(id, { kind: "click", channel: 0, start: at, end: at + 5 });
  const ids = [click.id];
  const master = await samples(id, "original");
  const changesInClick = async () =>
    changesBetween(master, await samples(id))[0].filter((t) => t >= click.start && t < click.end);
  const { spans } = await edit({ action: "disable", ids });
  expect(spans).toHaveLength(1);
  expect(spans[0].end - spans[0].start).toBeLessThanOrEqual(0.2 * RATE);
  expect(await changesInClick()).toEqual([]);
  await edit({ action: "enable", ids });
  expect(changesBetween(before, await samples(id))).toEqual(NO_CHANGE);

  await edit({ action: "disable", ids });
  await restore(id);
  expect(await changesInClick()).toEqual([]);
  const [carried] = await alarms(id, { state: "disabled" });
  await edit({ action: "move", ids: [carried.id], by: 200 });
  expect(await changesInClick()).not.toEqual([]);
});

test("a deleted click is spared by the method's crackle, also when the alarm file is applied", async () => {
  const { api, add, at, alarms, restore, samples } = await startBackend();
  const random = seededRandom(1);
  const places = Array.from({ length: 300 }, () => 500 + Math.floor(random.uniform() * (2 * RATE - 1000)));
  const worn = withClicks(chord(2, { sampleRate: RATE }), places, { sampleRate: RATE, ms: 0.5 });
  const id = await add("side.wav", { channels: [worn] });
  await restore(id, { treatment: { method: "auto" } });
  const crackle = await alarms(id, { kind: "crackle" });
  const others = (await alarms(id)).filter(({ kind }) => kind !== "crackle");
  const isAlone = (alarm) => others.filter((other) => overlaps(other, alarm)).length === 1;
  const click = (await alarms(id, { kind: "click" }))
    .filter(isAlone)
    .find(({ start, end }) => crackle.some((stretch) => stretch.start < start && end < stretch.end));
  await api.editRecording({ id, edits: [{ action: "delete", ids: [click.id] }] });
  const [[master], [restored]] = [await samples(id, "original"), await samples(id)];
  expect(restored.slice(click.start, click.end)).toEqual(master.slice(click.start, click.end));

  const { exported } = await api.exportRecordings({ ids: [id], folder: at("out"), unapproved: true });
  const [{ folder }] = exported;
  const file = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith("alarms.json")),
  );
  await runout(["apply", at("side.wav"), "--alarms", file, "-o", at("again.wav")]);
  expect(changesBetween([restored], await samplesOf(at("again.wav")))).toEqual([[]]);
});

test("marking one turn of a crack finds the others in one step, which a new version keeps", async () => {
  const { api, add, alarms, restore, samples } = await startBackend();
  const music = chord(6, { sampleRate: RATE });
  const cracked = music.slice();
  const turns = addCrack(cracked, RATE).map((seconds) => Math.round(seconds * RATE));
  const id = await add("side.wav", { channels: [cracked] });
  const edits = [{ action: "mark-crack", start: turns[2] - 300, end: turns[2] + 2000 }];
  const { restoration, changed } = await api.editRecording({ id, edits });
  expect(restoration.undo).toBe("Mark crack");
  expect(changed.map(({ start }, i) => Math.abs(start - turns[i]) < RATE / 100)).toEqual(
    turns.map(() => true),
  );
  expect(await api.listCracks({ id: restoration.id })).toMatchObject([{ rpm: expect.closeTo(78.26, 0) }]);
  const error = (take) => music.reduce((sum, sample, t) => sum + (take[t] - sample) ** 2, 0);
  const [restored] = await samples(id);
  expect(error(restored)).toBeLessThan(error(cracked) / 4);

  expect((await api.editRecording({ id, edits })).changed).toEqual([]);
  await api.undoEdit({ id });
  expect(await alarms(id)).toEqual([]);
  await api.redoEdit({ id });
  await restore(id, { treatment: { method: "auto" } });
  expect(await alarms(id, { kind: "crack" })).toMatchObject(
    changed.map(({ start, end }) => ({ start, end })),
  );
  expect(error((await samples(id))[0])).toBeLessThan(error(cracked) / 4);
});

test("a marked crack's turns stay deleted, recast or split through new versions, and it stays one series", async () => {
  const { api, add, alarms, restore } = await startBackend();
  const cracked = chord(6, { sampleRate: RATE });
  const turns = addCrack(cracked, RATE).map((seconds) => Math.round(seconds * RATE));
  const id = await add("side.wav", { channels: [cracked] });
  const edit = (...edits) => api.editRecording({ id, edits });
  const markCrack = () => edit({ action: "mark-crack", start: turns[2] - 300, end: turns[2] + 2000 });
  const { changed } = await markCrack();
  await edit(
    { action: "delete", ids: [changed[1].id] },
    { action: "change-kind", ids: [changed[3].id], kind: "burst" },
    { action: "split", ids: [changed[4].id], at: turns[4] + RATE / 10 },
  );
  const cracksAfterRestore = async () =>
    api.listCracks({ id: (await restore(id, { treatment: { method: "auto" } })).id });
  const series = (count) => [{ turns: count, rpm: expect.closeTo(78.26, 0) }];
  expect(await cracksAfterRestore()).toMatchObject(series(turns.length - 2));
  expect(await cracksAfterRestore()).toMatchObject(series(turns.length - 2));
  expect((await alarms(id, { kind: "crack" })).filter(({ origin }) => origin !== "person")).toEqual([]);

  await markCrack();
  expect(await cracksAfterRestore()).toMatchObject(series(turns.length));
});

test("a mark that does not recur is a crack of one turn, and one of over a second is refused", async () => {
  const { api, version, edit } = await restoredSide();
  await edit({ action: "mark-crack", start: 6000, end: 7000 });
  expect(await api.listCracks({ id: version.id })).toMatchObject([{ turns: 1, rpm: null, start: 6000 }]);
  expect(await refusalOf(edit({ action: "mark-crack", start: 0, end: RATE + 100 }))).toMatch(
    /^limit: .*too long to repair as a crack/,
  );
});

test("a crack is listed as one series, and every record of an export tells each kind", async () => {
  const { api, at, id, version, edit } = await restoredSide(3);
  const turns = [0, 1, 2].map((turn) => 1000 + Math.round((turn * 60 * RATE) / 78));
  await edit(...turns.map((start) => mark("crack", start, start + 800)), mark("gap", 40_000, 40_500));
  const [crack, ...others] = await api.listCracks({ id: version.id });
  expect([crack, others]).toMatchObject([{ turns: 3, rpm: expect.closeTo(78, 1), disabled: 0 }, []]);
  await edit({ action: "disable", ids: crack.ids.slice(2) });

  const { read, audio } = await exportOf(api, id, at("out"));
  for (const text of [read(".html"), read("premis.xml"), read(audio[0].name)]) {
    expect(text).toMatch(/1 gap repair \([a-z ]*synthesised/);
    expect(text).toContain("2 crack repairs (");
  }
  for (const text of [read(".html"), read("premis.xml")]) {
    expect(text).toContain("3 turns at 78.0 rpm, 1 not repaired, from");
    expect(text).toMatch(/Synthesised gaps, in the master\D*0:02.500 to 0:02.531 \(frames 40000 to 40500\)/);
  }
  expect(read(".txt")).toContain("2.500000\t2.531250\tgap L");
  expect(read(".csv")).toMatch(/,person,disabled,,kalman,crack\r?\n/);
});

test("the record places synthesised sound, up to a bound, and tells of a crack that is left", async () => {
  const { api, at, id, edit } = await restoredSide(3);
  const turn = { ...mark("crack", 1000, 1800), channels: [0, 1] };
  const { changed } = await edit(turn);
  const gaps = Array.from({ length: 53 }, (_, n) => mark("gap", 16_000 + 500 * n, 16_040 + 500 * n));
  await edit({ action: "disable", ids: [changed[0].id] }, mark("burst", 4000, 4800), ...gaps);
  const { read } = await exportOf(api, id, at("out"));
  for (const text of [read(".html"), read("premis.xml")]) {
    expect(text).toContain("1 turn, 1 not repaired in every channel, from");
    expect(text).toMatch(/Partly synthesised bursts, in the master\D*0:00.250 to 0:00.300/);
    expect(text).toMatch(/\(frames 40500 to 40540\) in channel 1\s*;?\s*and 3 more/);
  }
  await api.undoEdit({ id });
  await edit({ action: "protect", start: 1000, end: 1800 });
  expect((await exportOf(api, id, at("left"))).read("premis.xml")).toContain("1 turn, 1 not repaired, from");
});

test("an alarm that was disabled and enabled again is no edit, until it outlives the search that found it", async () => {
  const { api, at, id, edit, alarms, restore } = await restoredSide();
  const ids = (await alarms(id)).map((alarm) => alarm.id);
  expect(ids.length).toBeGreaterThan(2);
  await edit({ action: "disable", ids });
  await edit({ action: "enable", ids });
  await edit({ action: "delete", ids: ids.slice(0, 1) });
  const { read } = await exportOf(api, id, at("out"));
  for (const text of [read(".html"), read("premis.xml")]) expect(text).toContain(" 1 alarm added, changed");

  await restore(id);
  expect((await exportOf(api, id, at("same"))).read(".html")).toContain(" 1 alarm added, changed");
  await restore(id, { treatment: { method: "sd-rom", settings: { sensitivity: 0 } } });
  const [, count] = /(\d+) alarms? added/.exec((await exportOf(api, id, at("again"))).read(".html"));
  expect(Number(count)).toBeGreaterThan(1);
});
