import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkMd5 } from "../../../../main/audio/embedded-md5.ts";
import { samplesOf, writeClip } from "../../../support/audio-files.ts";
import { chunk, copied, opened, riff, saved, scratchPath, tones, tool } from "../fixtures.ts";

const MARKERS = [{ position: 100, length: 0, name: "Needle drop" }];
const DESCRIBED = {
  tags: { title: "Side A" },
  markers: MARKERS,
  bext: { description: "Disc 12", timeReference: 7 },
};
const EXTRAS = [chunk("iXML", "<odd/>."), chunk("PEAK", "old peak")];
const historyOf = ({ codingHistory }) => codingHistory.map((line) => line.split("T=")[1]);

function flac(flag, input, output) {
  tool("flac", flag, "--keep-foreign-metadata", "-o", output, input);
  return output;
}

const original = (name) =>
  writeClip(scratchPath(name), tones(2, 5000), { ...DESCRIBED, md5: true, history: ["Transfer"] });

async function keptWav() {
  const chunks = readFileSync(await original("a.wav")).subarray(12);
  return flac("-5", saved("a.wav", riff(chunks, ...EXTRAS)), scratchPath("a.flac"));
}

async function expectDescribed(path, history) {
  const { metadata } = (await opened(path)).info;
  expect(metadata).toMatchObject(DESCRIBED);
  expect(historyOf(metadata)).toEqual(history);
}

test.each(["wav", "rf64", "w64", "aiff"])(
  "what a FLAC keeps of a %s file is read and carried",
  async (from) => {
    const input = flac("-5", await original(`a.${from}`), scratchPath("a.flac"));
    await expectDescribed(input, ["Transfer"]);
    for (const name of ["b.wav", "b.flac", "b.aiff"]) {
      const { path, warnings } = await copied(input, name, { history: "Runout" });
      await expectDescribed(path, ["Transfer", "Runout"]);
      expect(warnings).toEqual([]);
    }
  },
);

test("a WAV copy gets the other kept chunks, and an MD5 of its own samples", async () => {
  const { path, ids, warnings } = await copied(await keptWav(), "b.wav");
  expect(ids).toEqual(expect.arrayContaining(["iXML", "MD5 "]));
  expect(warnings).toEqual([expect.stringContaining("PEAK")]);
  expect(await checkMd5(await opened(path))).toBeUndefined();
});

test("a FLAC copy of changed samples keeps no stale chunk, and flac makes a WAV of it again", async () => {
  const [input, repaired] = [await keptWav(), tones(2, 5000).reverse()];
  const copy = await writeClip(scratchPath("b.flac"), repaired, {
    source: await opened(input),
    history: ["Runout"],
  });
  expect(readFileSync(copy, "latin1")).not.toMatch(/riffMD5 |riffPEAK/);
  const wav = flac("-d", copy, scratchPath("c.wav"));
  await expectDescribed(wav, ["Transfer", "Runout"]);
  expect([await samplesOf(wav), (await opened(wav)).info.warnings]).toEqual([repaired, []]);
  expect(readFileSync(wav).includes(EXTRAS[0])).toBe(true);
});

test("an excerpt moves the kept markers and time, and a comment wins over a kept tag", async () => {
  const input = await keptWav();
  tool("metaflac", "--set-tag=TITLE=Retitled", input);
  for (const name of ["b.wav", "b.flac"]) {
    const { path } = await copied(input, name, { sourceStart: 40, frames: 1000 });
    const { info } = await opened(name === "b.wav" ? path : flac("-d", path, scratchPath("c.wav")));
    expect(info).toMatchObject({
      frames: 1000,
      warnings: [],
      metadata: { tags: { title: "Retitled" }, markers: [{ position: 60 }], bext: { timeReference: 47 } },
    });
  }
});

test("a kept chunk that is damaged is reported, and the rest is read", async () => {
  const bytes = readFileSync(await keptWav());
  bytes.writeUInt32LE(9999, bytes.indexOf("iXML") + 4);
  const { info } = await opened(saved("b.flac", bytes));
  expect(info).toMatchObject({
    metadata: DESCRIBED,
    warnings: [expect.stringContaining("1 could not be read")],
  });
});
