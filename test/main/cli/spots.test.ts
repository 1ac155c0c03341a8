import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { spotSchema } from "../../../shared/contract/spots.ts";
import { writeClip } from "../../support/audio-files.ts";
import { folderAndCommand } from "../../support/command.ts";
import { chord, withClicks } from "../../support/signals.ts";

test("--spots leads with the loud click that was left in, places it in a finished copy, and rates the side", async () => {
  const { at, run } = folderAndCommand();
  const [repaired, missed] = [60_000, 250_000];
  await writeClip(at("in.wav"), [withClicks(chord(6), [repaired, missed], { size: 0.6, ms: 0.5 })]);
  writeFileSync(at("one.txt"), `${repaired / 48_000}\t${(repaired + 24) / 48_000}\tclick\n`);
  const finish = ["--finish", "trim=1-", "--finish", "speed=2"];
  const [applied, restored] = await Promise.all([
    run("apply", "in.wav", "--labels", "one.txt", "-o", "a.wav", "--spots", "a.json", ...finish),
    run("restore", "in.wav", "-o", "r.wav", "--spots", "r.json", "--json"),
  ]);
  const [partly, wholly] = ["a.json", "r.json"].map((name) => JSON.parse(readFileSync(at(name), "utf8")));

  expect(partly).toMatchObject({ format: "runout-spots", version: 1, sampleRate: 48_000 });
  const [first] = partly.spots;
  expect(spotSchema.parse(first)).toMatchObject({ kind: "remaining", channel: 0 });
  expect([first.start <= missed, first.end > missed, first.end - first.start < 24_000]).toEqual([
    true,
    true,
    true,
  ]);
  expect(first.inCopy.start).toBe(Math.round(first.start / 2) - 24_000);
  expect(applied.stdout).toMatch(/\d+ spots? worth hearing; what remains is rated/);
  expect(wholly.remaining).toBeLessThan(partly.remaining);
  expect(JSON.parse(restored.stdout)[0]).toMatchObject({
    spots: wholly.spots.length,
    remaining: wholly.remaining,
  });
});
