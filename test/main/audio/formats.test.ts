import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { openAudio, readWholeAudio } from "../../../main/audio/open-audio.ts";
import { scratchFolder } from "../../support/folders.ts";
import { hasReference, referencePath } from "../../support/reference.ts";

const sample = (name) => referencePath("formats", name);
const md5 = (bytes) => createHash("md5").update(bytes).digest("hex");
const interleaved = (channels) =>
  new Float64Array(channels.length * channels[0].length).map(
    (_, i) => channels[i % channels.length][Math.floor(i / channels.length)],
  );
const rows = (
  hasReference ? readFileSync(sample("expected/ffmpeg.tsv"), "utf8").trim().split("\n").slice(1) : []
)
  .map((line) => line.split("\t"))
  .filter(([name]) => !/flac|adpcm/.test(name));

async function copy(input, name, ending) {
  const path = join(scratchFolder(), name);
  const source = await openAudio(input);
  const writer = await createAudio(path, {
    format: source.info,
    frames: source.info.frames,
    source,
    md5: true,
  });
  await writer.write(await source.read(0, source.info.frames));
  await writer.finish(ending);
  await source.close();
  return path;
}

async function chunksOf(path) {
  const reader = await openAudio(path);
  await reader.close();
  const bytes = readFileSync(path);
  return reader.stored.chunks.map(({ id, offset, size }) => [id, md5(bytes.subarray(offset, offset + size))]);
}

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
      const output = await copy(sample(name), "copy.wav", { history: "Runout" });
      expect(lasting(await chunksOf(output))).toEqual(lasting(await chunksOf(sample(name))));
      const [before, after] = [await readWholeAudio(sample(name)), await readWholeAudio(output)];
      expect(after.info.metadata.codingHistory).toEqual([
        ...(before.info.metadata.codingHistory ?? []),
        expect.stringMatching(/^A=PCM,.*,T=Runout$/),
      ]);
      expect(after.info.metadata.md5).toBe(Object.fromEntries(await chunksOf(output)).data);
    },
  );

  test.each(["wav", "rf64", "w64", "aiff", "aifc"])(
    "ffmpeg reads our .%s, and the metadata survives",
    async (extension) => {
      for (const name of ["bwf-zoom-h4n-cue.wav", "wav-s16-info-id3.wav", "aiff-markers.aiff"]) {
        const { info, channels } = await readWholeAudio(sample(name));
        const output = await copy(sample(name), `copy.${extension}`, { history: "Runout" });
        const decoded = execFileSync("ffmpeg", ["-v", "error", "-i", output, "-f", "f64le", "-"], {
          maxBuffer: 2 ** 26,
        });
        expect(md5(decoded)).toBe(md5(interleaved(channels)));
        const { tags, markers } = info.metadata;
        expect((await readWholeAudio(output)).info.metadata).toMatchObject({ tags, markers });
      }
    },
  );

  test("a lossy file's codec is named", async () => {
    await expect(openAudio(sample("wav-ima-adpcm.wav"))).rejects.toThrow("IMA ADPCM, a lossy format");
  });
});
