/** Damage that is more than a click, from the mark to the record of it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KIND_NAMES } from "../../../shared/contract/alarm.ts";
import { unpackAlarms } from "../../../shared/contract/api/packed-alarms.ts";
import { PAGE_FRAMES } from "../../../shared/rendition/pages/page.ts";
import {
  changesBetween,
  clicksOf,
  clickySide,
  RATE,
  refusalOf,
  startBackend,
} from "../../support/backend.ts";

const NO_CHANGE = [[], []];
const mark = (kind, start, end) => ({ action: "add", kind, start, end, channels: [0] });
const kindsOf = (alarms) => alarms.map(({ kind = "click" }) => kind);

async function restoredSide(seconds = 2) {
  const app = await startBackend();
  const id = await app.add("side.wav", { seconds });
  const version = await app.restore(id);
  return { ...app, id, version, edit: (...edits) => app.api.editRecording({ id, edits }) };
}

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
  const { id, edit, alarms, samples } = await restoredSide();
  expect((await edit(mark("crackle", 0, 2 * RATE))).changed).toHaveLength(20);
  const before = await samples(id);
  const at = clicksOf(2)[1];
  const ids = (await alarms(id, { kind: "click", channel: 0, start: at, end: at + 5 })).map(
    (alarm) => alarm.id,
  );
  const { spans } = await edit({ action: "disable", ids });
  expect(spans).toHaveLength(1);
  expect(spans[0].end - spans[0].start).toBeLessThanOrEqual(0.2 * RATE);
  await edit({ action: "enable", ids });
  expect(changesBetween(before, await samples(id))).toEqual(NO_CHANGE);
});

test("a crack is listed as one series, and every record of an export tells each kind", async () => {
  const { api, at, id, version, edit } = await restoredSide(3);
  const turns = [0, 1, 2].map((turn) => 1000 + Math.round((turn * 60 * RATE) / 78));
  await edit(...turns.map((start) => mark("crack", start, start + 800)), mark("gap", 40_000, 40_500));
  const [crack, ...others] = await api.listCracks({ id: version.id });
  expect([crack, others]).toMatchObject([{ turns: 3, rpm: expect.closeTo(78, 1), disabled: 0 }, []]);
  await edit({ action: "disable", ids: crack.ids.slice(2) });

  const { exported } = await api.exportRecordings({ ids: [id], folder: at("out"), unapproved: true });
  const [{ folder, audio }] = exported;
  const files = readdirSync(folder);
  const read = (ending) =>
    readFileSync(
      join(
        folder,
        files.find((name) => name.endsWith(ending)),
      ),
      "latin1",
    );
  for (const text of [read(".html"), read("premis.xml"), read(audio[0].name)]) {
    expect(text).toMatch(/1 gap repair \([a-z ]*synthesised/);
    expect(text).toContain("2 crack repairs (");
  }
  for (const text of [read(".html"), read("premis.xml")]) expect(text).toContain("2 turns at 78.0 rpm");
  expect(read(".txt")).toContain("2.500000\t2.531250\tgap L");
  expect(read(".csv")).toMatch(/,person,disabled,,kalman,crack\r?\n/);
});
