import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import wavefile from "wavefile";
import { parseTemplateSet } from "../../../shared/formats/template-set-file.ts";
import { runout } from "../../support/command.ts";
import { scratchFolder } from "../../support/folders.ts";
import { chord, groove, joined } from "../../support/grooves.ts";

function folderWith(samples) {
  const cwd = scratchFolder();
  const wav = new wavefile.WaveFile();
  wav.fromScratch(1, 48000, "32f", samples);
  writeFileSync(join(cwd, "côté A.wav"), wav.toBuffer());
  return {
    learn: (...args) => runout(["templates", "learn", "côté A.wav", ...args], { cwd }),
    path: (name) => join(cwd, name),
  };
}

const side = joined(groove({ clicks: 149 }), chord(1));

test("learns from the lead-in, or from given ranges, and overwrites only when forced", async () => {
  const { learn, path } = folderWith(side);
  const written = () => parseTemplateSet("set.json", readFileSync(path("set.json"), "utf8"));
  expect(await learn("-o", "set.json")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("1 template from 13"),
  });
  expect(written().name).toBe("côté A");
  expect(await learn("-o", "set.json")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });

  const ranges = ["--range", "0.205-0.305", "--range", "0:01.005-0:01.105"];
  const options = ["--name", "Mine", "--similarity", "0.9", "--least-clique-size", "4", "--force", "--json"];
  const { stdout, stderr } = await learn("-o", "set.json", ...ranges, ...options);
  expect(JSON.parse(stdout)).toMatchObject({ clicks: 20, grooveSeconds: 0.2, templates: [{ clicks: 20 }] });
  expect(stderr).toContain("Only 20 clicks");
  expect(written()).toMatchObject({ name: "Mine", settings: { similarity: 0.9, leastCliqueSize: 4 } });
});

test("never overwrites an input, and refuses a wrong call with code 2", async () => {
  const { learn, path } = folderWith(side);
  symlinkSync(path("côté A.wav"), path("link.json"));
  expect(await learn("-o", "link.json", "--force")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("input"),
  });
  expect(await learn("-o", "set.json", "--range", "5-2")).toMatchObject({ code: 2 });
  expect(await learn("-o", "set.json", "--similarity", "2")).toMatchObject({ code: 2 });
  expect(existsSync(path("set.json"))).toBe(false);
});

test("writes nothing for a recording without a silent groove", async () => {
  const { learn, path } = folderWith(chord(1));
  expect(await learn("-o", "set.json")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--range"),
  });
  expect(existsSync(path("set.json"))).toBe(false);
});

test("in a folder, what an earlier restoration wrote is not learned from", async () => {
  const { path } = folderWith(side);
  copyFileSync(path("côté A.wav"), path("côté A.removed.wav"));
  const { stdout } = await runout(["templates", "learn", path("."), "-o", path("set.json"), "--json"]);
  expect(JSON.parse(stdout).recordings).toMatchObject([{ name: "côté A.wav" }]);
});
