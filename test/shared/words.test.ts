import { expect, test } from "vitest";
import { clock, formatCount } from "../../shared/words.ts";

test.each([0, 7, 999, 999.5, 1000, 29_025, 123_456, 1_234_567_890, -100, -1200])(
  "%d is written as English writes it",
  (count) => expect(formatCount(count)).toBe(Math.round(count).toLocaleString("en")),
);

test("a time that rounds up carries into the minutes", () => {
  expect([clock(187.25, 3), clock(59.9996, 3), clock(59.6)]).toEqual(["3:07.250", "1:00.000", "1:00"]);
});
