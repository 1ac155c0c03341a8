import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeClip } from "../../support/audio-files.ts";
import {
  chunk,
  chunksOf,
  copied,
  fmt,
  md5,
  opened,
  riff,
  saved,
  scratchPath,
  tones,
  tool,
} from "./fixtures.ts";

const TAGS = {
  title: "Ländler 円舞曲",
  artist: "A, B",
  comment: "two\nlines",
  matrix: "XE-1234",
  ["__proto__"]: "text",
};
const MARKERS = [
  { position: 10, length: 0, name: "début" },
  { position: 400, length: 0, name: "" },
  { position: 901, length: 0, name: "end" },
];
const BEXT = {
  description: "Side A",
  originator: "GB, Archive",
  originatorReference: "1CL0001",
  originationDate: "1999-12-31",
  originationTime: "23:59:58",
  timeReference: 2 ** 32 + 5,
};
const described = (name, options) =>
  writeClip(scratchPath(name), tones(2, 1000), { tags: TAGS, markers: MARKERS, bext: BEXT, ...options });

describe.each(["wav", "w64", "aiff", "flac"])("from .%s", (from) => {
  test.each(["wav", "rf64", "aiff", "flac"])(
    "to .%s, tags, markers, bext fields and history are carried",
    async (to) => {
      const first = await copied(await described(`a.${from}`), `b.${from}`, { history: "one, two" });
      const { metadata, warnings } = await copied(first.path, `c.${to}`, { history: "three" });
      expect(Object.entries(metadata.tags).sort()).toEqual(Object.entries(TAGS).sort());
      const codingHistory = ["one; two", "three"].map((text) => `A=PCM,F=48000,W=16,M=stereo,T=${text}`);
      expect(metadata).toMatchObject({ markers: MARKERS, bext: BEXT, codingHistory });
      expect(warnings).toEqual([]);
    },
  );

  test("options are laid over the source's metadata", async () => {
    const markers = [{ position: 3, length: 0, name: "new" }];
    const options = { tags: { Title: "Other", artist: "", matrix: "" }, markers, bext: { description: "" } };
    const { metadata } = await copied(await described(`a.${from}`), `b.${from}`, options);
    expect(Object.keys(metadata.tags).sort()).toEqual(["__proto__", "comment", "title"]);
    expect(metadata).toMatchObject({ tags: { title: "Other" }, markers, bext: { ...BEXT, description: "" } });
  });

  test("an excerpt's markers and time reference move with it", async () => {
    const { metadata } = await copied(await described(`a.${from}`), `b.${from}`, {
      sourceStart: 300,
      frames: 601,
    });
    expect(metadata.markers).toEqual([{ position: 100, length: 0, name: "" }]);
    expect(metadata.bext.timeReference).toBe(BEXT.timeReference + 300);
  });
});

test("a region is cut to an excerpt, kept by FLAC, and reported lost in AIFF", async () => {
  const input = await described("a.wav", { markers: [{ position: 100, length: 800, name: "tune" }] });
  const excerpt = await copied(input, "b.flac", { sourceStart: 300, frames: 400 });
  expect(excerpt.metadata.markers).toEqual([{ position: 0, length: 400, name: "tune" }]);
  expect((await copied(input, "b.aiff")).warnings).toEqual([
    expect.stringContaining("markers have no length"),
  ]);
});

test("an MD5 chunk is renewed, stored reversed, and never added unasked", async () => {
  const data = Buffer.of(1, 2, 3, 4);
  const stale = saved("a.wav", riff(fmt(), chunk("MD5 ", Buffer.alloc(16, 9)), chunk("data", data)));
  expect(
    readFileSync((await copied(stale, "b.wav")).path).includes(Buffer.from(md5(data), "hex").reverse()),
  ).toBe(true);
  const plain = saved("a.wav", riff(fmt(), chunk("data", data)));
  expect((await copied(plain, "b.wav", { md5: true })).metadata.md5).toBe(md5(data));
  expect((await copied(plain, "b.wav")).ids).not.toContain("MD5 ");
});

test("a new bext chunk goes before the audio, where ffprobe and MediaInfo see it", async () => {
  const input = saved(
    "a.wav",
    riff(fmt(), chunk("own1", "a"), chunk("data", Buffer.alloc(8000)), chunk("own2", "b")),
  );
  const { path, ids } = await copied(input, "b.wav", { history: "Runout; 3 repairs" });
  expect(ids).toEqual(["fmt ", "own1", "bext", "data", "own2"]);
  expect(String(tool("ffprobe", "-show_format", path))).toContain(
    "coding_history=A=PCM,F=8000,W=16,M=mono,T=Runout; 3 repairs",
  );
  expect(String(tool("mediainfo", path))).toContain("T=Runout; 3 repairs");
  expect((await copied(input, "b.wav")).metadata.bext).toBeUndefined();
});

test.each(["RF64", "BW64"])("a small %s becomes plain BWF with every chunk and bext byte", async (magic) => {
  const bext = Buffer.concat([Buffer.alloc(602, 0xe9), Buffer.from("A=ANALOGUE,T=caf\xe9\r\n", "latin1")]);
  const kept = [
    chunk("bext", bext),
    fmt(),
    chunk("chna", "tracks"),
    chunk("data", "abcd"),
    chunk("axml", "<adm/>"),
  ];
  const input = saved(
    "a.wav",
    chunk(magic, "WAVE", { size: 0xffffffff }),
    chunk("ds64", Buffer.alloc(28)),
    ...kept,
  );
  const { path, info, warnings } = await copied(input, "b.wav", { history: "Runout" });
  expect([info.container, warnings]).toEqual(["wav", []]);
  expect((await chunksOf(path)).slice(1)).toEqual((await chunksOf(input)).slice(2));
  const { body } = (await opened(path)).stored.chunks[0];
  expect(body.toString("latin1").replace(/\0+$/, "")).toBe(
    `${bext.toString("latin1")}A=PCM,F=8000,W=16,M=mono,T=Runout\r\n`,
  );
});

test("stale peaks and foreign chunks are reported when they are left out", async () => {
  const bext = Buffer.alloc(602).fill(2, 346, 347).fill(1, 412, 414);
  const input = saved(
    "a.wav",
    riff(chunk("bext", bext), fmt(), chunk("PEAK", "1234"), chunk("iXML", "<a/>"), chunk("data", "ab")),
  );
  expect((await copied(input, "b.wav")).warnings).toEqual([
    expect.stringContaining("PEAK chunk was left out"),
  ]);
  for (const name of ["b.flac", "b.aiff"]) {
    expect((await copied(input, name)).warnings).toEqual(["Not carried over: PEAK, iXML."]);
  }
});

test("a tag from a Windows program keeps its quotes and dashes", async () => {
  const title = chunk("INAM", Buffer.from("L\x92\xe9t\xe9 \x96 \x9cuvre\0", "latin1"));
  const input = saved(
    "a.wav",
    riff(fmt(), chunk("LIST", Buffer.concat([Buffer.from("INFO"), title])), chunk("data", "ab")),
  );
  expect((await copied(input, "b.flac")).metadata.tags.title).toBe("L’été – œuvre");
});

test("a Wave64 chunk whose id RIFF cannot hold is left out of a WAV, which stays readable", async () => {
  const bytes = readFileSync(
    await writeClip(scratchPath("a.w64"), tones(1, 20), { bext: { originator: "GB" } }),
  );
  const { info, warnings } = await copied(
    saved("b.w64", bytes.fill(0xff, bytes.indexOf("bext"), bytes.indexOf("bext") + 1)),
    "c.wav",
  );
  expect([info.frames, warnings]).toEqual([20, [expect.stringContaining("Not carried over: {ff657874")]]);
});
