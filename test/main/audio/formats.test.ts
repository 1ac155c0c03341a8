import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openAudio, readWholeAudio } from "../../../main/audio/open-audio.ts";
import { samplesOf } from "../../support/audio-files.ts";
import { hasReference } from "../../support/reference.ts";
import { chunksOf, copied, interleaved, md5, opened, sample, tool } from "./fixtures.ts";

const rows = (
  hasReference ? readFileSync(sample("expected/ffmpeg.tsv"), "utf8").trim().split("\n").slice(1) : []
)
  .map((line) => line.split("\t"))
  .filter(([name]) => !/adpcm/.test(name));

describe.skipIf(!hasReference)("files from real recorders and editors", () => {
  test.each(rows.filter((row) => !row[7]?.startsWith("DO NOT USE")))(
    "%s decodes as ffmpeg does",
    async (...row) => {
      expect(md5(interleaved((await readWholeAudio(sample(row[0]))).channels))).toBe(row[5]);
    },
  );

  test.each(["rifx-s16.wav", "rifx-s24-3ch-odd.wav", "rifx-f32.wav"])("%s is big-endian", async (name) => {
    const { info, channels } = await readWholeAudio(sample(name));
    const { kind, bits } = info.sampleFormat;
    const bytes = readFileSync(sample(name));
    const data = bytes.subarray(bytes.indexOf("data") + 8);
    const expected = new Float64Array(Math.floor((data.length * 8) / bits)).map((_, i) =>
      kind === "float" ? data.readFloatBE(i * 4) : data.readIntBE((i * bits) / 8, bits / 8) / 2 ** (bits - 1),
    );
    expect(md5(interleaved(channels))).toBe(md5(expected));
  });

  test.each(rows.filter(([name]) => /^(wav|bwf|rf64)-/.test(name)))(
    "%s keeps its chunks, in order",
    async (name) => {
      const lasting = (chunks) =>
        chunks.filter(([id]) => !["bext", "MD5 ", "PEAK", "ds64", "fact"].includes(id));
      const { path: output } = await copied(sample(name), "copy.wav", { history: "Runout", md5: true });
      expect(lasting(await chunksOf(output))).toEqual(lasting(await chunksOf(sample(name))));
      const [before, after] = [await opened(sample(name)), await opened(output)];
      expect(after.info.metadata.codingHistory).toEqual([
        ...(before.info.metadata.codingHistory ?? []),
        expect.stringMatching(/^A=PCM,.*,T=Runout$/),
      ]);
      expect(after.info.metadata.md5).toBe(Object.fromEntries(await chunksOf(output)).data);
    },
  );

  test.each(["wav", "rf64", "w64", "aiff", "aifc", "flac"])(
    "ffmpeg reads our .%s, and the metadata survives",
    async (extension) => {
      let output;
      for (const name of ["bwf-zoom-h4n-cue.wav", "aiff-markers.aiff", "wav-s16-info-id3.wav"]) {
        const { tags, markers, bext } = (await opened(sample(name))).info.metadata;
        output = await copied(sample(name), `copy.${extension}`, { history: "Runout" });
        expect(output.metadata).toMatchObject({ tags, markers });
        expect(output.metadata.bext?.originator ?? "").toBe(bext?.originator ?? "");
      }
      const decoded = tool("ffmpeg", "-i", output.path, "-f", "f64le", "-");
      expect(md5(decoded)).toBe(md5(interleaved(await samplesOf(sample("wav-s16-info-id3.wav")))));
    },
  );

  test.each(["wav-s24-in-32-plain.wav", "wav-s24-in-32-extensible.wav"])(
    "%s has its 24 bits at the low end",
    async (name) => {
      const { info, channels } = await readWholeAudio(sample(name));
      expect([...interleaved(channels)].map((value) => value * 2 ** 23)).toEqual([
        -96, 23_052, 8_388_607, -8_360_672,
      ]);
      expect(info.warnings).toEqual([expect.stringContaining("found at the low end")]);
      for (const output of ["a.aiff", "a.flac"])
        expect(await samplesOf((await copied(sample(name), output)).path)).toEqual(channels);
    },
  );

  test.each(rows.filter(([name]) => name.startsWith("aif")))(
    "%s has the values that its author lists",
    async (name) => {
      const expected = JSON.parse(readFileSync(sample(`expected/${name}.json`), "utf8"));
      const { info, channels } = await readWholeAudio(sample(name));
      const { sampleRate, samplesPerChannel: frames, sampleSize: validBits } = expected;
      expect(info).toMatchObject({
        sampleRate,
        frames,
        channels: expected.channels,
        sampleFormat: { validBits },
      });
      const scale = info.sampleFormat.kind === "int" ? 2 ** (validBits - 1) : 1;
      const near = (value) =>
        ({ nan: NaN, inf: Infinity, "-inf": -Infinity })[value] ?? expect.closeTo(value, 5);
      channels.forEach((samples, c) => {
        const [start, end] = [expected.startSamples[c], expected.endSamples[c]];
        const found = [...samples.subarray(0, start.length), ...samples.subarray(-end.length)];
        expect(found.map((value) => value * scale)).toEqual([...start, ...end].map(near));
      });
      const markers = expected.chunks?.markers?.map(({ position, name }) => ({ position, name }));
      if (markers) expect(info.metadata.markers).toMatchObject(markers);
    },
  );

  test("a lossy file's codec is named", async () => {
    await expect(openAudio(sample("wav-ima-adpcm.wav"))).rejects.toThrow("IMA ADPCM, a lossy format");
  });
});
