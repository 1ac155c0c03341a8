/** What users stored with any release opens whole in this one. Never change a fixture to make this pass. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { serve } from "./faults/support.ts";
import { hashOfSamples } from "./release/observe.ts";
import { samplesOf } from "./support/audio-files.ts";
import { folderAndCommand } from "./support/command.ts";
import { describeLibrary } from "./support/fixtures.ts";
import { collide } from "../shared/engine/basics/spans.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith("version-")))("%s", (version) => {
  function copy() {
    const { at, run } = folderAndCommand();
    cpSync(join(FIXTURES, version), at("."), { recursive: true });
    return { at, run };
  }

  test("the library opens with all its work, and can be edited and undone", async () => {
    const { at } = copy();
    const { api } = await serve(at("."));
    const stored = JSON.parse(readFileSync(at("library.json"), "utf8"));
    // Format 1 counted protected alarms among the repairs.
    for (const { restoration, spans } of stored.versions) {
      const isRepair = ([channel, start, end, , state]) =>
        state === "active" &&
        !restoration.protections.some((span) => collide(span, { channel: +channel, start, end }));
      restoration.alarms = spans.filter((span) => isRepair(span.split(" "))).length;
    }
    expect(await describeLibrary(api)).toMatchObject(stored);
    await api.undoEdit({ id: 1 });
    await api.editRecording({ id: 1, edits: [{ action: "add", start: 3000, end: 3010 }] });
    expect((await api.listTracks({ id: 1 }))[0].status).toBe("reopened");
  });

  test.each(["auto", "template", "kalman"])(
    "the alarm file of %s gives the very samples that it gave",
    async (method) => {
      const { at, run } = copy();
      expect(
        await run("apply", "side.flac", "--alarms", `${method}.alarms.json`, "-o", "again.wav"),
      ).toMatchObject({ code: 0, stderr: "" });
      const [then, now] = await Promise.all(
        [`${method}.flac`, "again.wav"].map((name) => samplesOf(at(name))),
      );
      expect(hashOfSamples(now)).toBe(hashOfSamples(then));
    },
  );

  test("the template set is matched against clicks", async () => {
    const { run } = copy();
    const { stdout } = await run(
      "restore",
      "side.flac",
      "--method",
      "template",
      "--templates",
      "templates.json",
      "--json",
    );
    expect(JSON.parse(stdout)[0].templateMatches).toBeGreaterThan(10);
  });
});
