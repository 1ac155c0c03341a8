/** Files beyond 4 GB. They are sparse, so they take no room and no time. */
import { closeSync, ftruncateSync, openSync, readdirSync, statSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { carriedMetadata } from "../../../main/audio/metadata/carried.ts";
import { wavEncoder } from "../../../main/audio/wav/write-wav.ts";
import { chunk, fmt, integers, opened, scratchPath, tool, words } from "./fixtures.ts";

const BYTES = 5 * 2 ** 30;
const FRAMES = BYTES / 2;
const long = (value) => words(value % 2 ** 32, Math.floor(value / 2 ** 32));
const TITLE = chunk("LIST", Buffer.concat([Buffer.from("INFO"), chunk("INAM", "Side A")]));

/** Silence that ends with one sample of 0.5, between `head` and `tail`. */
function sparse(head, tail) {
  const [path, header] = [scratchPath("long.wav"), Buffer.concat(head)];
  const file = openSync(path, "w");
  writeSync(file, header);
  ftruncateSync(file, header.length + BYTES);
  const ending = Buffer.concat([Buffer.of(0, 0x40), tail]);
  writeSync(file, ending, 0, ending.length, header.length + BYTES - 2);
  closeSync(file);
  return path;
}

const rf64 = (dataSize) => [
  chunk("RF64", "WAVE", { size: 0xffffffff }),
  chunk("ds64", Buffer.concat([long(72 + BYTES + TITLE.length), long(BYTES), long(FRAMES), words(0)])),
  fmt(),
  chunk("data", "", { size: dataSize }),
];
const wav = (size) => [chunk("RIFF", "WAVE", { size }), fmt(), chunk("data", "", { size })];

test.each([
  ["RF64", rf64(0xffffffff), []],
  ["RF64 with a wrapped 32-bit size", rf64(BYTES % 2 ** 32), []],
  ["WAV whose size wrapped", wav(BYTES % 2 ** 32), [expect.stringContaining("longer than the 4 GB")]],
  [
    "WAV whose size stuck at its largest",
    wav(0xffffffff),
    [expect.stringContaining("does not give the audio's size")],
  ],
])("5 GB of %s is read to its last sample", async (_, head, warnings) => {
  const reader = await opened(sparse(head, TITLE));
  expect(reader.info).toMatchObject({ frames: FRAMES, warnings, metadata: { tags: { title: "Side A" } } });
  expect(await reader.read(FRAMES - 2, 9)).toEqual([Float64Array.of(0, 0.5)]);
});

/** The headers and chunks of an output, around a hole where its samples would be. */
async function withoutSamples(name, options) {
  const path = scratchPath(name);
  const file = openSync(path, "w");
  const encoder = wavEncoder(path, options, carriedMetadata(path, options, []), []);
  await encoder.finish({ write: async (bytes, at) => writeSync(file, bytes, 0, bytes.length, at) }, "Runout");
  closeSync(file);
  return path;
}

test.each([
  ["a.wav", "rf64"],
  ["a.bw64", "bw64"],
  ["a.w64", "wave64"],
])("5 GB written to %s is %s", async (name, container) => {
  const source = await opened(sparse(wav(BYTES % 2 ** 32), TITLE));
  const path = await withoutSamples(name, { format: source.info, frames: FRAMES, source });
  const metadata = { tags: { title: "Side A" }, codingHistory: [expect.stringContaining("T=Runout")] };
  expect((await opened(path)).info).toMatchObject({ container, frames: FRAMES, warnings: [], metadata });
  // Of Wave64, ffprobe only estimates the length.
  const [{ duration_ts: length }] = JSON.parse(tool("ffprobe", "-show_streams", "-of", "json", path)).streams;
  expect(Math.abs(length - FRAMES)).toBeLessThan(container === "wave64" ? 100 : 1);
});

test("WAV becomes RF64 only when the whole file would pass 4 GB", async () => {
  const format = { sampleRate: 8000, channels: 1, sampleFormat: integers(16) };
  for (const [frames, container] of [
    [2 ** 31 - 1000, "wav"],
    [2 ** 31 - 100, "rf64"],
  ]) {
    const path = await withoutSamples("a.wav", { format, frames });
    expect((await opened(path)).info).toMatchObject({ container, frames, warnings: [] });
    expect(statSync(path).size > 2 ** 32).toBe(container === "rf64");
  }
});

test("AIFF past 4 GB is refused before anything is written", async () => {
  const [path, format] = [
    scratchPath("a.aiff"),
    { sampleRate: 8000, channels: 1, sampleFormat: integers(16) },
  ];
  await expect(createAudio(path, { format, frames: FRAMES })).rejects.toThrow("AIFF holds at most 4 GB");
  expect(readdirSync(dirname(path))).toEqual([]);
});
