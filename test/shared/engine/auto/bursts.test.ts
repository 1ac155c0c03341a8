import { expect, test } from "vitest";
import { withBurstsJoined } from "../../../../shared/engine/auto/judge/bursts.ts";

const part = (start, score) => ({ start, score, wave: new Float64Array(50) });

test("doubtful parts on either side of a sure click become likely", () => {
  const parts = [part(900, 5e5), part(1000, 1e5), part(1060, 2e3)];
  expect(withBurstsJoined(parts, [-3, 5, -1])).toEqual([1, 5, 3]);
});

test.each([
  ["a candidate further off", part(1200, 1e5), 5],
  ["a faint one", part(1060, 100), 5],
  ["a far louder one", part(1060, 1e7), 5],
  ["the neighbour of an unsure click", part(1060, 1e5), 2],
])("%s keeps its odds", (_, neighbour, logOdds) => {
  expect(withBurstsJoined([part(1000, 1e5), neighbour], [logOdds, -3])).toEqual([logOdds, -3]);
});
