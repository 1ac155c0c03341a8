import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { checkMd5, startMd5Check } from "../../../main/audio/embedded-md5.ts";
import { Frames } from "../../../main/audio/flac/frames.ts";
import { writeClip } from "../../support/audio-files.ts";
import { chunk, fmt, integers, md5, opened, riff, saved, scratchPath, tones, tool } from "./fixtures.ts";

const PAYLOAD = Buffer.from("an odd number of bytes.");
const DIGEST = Buffer.from(md5(PAYLOAD), "hex");
const wavWith = (...more) => opened(saved("a.wav", riff(fmt({ bits: 8 }), chunk("data", PAYLOAD), ...more)));
const STREAM_MD5 = 26;

test("a WAV's MD5 holds in either byte order, and any other draws a warning", async () => {
  const verdictOn = async (digest) => checkMd5(await wavWith(chunk("MD5 ", digest)));
  expect(await verdictOn(DIGEST)).toBeUndefined();
  expect(await verdictOn(Buffer.from(DIGEST).reverse())).toBeUndefined();
  expect(await verdictOn(Buffer.alloc(16, 7))).toMatch(
    `MD5 (${"07".repeat(16)} is stored, ${md5(PAYLOAD)} was found)`,
  );
});

test("a file with no MD5, or with zeros for one, is not read", async () => {
  for (const reader of [await wavWith(), await wavWith(chunk("MD5 ", Buffer.alloc(16)))]) {
    const reading = vi.spyOn(reader.stored.file, "readInto");
    expect(await checkMd5(reader)).toBeUndefined();
    expect(reading).not.toHaveBeenCalled();
  }
});

test.each([
  [1, 8],
  [2, 16],
  [3, 20],
  [2, 24],
  [1, 32],
])("the MD5 that flac takes of %i × %i bits holds, and a changed one does not", async (channels, bits) => {
  const wav = await writeClip(scratchPath("a.wav"), tones(channels, 9001, bits), {
    sampleFormat: integers(bits),
  });
  tool("flac", "--lax", "--channel-map=none", "-o", `${wav}.flac`, wav);
  const bytes = readFileSync(`${wav}.flac`);
  const reader = await opened(saved("a.flac", bytes));
  expect([reader.info.metadata.md5.length, await checkMd5(reader)]).toEqual([32, undefined]);
  bytes.subarray(STREAM_MD5, STREAM_MD5 + 16).reverse();
  expect(await checkMd5(await opened(saved("b.flac", bytes)))).toMatch("does not match its embedded MD5");
});

test("FLAC that was read in order is not decoded again, and any other order gives the same verdict", async () => {
  const path = await writeClip(scratchPath("a.flac"), tones(2, 300_000));
  const reader = await opened(path);
  const inOrder = startMd5Check(reader);
  for (let start = 0; start < 300_000; start += 70_000) await reader.read(start, 80_000);
  const decoding = vi.spyOn(Frames.prototype, "runAt");
  expect(await inOrder()).toBeUndefined();
  expect(decoding).not.toHaveBeenCalled();
  decoding.mockRestore();

  const other = await opened(path);
  const jumping = startMd5Check(other);
  for (const start of [200_000, 0, 290_000, 10]) await other.read(start, 5000);
  expect(await jumping()).toBeUndefined();
});

test("a FLAC frame that cannot be decoded fails the check with its place", async () => {
  const bytes = readFileSync(await writeClip(scratchPath("a.flac"), tones(1, 100_000)));
  bytes[bytes.length >> 1] ^= 1;
  expect(await checkMd5(await opened(saved("b.flac", bytes)))).toMatch(/MD5: the audio is damaged at \d/);
});
