import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasReference } from "../../support/reference.ts";
import { scoreRuns } from "./scoring.ts";

const node = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

test.each([
  ["2, { atLeast: 1 }", 0],
  ["2, { atMost: 1 }", 1],
  ["NaN, { atLeast: 1 }", 1],
])("checking %s ends the benchmark with code %i", (check, code) => {
  const report = JSON.stringify(new URL("report.ts", import.meta.url));
  const { status, stdout } = node(
    "-e",
    `import(${report}).then((report) => report.checkTarget("figure", ${check}))`,
  );
  expect([status, stdout.split(" ")[0]]).toEqual([code, code === 0 ? "met" : "MISSED"]);
});

test("an unknown benchmark is a wrong call, and the known ones are listed", () => {
  const { status, stdout } = node(join(import.meta.dirname, "../main.ts"), "nonesuch");
  expect([status, stdout]).toEqual([2, expect.stringContaining("quality")]);
});

describe.skipIf(!hasReference)("scoring the corpus", () => {
  test("the untreated input keeps its known grade, and a method is scored from its alarms", async () => {
    const runs = [{ method: "untreated" }, { method: "kalman", templates: false }];
    const [untreated, kalman] = await scoreRuns(runs, { suites: ["dense"], cases: ["guitar"], threads: 1 });
    expect(untreated).toMatchObject({ identical: 1, worse: 0, coverage: 0, errorReductionDb: 0 });
    expect(untreated.grade).toBeCloseTo(-3.876, 3);
    expect(kalman.coverage).toBeGreaterThan(0.9);
    expect(kalman.grade).toBeGreaterThan(untreated.grade);
  });
});
