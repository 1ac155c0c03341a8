/** The mean spectrum of a side's music, from a sample of it. */
import type { AudioSource } from "../../../contract/audio.ts";
import type { Spectrum } from "../../../contract/finish.ts";
import { mapInOrder } from "../../basics/in-order.ts";
import { readPadded } from "../streams/blocks.ts";
import { bandsOf, centreOf, decibels, densities, frameSize, meanOf, meanRow, rounded } from "./densities.ts";

const FRAME_SECONDS = 0.17;
/** Each is three overlapping frames, and so about as long as a gating block of BS.1770. */
const MOST_EXCERPTS = 120;
const READS_AHEAD = 4;
/** As in BS.1770, what is 10 dB below the mean does not count, and nor does rumble. */
const GATE = 0.1;
const LOWEST_HEARD_HZ = 60;

export async function meanSpectrum(source: AudioSource): Promise<Spectrum> {
  const { sampleRate, frames, channels } = source.info;
  const size = frameSize(FRAME_SECONDS, sampleRate, frames / 2);
  const bands = bandsOf(size);
  const hertz = bands.map((band) => centreOf(band, size, sampleRate));
  const count = Math.max(1, Math.min(MOST_EXCERPTS, Math.floor(frames / (1.5 * size))));
  const measured = mapInOrder(Array(count).keys(), READS_AHEAD, async (i) => {
    const start = Math.floor(((i + 0.5) * Math.max(0, frames - 2 * size)) / count);
    const rows = (await readPadded(source, start, 2 * size)).map((samples) => {
      const density = meanRow(densities(samples, size, sampleRate), size / 2 + 1);
      return bands.map((band) => meanOf(density, band.start, band.end));
    });
    const heard = meanRow(rows, bands.length).map((density, b) =>
      hertz[b] < LOWEST_HEARD_HZ ? 0 : density * (bands[b].end - bands[b].start),
    );
    return { rows, power: meanOf(heard) };
  });
  const excerpts = [];
  for await (const excerpt of measured) excerpts.push(excerpt);
  const gate = GATE * meanOf(excerpts.map(({ power }) => power).filter((power) => power > 0));
  const loud = excerpts.filter(({ power }) => power >= gate);
  const db = Array.from({ length: channels }, (_, channel) => {
    const own = loud.map(({ rows }) => rows[channel]);
    return Array.from(meanRow(own, bands.length), (density) => rounded(decibels(density)));
  });
  return { hertz, db };
}
