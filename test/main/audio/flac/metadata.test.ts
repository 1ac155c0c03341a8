import { expect, test } from "vitest";
import { writeClip } from "../../../support/audio-files.ts";
import { chunksOf, copied, opened, saved, scratchPath, tones, tool } from "../fixtures.ts";

const CUE_SHEET = `FILE "a.wav" WAVE
TRACK 01 AUDIO
INDEX 01 00:00:00
TRACK 02 AUDIO
INDEX 00 00:00:10
INDEX 01 00:00:15
`;
const commentsOf = (path) => String(tool("metaflac", "--no-utf8-convert", "--export-tags-to=-", path));

async function tagged(...flags) {
  const path = await writeClip(scratchPath("a.flac"), tones(2, 588 * 30), { sampleRate: 44_100 });
  tool("metaflac", "--no-utf8-convert", ...flags, path);
  return path;
}

const withCoverAndTracks = () =>
  tagged(
    ...["--set-tag=Artist=Zoë", "--set-tag=ARTIST=Ann", "--set-tag=TITLE=a=b"],
    `--import-picture-from=3|image/png||1x1x24|${saved("cover.png", "picture")}`,
    `--import-cuesheet-from=${saved("a.cue", CUE_SHEET)}`,
  );

test("FLAC to FLAC keeps comments as they were, pictures and the cue sheet, and adds history", async () => {
  const input = await withCoverAndTracks();
  const { path, metadata, warnings } = await copied(input, "b.flac", { history: "Runout" });
  const others = async (file) => (await chunksOf(file)).filter(([id]) => /PICTURE|CUESHEET/.test(id));
  expect(await others(path)).toHaveLength(2);
  expect(await others(path)).toEqual(await others(input));
  expect(commentsOf(path)).toBe(`${commentsOf(input)}CODING_HISTORY=A=PCM,F=44100,W=16,M=stereo,T=Runout\n`);
  expect(metadata.tags).toEqual({ artist: "Zoë; Ann", title: "a=b" });
  expect(metadata.markers).toEqual([
    { position: 0, length: 0, name: "Track 1" },
    { position: 15 * 588, length: 0, name: "Track 2" },
  ]);
  expect(warnings).toEqual([]);
  expect((await copied(path, "c.flac", { history: "Again" })).metadata.codingHistory).toHaveLength(2);
});

test("what cannot be carried is named", async () => {
  const input = await withCoverAndTracks();
  expect((await copied(input, "b.wav")).warnings).toEqual([expect.stringMatching(/PICTURE/)]);
  const excerpt = await copied(input, "b.flac", { sourceStart: 8000, frames: 1000, tags: { año: "1931" } });
  expect(excerpt.warnings).toEqual([
    "Not carried over: CUESHEET.",
    'These tags were not carried over: "año".',
  ]);
  expect(excerpt.metadata.markers).toEqual([{ position: 820, length: 0, name: "Track 2" }]);
  expect(excerpt.ids).toContain("PICTURE");
});

test("ffprobe sees markers as chapters", async () => {
  const markers = [{ position: 12_001, length: 5, name: "Ländler" }];
  const path = await writeClip(scratchPath("a.flac"), tones(1, 20_000), { markers });
  const { chapters } = JSON.parse(tool("ffprobe", "-show_chapters", "-of", "json", path));
  expect(chapters).toMatchObject([{ start_time: "0.250000", tags: { title: "Ländler" } }]);
});

test("a chapter that another program moved is read at its new time", async () => {
  const path = await tagged("--set-tag=CHAPTER000=00:00:00.200", "--set-tag=CHAPTER000SAMPLES=77+3");
  expect((await opened(path)).info.metadata).toMatchObject({ markers: [{ position: 8820, length: 0 }] });
});

test("an unusual loudspeaker layout survives a trip through WAV", async () => {
  const input = await writeClip(scratchPath("a.flac"), tones(4, 100));
  tool("metaflac", "--set-tag=WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x0107", input);
  const { path } = await copied((await copied(input, "b.wav")).path, "c.flac");
  expect(commentsOf(path)).toBe(commentsOf(input));
});
