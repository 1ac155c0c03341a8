import { expect, test } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { integers, opened, scratchPath, tones } from "./fixtures.ts";

async function made(name, sampleRate, channels, bits, options) {
  const path = scratchPath(name);
  const format = { sampleRate, channels, sampleFormat: integers(bits) };
  const writer = await createAudio(path, { format, frames: sampleRate / 10, ...options });
  await writer.write(tones(channels, sampleRate / 10));
  await writer.finish({ history: name });
  return opened(path);
}

const master = (extension) =>
  made(`master.${extension}`, 96_000, 2, 24, {
    bext: { originator: "GB, Archive", timeReference: 960_000 },
    loudness: { integrated: -30, range: 9, maxTruePeak: -6 },
    tags: { title: "Side A", replaygain_track_gain: "+12 dB" },
    markers: [{ position: 4800, length: 960, name: "Aria" }],
  });

test.each([
  ["wav", "wav"],
  ["wav", "flac"],
  ["flac", "flac"],
  ["flac", "wav"],
  ["aiff", "aiff"],
])("a processed copy of %s in %s describes its own samples", async (from, to) => {
  const loudness = { integrated: -18.25, maxTruePeak: -1.5 };
  const source = await master(from);
  const { metadata } = (await made(`copy.${to}`, 44_100, 1, 16, { source, loudness, sourceStart: 960 })).info;
  expect(metadata.bext).toMatchObject({ originator: "GB, Archive", timeReference: 441_441 });
  expect(metadata.bext.loudness).toEqual(loudness);
  if (to === "wav") expect(metadata.bext.version).toBe(2);
  expect(metadata.tags).toEqual({ title: "Side A" });
  expect(metadata.markers).toMatchObject([{ position: 1764, name: "Aria" }]);
  expect(metadata.codingHistory.at(-1)).toBe(`A=PCM,F=44100,W=16,M=mono,T=copy.${to}`);
});

test.each(["wav", "flac"])("in %s, the master's loudness stays with a flat copy alone", async (extension) => {
  const source = await master(extension);
  const loudnessOf = async (options) =>
    (await made(`copy.${extension}`, 96_000, 2, 24, { source, ...options })).info.metadata.bext.loudness;
  expect(await loudnessOf({})).toEqual({ integrated: -30, range: 9, maxTruePeak: -6 });
  expect(await loudnessOf({ processed: true })).toBeUndefined();
});
