import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWholeAudio } from "../../../../main/audio/open-audio.ts";
import { updateId3 } from "../../../../main/audio/metadata/id3.ts";
import { writeClip } from "../../../support/audio-files.ts";
import { copied, fingerprint, opened, saved, scratchPath, tones, tool, words } from "../fixtures.ts";

const channels = tones(2, 10 * 4096);
const part = (start, end) => fingerprint(channels.map((samples) => samples.subarray(start, end)));
const ID3V1 = "TAG".padEnd(128, "\0");

/** The file, and where the reference decoder finds each frame. */
async function intact() {
  const path = await writeClip(scratchPath("a.flac"), channels);
  const offsets = [...String(tool("flac", "--analyze", "--stdout", path)).matchAll(/\toffset=(\d+)/g)];
  return { bytes: readFileSync(path), at: offsets.map((match) => Number(match[1])) };
}

const withoutLength = (bytes) => Buffer.from(bytes).fill(0, 22, 26);

test("a truncated file gives its whole frames, with a warning", async () => {
  const { bytes, at } = await intact();
  const cut = bytes.subarray(0, at[7] + 900);
  const files = [
    ...[0, 3, 900].map((extra) => [bytes.subarray(0, at[7] + extra)]),
    [cut, ID3V1],
    [cut, Buffer.alloc(200_000)],
    [withoutLength(cut)],
  ];
  for (const parts of files) {
    const read = await readWholeAudio(saved("cut.flac", ...parts));
    expect(fingerprint(read.channels)).toEqual(part(0, 7 * 4096));
    expect(read.info.warnings).toEqual([expect.stringContaining("The file is truncated")]);
  }
});

test("a length that is too short loses no audio", async () => {
  const { bytes } = await intact();
  bytes.writeUInt32BE(5000, 22);
  const { info } = await opened(saved("a.flac", bytes));
  expect(info.warnings).toEqual(["The header declares 5000 frames, but 40960 were found and read."]);
});

test("ID3 and APE tags around the stream are ordinary", async () => {
  const { bytes } = await intact();
  const apeEdge = Buffer.concat([Buffer.from("APETAGEX"), words(2000, 132, 1, 2 ** 31, 0, 0)]);
  const id3 = updateId3(undefined, new Map([["title", "Side A"]]), []);
  const path = saved("a.flac", id3, withoutLength(bytes), apeEdge, Buffer.alloc(100, 0xff), apeEdge, ID3V1);
  const read = await readWholeAudio(path);
  expect(fingerprint(read.channels)).toEqual(part(0));
  expect(read.info.warnings).toEqual([]);
  expect(await copied(path, "b.flac")).toMatchObject({
    metadata: { tags: { title: "Side A" } },
    warnings: ["Not carried over: an ID3v1 tag.", "Not carried over: an APE tag."],
  });
});

test("other bytes after the audio are reported", async () => {
  const { info } = await opened(saved("a.flac", (await intact()).bytes, "debris"));
  expect(info).toMatchObject({
    frames: 40_960,
    warnings: ["The last 6 bytes are not audio, and were ignored."],
  });
});

test("a damaged frame is an error that says where, wherever it lies", async () => {
  const { bytes, at } = await intact();
  for (const frame of [0, 1, 5, 9]) {
    for (const within of [1, 4, 2000]) {
      const damaged = Buffer.from(bytes);
      damaged[at[frame] + within] ^= 4;
      const where = `${((frame * 4096) / 48_000).toFixed(3)} s (byte ${at[frame]})`;
      await expect(readWholeAudio(saved("a.flac", damaged))).rejects.toThrow(
        `a.flac: the audio is damaged at ${where}`,
      );
    }
  }
});

test("a missing frame is an error, and the audio on both sides can be read", async () => {
  const { bytes, at } = await intact();
  const reader = await opened(saved("a.flac", bytes.subarray(0, at[4]), bytes.subarray(at[5])));
  await expect(reader.read(0, 40_960)).rejects.toThrow("corrupt or missing");
  expect(fingerprint(await reader.read(5 * 4096, 40_960))).toEqual(part(5 * 4096));
  expect(fingerprint(await reader.read(0, 4 * 4096))).toEqual(part(0, 4 * 4096));
});

test("two files joined end to end do not pass for one", async () => {
  const { bytes } = await intact();
  await expect(readWholeAudio(saved("a.flac", bytes, bytes))).rejects.toThrow(`(byte ${bytes.length})`);
});

test("a file cut within its metadata is refused", async () => {
  const path = saved("a.flac", (await intact()).bytes.subarray(0, 60));
  await expect(opened(path)).rejects.toThrow("cut short within its FLAC metadata");
});
