import { expect, test } from "vitest";
import { copiesOf } from "../../../main/cli/library/copies.ts";
import {
  deleteExportProfile,
  findExportProfile,
  saveExportProfile,
} from "../../../main/library/catalogue/export-profiles.ts";
import { describeCopy } from "../../../shared/contract/copies.ts";
import { runout } from "../../support/command.ts";
import { filesIn, scratchLibrary } from "./support.ts";

const BOTH = ["restored", "finished"];

test.each([
  [{}, "BWF"],
  [{ format: ["flac", "mp3"] }, "FLAC; MP3"],
  [
    { copy: BOTH, format: ["flac"], rate: 44_100, bits: 16 },
    "restored FLAC; finished FLAC at 44.1 kHz, 16-bit",
  ],
  [{ copy: BOTH, format: ["mp3"] }, "restored BWF; finished MP3"],
  [{ copy: BOTH, format: ["flac", "bwf"] }, "restored FLAC; finished BWF"],
  [{ copy: ["restored"], rate: 48_000 }, "restored BWF at 48 kHz"],
  [{ copy: ["finished", "finished:mp3"], rate: 96_000 }, "finished BWF at 96 kHz; finished MP3 at 48 kHz"],
  [{ copy: ["finished:flac::24"], rate: 48_000, bits: 16 }, "finished FLAC at 48 kHz, 24-bit"],
])("the flags %j choose %s", (flags, copies) => {
  expect(copiesOf(flags).map(describeCopy).join("; ")).toBe(copies);
});

test.each([
  [{ copy: ["flat"] }, "--copy flat: a copy is restored or finished."],
  [{ format: ["ogg"] }, "the formats are bwf, flac, mp3."],
  [{ copy: ["finished:flac:44.1"] }, "a rate is a whole number from 8000 to 384000 Hz."],
  [{ format: ["mp3"], rate: 96_000 }, "MP3's rates are 8000"],
  [{ bits: 20 }, "the bits are one of 8, 16, 24, 32."],
  [{ copy: BOTH, format: ["bwf", "flac", "mp3"] }, "once for each --copy"],
])("the flags %j are refused", (flags, message) => {
  expect(() => copiesOf(flags)).toThrow(message);
});

test("a saved profile is exported by name, changed and deleted, and no two share a name", async () => {
  const { library, addSide, out, folder } = await scratchLibrary();
  await addSide("side.wav");
  const copies = copiesOf({ copy: ["restored:flac", "finished:bwf"] });
  const { id, name } = saveExportProfile(library, { name: "Salle de lecture", copies });
  const args = ["export", "--all", "--sides", "--profile", "salle de lecture", "-o", out];
  expect((await runout(["library", ...args, "--library", "library"], { cwd: folder })).code).toBe(0);
  expect(filesIn(out).filter((name) => /\.(flac|wav)$/.test(name))).toEqual([
    "side/side finished.wav",
    "side/side restored.flac",
  ]);

  for (const taken of [name.toUpperCase(), "full-set", "MP3"])
    expect(() => saveExportProfile(library, { name: taken, copies })).toThrow("there is already a profile");
  saveExportProfile(library, { id, name, copies: [{ format: "mp3" }] });
  expect(findExportProfile(library, name).copies).toEqual([{ format: "mp3" }]);
  deleteExportProfile(library, id);
  expect(findExportProfile(library, name)).toBeUndefined();
});
