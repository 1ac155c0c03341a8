import { expect, test } from "vitest";
import { accountOf, parseAlarmFile } from "../../../shared/formats/alarm-file.ts";
import { AlarmFileText } from "../../../shared/formats/write-alarm-file.ts";
import { isRepair } from "../../../shared/rendition/rendition.ts";
import { EDITED_ALARM_FILE } from "./edited-alarm-file.ts";

const file = parseAlarmFile("a.json", EDITED_ALARM_FILE);
const WHOLE = { start: 0, end: 9000 };

test("a file that is read as it was edited is written again as it was", () => {
  const account = accountOf(file, "as it was edited");
  const text = new AlarmFileText({
    ...account,
    recipe: account.recipe(),
    otherRecipes: new Map([[1, account.recipe(1)]]),
  });
  const spelled =
    text.opening() +
    text.alarms(account.alarmsIn(WHOLE)) +
    text.corrections(file.corrections) +
    text.closing();
  expect(parseAlarmFile("b.json", spelled)).toMatchObject(file);
  expect(account.alarmsIn(WHOLE).map(({ state }) => state)).toEqual([
    "active",
    "active",
    "active",
    "deleted",
  ]);
});

test("a protected alarm that a person makes active in the file is repaired", () => {
  const repairs = (text) => {
    const account = accountOf(parseAlarmFile("a.json", text), "as it is listed");
    return account.alarmsIn(WHOLE).filter((alarm) => isRepair(account, alarm)).length;
  };
  expect([EDITED_ALARM_FILE, EDITED_ALARM_FILE.replace('"disabled"', '"active"')].map(repairs)).toEqual([
    2, 3,
  ]);
});

test.each(["2026-03-01 09:30:00Z", "2026-03-01T15:00:00+05:30", "2026-03-01T10:30:00+0100"])(
  "%s is read as UTC",
  (at) => {
    expect(parseAlarmFile("a.json", EDITED_ALARM_FILE.replaceAll(file.making.at, at))).toEqual(file);
  },
);

test("a time without its zone is refused", () => {
  expect(() => parseAlarmFile("a.json", EDITED_ALARM_FILE.replace(".000Z", ""))).toThrow(
    "made.at is wrong: expected a time with its zone",
  );
});
