import { expect, test } from "vitest";
import { createAudio } from "../../../main/audio/create-audio.ts";
import { writeClip } from "../../support/audio-files.ts";
import { opened, scratchPath, tones } from "./fixtures.ts";

const textsOf = ({ info }) => info.metadata.codingHistory.map((line) => line.split("T=")[1]);

test.each(
  ["wav", "flac", "aiff"].flatMap((to) => [
    ["a.wav", ["Transfer"], to],
    ["a.wav", [], to],
    [`a.${to}`, ["Transfer"], to],
  ]),
)("long history lines follow those of %s %j in %s, and precede the last", async (name, earlier, to) => {
  const [audio, path, long] = [tones(1, 101), scratchPath(`b.${to}`), "x".repeat(3001)];
  const source = await opened(await writeClip(scratchPath(name), audio, { history: earlier }));
  const writer = await createAudio(path, {
    format: source.info,
    frames: 101,
    source,
    history: [long, "Two"],
  });
  await writer.write(audio);
  await writer.finish({ history: "Last" });
  const copy = await opened(path);
  expect(textsOf(copy)).toEqual([...earlier, long, "Two", "Last"]);
  expect([await copy.read(0, 101), copy.info.warnings, writer.warnings]).toEqual([audio, [], []]);
});
