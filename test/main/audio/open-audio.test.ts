import { appendFileSync, rmSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MAX_CHUNKS, MAX_MARKERS, MAX_METADATA_BYTES, MAX_TAGS } from "../../../main/audio/limits.ts";
import { openAudio, readWholeAudio } from "../../../main/audio/open-audio.ts";
import { writeClip } from "../../support/audio-files.ts";
import { scratchFolder } from "../../support/folders.ts";
import { chunk, fmt, opened, riff, saved, scratchPath, tones, tool, words } from "./fixtures.ts";

const DATA = chunk("data", [0, 0x40, 0, 0xc0]);
const info = (...entries) => chunk("LIST", Buffer.concat([Buffer.from("INFO"), ...entries]));
const refusal = (path, kind, cause) =>
  expect(openAudio(path)).rejects.toMatchObject({
    kind,
    message: expect.toSatisfy((message) => message.startsWith(`${path}: `) && message.includes(cause)),
  });

describe.each(["wav", "flac"])("an open .%s", (extension) => {
  test.each([
    ["became shorter", (path) => truncateSync(path, 6000)],
    ["was moved or deleted", (path) => rmSync(path)],
    ["changed", (path) => appendFileSync(path, "more")],
  ])("that %s says so", async (cause, change) => {
    const path = await writeClip(scratchPath(`a.${extension}`), tones(1, 20_000));
    const reader = await opened(path);
    change(path);
    await expect(reader.read(0, 20_000)).rejects.toThrow(
      `a.${extension}: the file ${cause} while it was being read`,
    );
  });
});

test("a folder, a pipe and a missing file are refused without waiting", async () => {
  await refusal(scratchFolder(), "io", "this is a folder");
  await expect(openAudio(scratchPath("gone.wav"))).rejects.toThrow(/gone\.wav: /);
  if (process.platform === "win32") return;
  const pipe = scratchPath("a.wav");
  tool("mkfifo", pipe);
  await refusal(pipe, "io", "this is a pipe");
});

test.each([
  ["Ogg Opus, a lossy", "OggS\0\x02....OpusHead"],
  ["Ogg Vorbis, a lossy", "OggS\0\x02....\x01vorbis"],
  ["FLAC in an Ogg container", "OggS\0\x02....\x7fFLAC"],
  ["an Ogg file", "OggS\0\x02"],
  ["an MP4 or M4A file", "\0\0\0\x1cftypM4A "],
  ["AAC, a lossy", "\xff\xf1\x50\x80"],
  ["MP3, a lossy", "\xff\xfb\x90\x64"],
  ["MP3, a lossy", "ID3\x03\0\0\0\0\0\x02\0\0\0\0\0\xff\xfb\x90\x64"],
  ["it has an ID3 tag, as an MP3 does", "ID3\x03\0\0\0\0\0\x02\0\0\x01\x02"],
  ["(MP2), a lossy", "\xff\xfd\x90\x64"],
  ["AC-3, a lossy", "\x0b\x77\x01\x02"],
  ["a Windows Media file", "\x30\x26\xb2\x75"],
  ["Matroska", "\x1a\x45\xdf\xa3"],
  ["Core Audio", "caff\0\x01"],
  ["Sun AU", ".snd\0\0"],
  ["WavPack", "wvpk\0"],
  ["Monkey's Audio", "MAC \x96\x0f"],
  ["DSD audio", "DSD \x1c\0"],
  ["an AVI video", "RIFF\0\0\0\0AVI LIST"],
  ["a MIDI score", "MThd\0\0"],
  ["an image, not audio", "\xff\xd8\xff\xe0"],
  ["a PDF document", "%PDF-1.4"],
  ["a compressed archive", "PK\x03\x04"],
  ["a macOS resource file", "\0\x05\x16\x07"],
  ["text, not audio", "sleeve notes\r\n"],
  ["text, not audio", "\xff\xfen\0o\0t\0e\0"],
  ["cut short within its header", "RIFF\x24\0\0\0WA"],
  ["not a WAV, AIFF or FLAC audio file", "\x01\x02\x03"],
  ["mu-law, a lossy", riff(fmt({ codec: 7, bits: 8 }), DATA)],
  ["MP3, a lossy", riff(fmt({ codec: 0x55, bits: 0 }), DATA)],
  ["compressed (WAV format 0x1234)", riff(fmt({ codec: 0x1234 }), DATA)],
  ["A-law, a lossy", `FORM\0\0\0\x22AIFCCOMM\0\0\0\x16${"\0".repeat(18)}alaw`],
  ["64-bit integers", riff(fmt({ bits: 64 }), DATA)],
])("the cause is named, whatever the extension: %s", (cause, bytes) =>
  refusal(saved("a.wav", bytes), "unsupported", cause),
);

test.each([
  ["the file is empty", ""],
  ['("data" chunk) is missing', riff(fmt())],
  ['("fmt " chunk) is missing', riff(DATA)],
  ["it declares 0 channels", riff(fmt({ channels: 0 }), DATA)],
  ["at 0 Hz", riff(fmt({ rate: 0 }), DATA)],
])("a damaged file is refused: %s", (cause, bytes) => refusal(saved("a.wav", bytes), "malformed", cause));

test.each([
  ["9 channels", () => [fmt({ channels: 9 })]],
  ["384001 Hz", () => [fmt({ rate: 384_001 })]],
  [`${MAX_CHUNKS} chunks`, () => [fmt(), ...Array(MAX_CHUNKS).fill(chunk("JUNK", ""))]],
  [
    `${MAX_MARKERS} markers`,
    () => [fmt(), chunk("cue ", Buffer.concat([words(MAX_MARKERS + 1)], 28 + 24 * MAX_MARKERS))],
  ],
  [
    `${MAX_TAGS} tags`,
    () => [fmt(), info(...Array.from({ length: MAX_TAGS + 1 }, (_, i) => chunk(`${1000 + i}`, "ab")))],
  ],
  ["32 MB", () => [fmt(), chunk("bext", Buffer.alloc(MAX_METADATA_BYTES + 2))]],
])("a limit is stated: %s", (cause, chunks) =>
  refusal(saved("a.wav", riff(...chunks(), DATA)), "limit", cause),
);

test("a FLAC file's blocks are limited too", () =>
  refusal(
    saved("a.flac", "fLaC", "\x01\0\0\0".repeat(MAX_CHUNKS + 1)),
    "limit",
    `${MAX_CHUNKS} metadata blocks`,
  ));

test("missing pad bytes lose neither audio nor tags", async () => {
  const odd = (id, body) => chunk(id, body, { pad: false });
  const tags = info(odd("INAM", "abc"), odd("IART", "def"));
  const path = saved(
    "a.wav",
    riff(fmt({ bits: 8 }), odd("iXML", "<a/>\n"), odd("data", [0, 128, 192]), tags),
  );
  expect(await readWholeAudio(path)).toMatchObject({
    channels: [Float64Array.of(-1, 0, 0.5)],
    info: {
      metadata: { tags: { title: "abc", artist: "def" } },
      warnings: ["iXML", "data"].map((id) => `The pad byte after the "${id}" chunk is missing.`),
    },
  });
});

test.each(["wav", "rf64", "w64", "aiff"])(
  "a truncated .%s gives its whole frames, with a warning",
  async (extension) => {
    const channels = tones(2, 1000);
    const path = await writeClip(scratchPath(`a.${extension}`), channels);
    const { offset, size } = (await opened(path)).stored.chunks.at(-1);
    truncateSync(path, offset + size - 401);
    const read = await readWholeAudio(path);
    expect(read.channels).toEqual(channels.map((samples) => samples.slice(0, 899)));
    expect(read.info.warnings[0]).toContain("The file is truncated");
  },
);
