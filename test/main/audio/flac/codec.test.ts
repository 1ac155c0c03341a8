import { readFileSync, statSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { frameHeader, parseFrameHeader } from "../../../../main/audio/flac/frame-header.ts";
import { readWholeAudio } from "../../../../main/audio/open-audio.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { samplesOf, writeClip } from "../../../support/audio-files.ts";
import { hasReference } from "../../../support/reference.ts";
import {
  copied,
  fingerprint,
  floats,
  integers,
  opened,
  sample,
  saved,
  scratchPath,
  tones,
  tool,
} from "../fixtures.ts";

/** Stretches that call for each kind of subframe, with channels at opposite extremes to widen the side. */
function awkward(channels, bits) {
  const [random, scale] = [seededRandom(bits), 2 ** (bits - 1)];
  const kinds = [
    () => -1,
    () => 2 * random.uniform() - 1,
    (i, c) => ((i + c) % 2 ? 1 : -1),
    (i, c) => (i % 500 ? 0 : c % 2 ? -1 : 1),
    (i) => ((i % 4096) - 2048) / scale,
    (i, c) => Math.round(4 * Math.sin(i / 20 + c)) / 8,
    (i, c) => Math.sin(i / 7) * (c % 2 ? -1 : 1),
    (i, c) => 0.5 * Math.sin(i / 3) + (c % 2 ? 0.01 * random.uniform() : 0),
    (i, c) => 0.5 * Math.sin(i / 3) + (c % 2 ? 0 : 0.01 * random.uniform()),
  ];
  const onGrid = (value) => Math.max(-scale, Math.min(scale - 1, Math.floor(value * scale))) / scale + 0;
  return Array.from({ length: channels }, (_, c) =>
    new Float64Array(4096 * 8 + 3001).map((_, i) => onGrid(kinds[i >> 12](i, c))),
  );
}

test.each([
  [4, 1],
  [7, 2],
  [8, 3],
  [12, 4],
  [16, 2],
  [17, 5],
  [20, 6],
  [24, 2],
  [24, 7],
  [31, 2],
  [32, 2],
  [32, 8],
])(
  "%i bits in %i channels come back exactly, and the reference decoder finds the same MD5",
  async (bits, count) => {
    const channels = awkward(count, bits);
    const path = await writeClip(scratchPath("a.flac"), channels, { sampleFormat: integers(bits) });
    const read = await readWholeAudio(path);
    expect(fingerprint(read.channels)).toEqual(fingerprint(channels));
    expect(read.info).toMatchObject({
      sampleFormat: integers(bits),
      warnings: [],
      metadata: { md5: expect.any(String) },
    });
    tool("flac", "--test", "--warnings-as-errors", path);
  },
);

test.each([
  [16, "-0"],
  [24, "-8"],
  [32, "-8"],
  [32, "--lax -l 32 -b 65535 -r 15"],
  [8, "-b 17"],
])("%i bits from the reference encoder with %s decode exactly", async (bits, flags) => {
  const channels = awkward(2, bits);
  const wav = await writeClip(scratchPath("a.wav"), channels, { sampleFormat: integers(bits) });
  tool("flac", ...flags.split(" "), wav);
  expect(fingerprint(await samplesOf(wav.replace(/wav$/, "flac")))).toEqual(fingerprint(channels));
});

test.each([
  [1, 1],
  [2, 1234],
  [15, 11_000],
  [4096, 384_000],
  [4097, 352_800],
  [300, 65_537],
])("%i frames at %i Hz pass the reference decoder", async (frames, sampleRate) => {
  const path = await writeClip(scratchPath("a.flac"), tones(2, frames), { sampleRate });
  tool("flac", "--test", "--warnings-as-errors", path);
  expect((await opened(path)).info).toMatchObject({ frames, sampleRate });
});

test("a frame header holds any frame number", () => {
  const stream = { sampleRate: 44_100, channels: 2, bits: 16 };
  const numbers = fc.tuple(fc.nat(2 ** 31 - 1), fc.nat(31)).map(([value, shift]) => value >> shift);
  const holds = (number) =>
    parseFrameHeader(Buffer.from(frameHeader(stream, number, 4096, 1)), 0, stream)?.number === number;
  fc.assert(fc.property(numbers, holds), { seed: 1, numRuns: 500 });
});

test("floats are refused before anything is written", async () => {
  await expect(writeClip(scratchPath("a.flac"), tones(1, 9), { sampleFormat: floats(32) })).rejects.toThrow(
    /a\.flac: FLAC holds only integers.*Write WAV or AIFF/,
  );
});

describe("a long file", () => {
  // Silence between the tones makes the bit rate a poor guide to a sample's place.
  const channels = tones(2, 1_200_000).map((samples) => samples.fill(0, 100_000, 700_000));
  const long = () => writeClip(scratchPath("long.flac"), channels);
  const window = (start, frames) =>
    fingerprint(channels.map((samples) => samples.subarray(start, start + frames)));

  test("gives any window, to calls that overlap", async () => {
    const path = await long();
    const windows = fc.array(fc.tuple(fc.nat(1_200_000), fc.nat(90_000)), { minLength: 1, maxLength: 4 });
    const matches = async (list) => {
      const reader = await opened(path);
      const read = await Promise.all(list.map(([start, frames]) => reader.read(start, frames)));
      expect(read.map(fingerprint)).toEqual(list.map((span) => window(...span)));
    };
    await fc.assert(fc.asyncProperty(windows, matches), { seed: 2, numRuns: 15 });
  });

  test("reads nothing again for a window within the one before", async () => {
    const reader = await opened(await long());
    await reader.read(700_000, 300_000);
    const read = vi.spyOn(reader.stored.file, "read");
    expect(fingerprint(await reader.read(800_000, 200_000))).toEqual(window(800_000, 200_000));
    expect(read).not.toHaveBeenCalled();
  });

  test("has a seek table that names true frames", async () => {
    const path = await long();
    const { offset, size } = (await opened(path)).stored.chunks.at(-1);
    const points = [
      ...String(tool("metaflac", "--list", path)).matchAll(/sample_number=(\d+), stream_offset=(\d+)/g),
    ];
    const stream = { sampleRate: 48_000, channels: 2, bits: 16 };
    const found = points.map(
      (point) => parseFrameHeader(readFileSync(path), offset + size + Number(point[2]), stream).number * 4096,
    );
    expect(found).toEqual([0, 483_328, 966_656]);
    expect(points.map((point) => Number(point[1]))).toEqual(found);
  });

  test("that ffmpeg cut without decoding starts at its first frame", async () => {
    const cut = saved(
      "cut.flac",
      tool("ffmpeg", "-ss", "20", "-i", await long(), "-c", "copy", "-f", "flac", "-"),
    );
    const { info, channels } = await readWholeAudio(cut);
    expect(info.frames).toBeCloseTo(240_000, -4);
    expect(fingerprint(channels)).toEqual(window(1_200_000 - info.frames, info.frames));
  });
});

describe.skipIf(!hasReference)("on real audio", () => {
  test.each(["flac-s16-baseline.flac", "flac-wasted-bits.flac", "bwf-sounddevices-odd-data.wav"])(
    "%s is within a fiftieth of the size that flac -5 gives",
    async (name) => {
      const { path } = await copied(sample(name), "a.flac");
      expect(statSync(path).size).toBeLessThan(1.02 * tool("flac", "-5", "--stdout", path).length);
    },
  );

  test("signal below a WAV's valid bits is kept", async () => {
    const { path, warnings } = await copied(sample("wav-s20.wav"), "a.flac");
    expect(await samplesOf(path)).toEqual(await samplesOf(sample("wav-s20.wav")));
    expect(warnings).toEqual(["The source declares 20 bits but uses more, so 24 were kept."]);
  });
});
