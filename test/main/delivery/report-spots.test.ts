import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import wavefile from "wavefile";
import { editRecording } from "../../../main/library/edits/edits.ts";
import { reviewTrack } from "../../../main/library/review/reviews.ts";
import { listTracks } from "../../../main/library/review/tracks.ts";
import { listSpots } from "../../../main/library/spots/spots.ts";
import { samplesOf } from "../../support/audio-files.ts";
import { APPROVAL, CLICKS, scratchLibrary } from "./support.ts";

const recordsOf = ({ exported: [{ folder }] }) =>
  ["report.html", "premis.xml"].map((name) => readFileSync(join(folder, name), "utf8"));

test("the records say that an approval in bulk was unheard, and hold no audio unless asked", async () => {
  const { addSide, exportTo } = await scratchLibrary();
  const [report, premis] = recordsOf(await exportTo([(await addSide("side.wav")).id]));
  for (const record of [report, premis]) expect(record).toContain("Unheard: nothing was played.");
  expect(report).not.toContain("<audio");
});

test("the report says which spots were played, and its excerpts are the audio there, inside the exported track", async () => {
  const { library, addSide, exportTo } = await scratchLibrary();
  const { id, path } = await addSide("side.wav", { approve: false });
  await editRecording(library, id, [
    { action: "protect", start: CLICKS[2] - 50, end: CLICKS[2] + 50, channels: [0] },
  ]);
  const track = listTracks(library, id)[1];
  const { items } = await listSpots(library, id, { span: track });
  reviewTrack(library, track.id, APPROVAL, { heard: { spotIds: [items[0].id], seconds: 2 } });

  const [report, premis] = recordsOf(await exportTo([id], { excerpts: 1 }));
  for (const record of [report, premis]) expect(record).toContain(`Played 1 of ${items.length} spot`);
  expect(report).toContain("Played by Zoë Ward");
  const [before, after] = [...report.matchAll(/src="data:audio\/wav;base64,([^"]+)"/g)].map(([, base64]) =>
    new wavefile.WaveFile(Buffer.from(base64, "base64")).getSamples(),
  );
  const [master] = await samplesOf(path);
  expect([before.length, before[0].length, after[0].length]).toEqual([2, 40_001, 40_001]);
  for (const frame of [40_000, CLICKS[2]])
    expect(before[0][frame - track.start] / 32_767).toBeCloseTo(master[frame], 4);
});
