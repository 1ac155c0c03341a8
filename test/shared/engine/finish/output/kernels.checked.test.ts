/** On the build that checks every access, which throws at a stray one and fills unwritten memory with NaNs. */
import { expect, test } from "vitest";
import { filtered } from "../../../../../shared/engine/finish/filters/filtered.ts";
import { rumbleResponse } from "../../../../../shared/engine/finish/filters/responses.ts";
import { dither } from "../../../../../shared/engine/finish/output/dither.ts";
import { measure } from "../../../../../shared/engine/finish/output/loudness.ts";
import { resampled } from "../../../../../shared/engine/finish/output/resampled.ts";
import { swellingNoise } from "../../../../support/signal-errors.ts";
import { readAll, sourceOf } from "../../../../support/tones.ts";

test.each([
  [1, 8000],
  [2, 22_050],
  [3, 48_001],
])("%i channels are filtered, brought to %i Hz, dithered and measured within bounds", async (count, rate) => {
  const source = sourceOf(44_100.3, ...swellingNoise(0.1013, 44_100, count));
  const channels = await readAll(resampled(filtered(source, rumbleResponse(100)), rate));
  channels.forEach((samples, channel) => dither(samples, 4095, channel, 16));
  const { energies, truePeak } = await measure(sourceOf(rate, ...channels));
  expect(channels.every((samples) => samples.every(Number.isFinite))).toBe(true);
  expect(Math.min(energies[0], truePeak)).toBeGreaterThan(0);
});
