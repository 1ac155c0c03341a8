/** Never change the fixture to make this pass: a better repair is a new revision of the method. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { samplesOf } from "../support/audio-files.ts";
import { folderAndCommand } from "../support/command.ts";
import { hashOfSamples } from "./observe.ts";
import { golden, RELEASE } from "./support.ts";

test.each(golden("apply"))("the alarm file $name gives the release's samples", async (pinned) => {
  const { at, run } = folderAndCommand();
  const master = join(RELEASE, "masters", pinned.master);
  const alarms = join(RELEASE, "alarms", `${pinned.name}.alarms.json`);
  const outcome = await run("apply", master, "--alarms", alarms, "-o", "again.wav");
  expect(outcome).toMatchObject({ code: 0, stderr: "" });
  expect(hashOfSamples(await samplesOf(at("again.wav")))).toBe(pinned.samples);
});
