import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openAudio } from "../../../main/audio/open-audio.ts";
import { samplesOf, writeClip } from "../../support/audio-files.ts";
import { chunk, copied, fmt, opened, riff, saved, scratchPath, tones } from "./fixtures.ts";

const data = (values, options) => chunk("data", Buffer.from(Int16Array.from(values).buffer), options);
const integersOf = (samples) => Array.from(samples, (value) => value * 2 ** 15);

test("any stretch of a WAV with several data chunks is read as if they were one", async () => {
  const section = fc.record({
    values: fc.array(fc.integer({ min: -999, max: 999 })),
    hasFormat: fc.boolean(),
  });
  const cases = [fc.array(section, { minLength: 2, maxLength: 5 }), fc.nat(20), fc.nat(40)];
  const property = fc.asyncProperty(...cases, async (sections, start, length) => {
    const chunks = sections.flatMap(({ values, hasFormat }) => [...(hasFormat ? [fmt()] : []), data(values)]);
    const all = sections.flatMap(({ values }) => values);
    const { info, read } = await opened(saved("a.wav", riff(fmt(), ...chunks)));
    expect(info.frames).toBe(all.length);
    expect(integersOf((await read(start, length))[0])).toEqual(all.slice(start, start + length));
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a copy has the sections as one, and none of the old audio beside it", async () => {
  const input = saved("a.wav", riff(fmt(), data([1, 2]), chunk("iXML", "<x/>"), fmt(), data([3])));
  expect((await opened(input)).info.warnings).toEqual([expect.stringContaining("2 sections")]);
  const { path, ids, warnings } = await copied(input, "b.wav");
  expect([ids, warnings]).toEqual([["fmt ", "JUNK", "data", "iXML"], []]);
  expect(integersOf((await samplesOf(path))[0])).toEqual([1, 2, 3]);
});

test("a last section that was cut short is read as far as it goes", async () => {
  const { info } = await opened(
    saved("a.wav", riff(fmt(), data([1, 2, 3, 4, 5]), data([6, 7], { size: 800 }))),
  );
  expect(info).toMatchObject({
    frames: 7,
    warnings: expect.arrayContaining([expect.stringMatching(/truncated/)]),
  });
});

test("sections that cannot be joined are refused with the cause", async () => {
  const twoRates = saved("a.wav", riff(fmt(), data([1]), fmt({ rate: 16_000 }), data([2])));
  await expect(openAudio(twoRates)).rejects.toThrow(/different formats \(8000 Hz.*16000 Hz/);
  const aiff = readFileSync(await writeClip(scratchPath("a.aiff"), tones(1, 50)));
  await expect(openAudio(saved("b.aiff", aiff, aiff.subarray(aiff.indexOf("SSND"))))).rejects.toThrow(
    "a second section of audio",
  );
});

test.each(["wav", "rf64", "w64", "aiff"])("two %s files joined end to end are refused", async (extension) => {
  const bytes = readFileSync(await writeClip(scratchPath(`a.${extension}`), tones(1, 2000)));
  await expect(openAudio(saved("both", bytes, bytes))).rejects.toThrow(
    `joined end to end: a second header begins at byte ${bytes.length}`,
  );
});
