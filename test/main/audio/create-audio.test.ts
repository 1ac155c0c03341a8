import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import wavefile from "wavefile";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { readWholeAudio } from "../../../main/audio/open-audio.ts";
import { samplesOf, writeClip } from "../../support/audio-files.ts";
import {
  chunk,
  copied,
  fingerprint,
  floats,
  fmt,
  integers,
  interleaved,
  opened,
  riff,
  saved,
  scratchPath,
  tones,
  words,
} from "./fixtures.ts";

const EXTENSIONS = ["wav", "rf64", "bw64", "w64", "aiff", "aifc", "flac"];
const INTEGERS = [4, 8, 12, 16, 20, 24, 32].map(integers);
const MONO = { sampleRate: 8000, channels: 1, sampleFormat: integers(16) };

function audioIn({ kind, validBits }) {
  const scale = 2 ** (validBits - 1);
  const integer = fc.integer({ min: -scale, max: scale - 1 }).map((value) => value / scale);
  const value =
    kind === "int" ? integer : validBits === 32 ? fc.float({ noNaN: true }) : fc.double({ noNaN: true });
  return fc.nat(40).chain((length) => {
    const channel = fc
      .array(value, { minLength: length, maxLength: length })
      .map((list) => Float64Array.from(list));
    return fc.array(channel, { minLength: 1, maxLength: 8 });
  });
}

test.each(EXTENSIONS)(
  "any audio comes back exactly from .%s, however the writes divide it",
  async (extension) => {
    for (const sampleFormat of extension === "flac" ? INTEGERS : [...INTEGERS, floats(32), floats(64)]) {
      const comesBack = async (channels, sampleRate, cut) => {
        const [path, frames] = [scratchPath(`a.${extension}`), channels[0].length];
        const format = { sampleRate, channels: channels.length, sampleFormat };
        const writer = await createAudio(path, { format, frames });
        const parts = [[0, cut], [cut]].map((range) => channels.map((samples) => samples.subarray(...range)));
        await Promise.all([...parts.map(writer.write), writer.finish()]);
        const read = await readWholeAudio(path);
        expect(fingerprint(read.channels)).toEqual(fingerprint(channels));
        expect(read.info).toMatchObject({ ...format, warnings: frames ? [] : ["The file holds no audio."] });
      };
      const rates = fc.integer({ min: 1, max: 384_000 });
      await fc.assert(fc.asyncProperty(audioIn(sampleFormat), rates, fc.nat(40), comesBack), {
        seed: sampleFormat.validBits,
        numRuns: 5,
      });
    }
  },
);

test.each([...[8, 16, 24, 32].map(integers), floats(32), floats(64)])(
  "wavefile reads our $bits-bit $kind WAV",
  async (sampleFormat) => {
    const { kind, bits } = sampleFormat;
    const channels = kind === "int" ? tones(3, 100, bits) : tones(2, 101, 24);
    const options = { sampleFormat, tags: { title: "Side A" }, bext: { originator: "GB, Archive" } };
    const markers = [{ position: 48, length: 0, name: "start" }];
    const wav = new wavefile.WaveFile(
      readFileSync(await writeClip(scratchPath("a.wav"), channels, { ...options, markers })),
    );
    const stored = (value) => (kind === "float" ? value : value * 2 ** (bits - 1) + (bits === 8 ? 128 : 0));
    expect(wav.getSamples(true)).toEqual(interleaved(channels).map(stored));
    expect(wav.bext.originator).toBe("GB, Archive".padEnd(32, "\0"));
    expect(wav.listCuePoints()).toMatchObject([{ dwSampleOffset: 48, label: "start" }]);
  },
);

describe.each(["wav", "aiff", "flac"])(".%s", (extension) => {
  test.each([8, 16, 24, 32])("rounds and clamps to %i bits", async (bits) => {
    const step = 2 ** (1 - bits);
    const given = Float64Array.of(
      1,
      7,
      1e30,
      Infinity,
      -1.5,
      -Infinity,
      NaN,
      0.4 * step,
      0.6 * step,
      -0.6 * step,
    );
    const path = await writeClip(scratchPath(`a.${extension}`), [given], { sampleFormat: integers(bits) });
    expect(await samplesOf(path)).toEqual([
      Float64Array.of(...Array(4).fill(1 - step), -1, -1, 0, 0, step, -step),
    ]);
  });

  test.each([
    ["abort", (writer) => writer.abort()],
    ["too few frames", (writer) => expect(writer.finish()).rejects.toThrow("only 5 of the declared 9")],
    [
      "too many frames",
      (writer) => expect(writer.write(tones(1, 5))).rejects.toThrow("more than the declared"),
    ],
    [
      "a wrong channel count",
      (writer) => expect(writer.write(tones(2, 1))).rejects.toThrow("expected 1 channels"),
    ],
  ])("leaves nothing after %s", async (_, end) => {
    const path = scratchPath(`a.${extension}`);
    const writer = await createAudio(path, { format: MONO, frames: 9 });
    await writer.write(tones(1, 5));
    await end(writer);
    expect(readdirSync(dirname(path))).toEqual([]);
  });
});

test("an output replaces a file only when asked, and abort after finish leaves it", async () => {
  const path = saved("a.wav", "earlier");
  await expect(createAudio(path, { format: MONO, frames: 0 })).rejects.toMatchObject({ kind: "conflict" });
  const writer = await createAudio(path, { format: MONO, frames: 0, overwrite: true });
  expect(readFileSync(path, "utf8")).toBe("earlier");
  await writer.finish();
  await writer.abort();
  expect(readFileSync(path)).toHaveLength(44);
});

test("no output appears if its source changed meanwhile", async () => {
  const source = await opened(await writeClip(scratchPath("a.wav"), tones(1, 5)));
  const path = scratchPath("b.wav");
  const writer = await createAudio(path, { format: MONO, frames: 5, source });
  await writer.write(await source.read(0, 5));
  appendFileSync(source.path, "more");
  await expect(writer.finish()).rejects.toThrow("a.wav: the file changed");
  expect(readdirSync(dirname(path))).toEqual([]);
});

test.each([
  [32, words(0x7fc00001, 0x7f800001, 0xffa12345, 0x80000000, 1)],
  [64, words(1, 0x7ff00000, 0x12345678, 0xfff80000, 0, 0x80000000)],
])("%i-bit NaN payloads, negative zero and subnormals survive WAV to AIFF to WAV", async (bits, samples) => {
  const input = saved("a.wav", riff(fmt({ codec: 3, bits }), chunk("data", samples)));
  const { path } = await copied((await copied(input, "b.aifc")).path, "c.wav");
  expect(readFileSync(path).subarray(-samples.length)).toEqual(samples);
});
