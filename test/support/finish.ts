/** What every step of the finish must do. */
import { expect } from "vitest";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";

/**
 * `open` gives the step afresh. One read of it all must equal, bit for bit: uneven reads in order, each of which is
 * then scribbled on; overlapping reads in any order; and cold reads, also across the end.
 */
export async function expectSameHoweverRead(open: () => AudioSource | Promise<AudioSource>, seed = 1) {
  const random = seededRandom(seed);
  const first = await open();
  const { frames, channels } = first.info;
  const whole = await first.read(0, frames);
  expect(whole.map((samples) => samples.length)).toEqual(Array(channels).fill(frames));
  const anyStart = () => Math.floor(random.uniform() * frames);
  const anyLength = () => Math.ceil((frames / 3) ** random.uniform());

  async function check(source: AudioSource, start: number, length: number) {
    const read = await source.read(start, length);
    expect(read).toHaveLength(channels);
    read.forEach((samples, channel) => {
      const wanted = whole[channel].subarray(start, start + length);
      const where = `channel ${channel}, ${length} frames from ${start}`;
      expect(samples.length, where).toBe(wanted.length);
      expect(
        samples.findIndex((value, i) => !Object.is(value, wanted[i])),
        `the first difference in ${where}`,
      ).toBe(-1);
      samples.fill(NaN);
    });
  }

  const inOrder = await open();
  for (let start = 0, length; start < frames; start += length)
    await check(inOrder, start, (length = anyLength()));
  await check(inOrder, Math.max(0, frames - 100), 100);
  const atOnce = await open();
  await Promise.all(Array.from({ length: 6 }, () => check(atOnce, anyStart(), anyLength())));
  await check(await open(), anyStart(), anyLength());
  await check(await open(), Math.max(0, frames - 7), 100);
}
