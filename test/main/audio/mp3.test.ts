import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createAudio, mp3RateFor } from "../../../main/audio/create-audio.ts";
import { holdsWholeMp3 } from "../../../main/audio/mp3/check-mp3.ts";
import { floats, scratchPath, tones, tool } from "./fixtures.ts";

async function written(sampleRate, samples, options = {}, cut = Infinity) {
  const path = scratchPath("copy.mp3");
  const info = { sampleRate, channels: samples.length, frames: samples[0].length };
  const format = { ...info, sampleFormat: floats(32) };
  const writer = await createAudio(path, { format, frames: info.frames, ...options });
  for (let at = 0; at < info.frames; at += cut)
    await writer.write(samples.map((each) => each.subarray(at, at + cut)));
  await writer.finish({ history: "Runout; declick" });
  return { path, info };
}

function decoded(path) {
  const bytes = tool("ffmpeg", "-v", "error", "-err_detect", "explode", "-i", path, "-f", "f32le", "-");
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

test.each([
  [44_100, 2, 50_001],
  [48_000, 1, 3 * 1152],
  [44_100, 1, 441],
  [22_050, 2, 9000],
  [8000, 1, 4000],
])(
  "ffmpeg decodes exactly the frames written, at their level, at %d Hz on %d channels: %d",
  async (rate, channels, frames) => {
    const samples = tones(channels, frames);
    const { path, info } = await written(rate, samples);
    const heard = decoded(path);
    expect(heard.length).toBe(channels * frames);
    // A slip of one sample would leave an error of 0.047.
    const error = samples[0].reduce((sum, value, i) => sum + (value - heard[i * channels]) ** 2, 0);
    expect(Math.sqrt(error / frames)).toBeLessThan(0.025);
    const along = samples[0].reduce((sum, value, i) => sum + value * heard[i * channels], 0);
    expect(along / samples[0].reduce((sum, value) => sum + value ** 2, 0)).toBeCloseTo(1, 2);
    expect(await holdsWholeMp3(path, info)).toBe(true);
  },
);

test("tags in any script, the history, the loudness and the markers are read by ffprobe", async () => {
  const tags = { title: "Ой, мороз / 夜来香", artist: "أم كلثوم", tracknumber: "2" };
  const markers = [
    { position: 0, length: 0, name: "Ария" },
    { position: 22_050, length: 4410, name: "Coda" },
  ];
  const { path } = await written(44_100, tones(2, 44_100), { tags, markers, loudness: { integrated: -18 } });
  const probed = JSON.parse(
    tool("ffprobe", "-v", "error", "-show_format", "-show_chapters", "-of", "json", path),
  );
  expect(probed.format.tags).toMatchObject({
    title: tags.title,
    artist: tags.artist,
    track: "2",
    LOUDNESS_VALUE: "-18.00",
  });
  expect(probed.format.tags.CODING_HISTORY.split("\r\n").at(-1)).toBe(
    "A=MPEG1L3,F=44100,B=256,M=joint-stereo,T=LAME 3.100 at a constant 256 kbit/s",
  );
  expect(probed.chapters.map(({ start, end, tags }) => [start, end, tags.title])).toEqual([
    [0, 500, "Ария"],
    [500, 600, "Coda"],
  ]);
});

test("the bytes do not depend on how the writes are cut, and NaN is silence", async () => {
  const [clean, faulty] = [tones(1, 20_000), tones(1, 20_000)];
  [clean[0][700], faulty[0][700]] = [0, NaN];
  const [whole, cut] = [await written(44_100, clean), await written(44_100, faulty, {}, 333)];
  expect(readFileSync(cut.path).equals(readFileSync(whole.path))).toBe(true);
});

test("reading back finds a changed byte, a lost end and a wrong length", async () => {
  const { path, info } = await written(44_100, tones(1, 9000));
  const bytes = readFileSync(path);
  expect(await holdsWholeMp3(path, { ...info, frames: 9001 })).toBe(false);
  writeFileSync(path, bytes.subarray(0, -1));
  expect(await holdsWholeMp3(path, info)).toBe(false);
  bytes[bytes.length - 900] ^= 1;
  writeFileSync(path, bytes);
  expect(await holdsWholeMp3(path, info)).toBe(false);
});

test("what MP3 cannot hold is refused, and each rate has one that it can", async () => {
  await expect(written(44_100, tones(6, 10))).rejects.toThrow(
    /copy\.mp3: MP3 holds one or two channels.* has 6/,
  );
  await expect(written(96_000, tones(2, 10))).rejects.toThrow(/no rate of 96000 Hz.*Choose 48000/);
  expect([96_000, 88_200, 192_000, 176_400, 44_056, 22_050, 6000].map(mp3RateFor)).toEqual([
    48_000, 44_100, 48_000, 44_100, 44_100, 22_050, 8000,
  ]);
});
