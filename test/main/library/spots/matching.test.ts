import { expect, test } from "vitest";
import { refusalOf, startBackend } from "../../../support/backend.ts";

test("alarms are filtered by length and confidence too, and all that match are edited as one step", async () => {
  const { api, add, alarms, restore } = await startBackend();
  const id = await add("side.wav");
  const version = await restore(id, {});
  await api.editRecording({
    id,
    edits: [{ action: "add", start: 100, end: 500, channels: [1], kind: "burst" }],
  });
  const all = await alarms(id);
  const idsOf = (filter) => api.listAlarmIds({ id: version.id, ...filter });
  const where = (passes) => all.filter(passes).map((alarm) => alarm.id);
  expect(await idsOf({ leastLength: 400, mostLength: 400 })).toEqual(where(({ kind }) => kind === "burst"));
  expect(await idsOf({ mostLength: 399 })).toEqual(where(({ start, end }) => end - start < 400));
  const lowest = (await alarms(id, { sort: "confidence" }))[0].confidence;
  expect(lowest).toBe(Math.min(...all.flatMap(({ confidence }) => confidence ?? [])));
  expect(await idsOf({ mostConfidence: lowest })).toEqual(where(({ confidence }) => confidence === lowest));

  const filter = { channel: 1, leastConfidence: lowest };
  const matches = where(({ channel, origin }) => channel === 1 && origin !== "person");
  const order = { id, action: "disable", filter };
  expect(await refusalOf(api.editMatchingAlarms({ ...order, count: 99 }))).toMatch(
    /^conflict: side\.wav: .* not 99/,
  );
  const { restoration } = await api.editMatchingAlarms({ ...order, count: matches.length });
  expect(restoration.undo).toBe(`Disable ${matches.length} alarms`);
  expect(await idsOf({ state: "disabled" })).toEqual(matches);
  await api.undoEdit({ id });
  expect(await alarms(id)).toEqual(all);
  const none = await api.editMatchingAlarms({ id, action: "delete", filter: { kind: "gap" } });
  expect(none.restoration.undo).toBe("Add burst");
});
