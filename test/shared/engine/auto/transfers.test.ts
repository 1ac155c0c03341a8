/** Real records, whose drums resemble clicks and whose clicks resemble a voice. */
import { describe, expect, test } from "vitest";
import { readWholeAudio } from "../../../../main/audio/open-audio.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { hasReference, referencePath } from "../../../support/reference.ts";
import { squaredError } from "../../../support/signals.ts";

describe.skipIf(!hasReference)("with the reference folder", () => {
  test("a worn groove's ticks on each period of a loud voice go", async () => {
    const { info, channels } = await readWholeAudio(referencePath("faults/ticks-on-loud-voice.wav"));
    const [output] = (await restoreInMemory({ ...info, channels }, { method: "auto" })).channels;
    const sharpness = (x, tick) =>
      Math.max(
        ...[-2, -1, 0, 1, 2].map((k) => Math.abs(x[tick + k - 1] - 2 * x[tick + k] + x[tick + k + 1])),
      );
    const isLeft = (tick) => sharpness(output, tick) > 0.6 * sharpness(channels[0], tick);
    expect([23_822, 48_237, 90_293, 153_046, 162_128].filter(isLeft)).toEqual([]);
  });

  test("a house record keeps its claps: what is removed is 50 dB below the music", async () => {
    const { info, channels } = await readWholeAudio(referencePath("corpus/transfers/mumt-moodymann.wav"));
    const restored = await restoreInMemory({ ...info, channels }, { method: "auto" });
    const energy = squaredError(channels[0], new Float64Array(info.frames));
    for (const channel of [0, 1])
      expect(squaredError(channels[channel], restored.channels[channel]) / energy).toBeLessThan(1e-5);
  });
});
