/** What a finish's speed and filters do to a spectrum, with no audio to read. */
import type { Spectrum } from "../../contract/finish.ts";
import type { Response } from "./filters/responses.ts";
import { kWeighting } from "./output/loudness.ts";

/** A curve with no shelf has no bound below this. */
const LOWEST_HERTZ = 10;
const LARGEST_DB = 400;

/** S'(s·f) = S(f)·|H(s·f)|² / s, to the hundredth of a dB, which keeps a record of it short. */
export function filteredSpectrum({ hertz, db }: Spectrum, speed: number, response: Response): Spectrum {
  const played = hertz.map((each) => Number((each * speed).toFixed(3)));
  const gains = played.map(
    (each) => 10 * Math.log10(Math.hypot(...response(Math.max(LOWEST_HERTZ, each))) ** 2 / speed),
  );
  const bounded = (level: number): number =>
    Number(Math.max(-LARGEST_DB, Math.min(LARGEST_DB, level)).toFixed(2)) + 0;
  return { hertz: played, db: db.map((row) => row.map((level, i) => bounded(level + gains[i]))) };
}

/** In LUFS, as BS.1770 would measure steady sound with this spectrum. */
export function loudnessOfSpectrum({ hertz, db }: Spectrum): number {
  let power = 0;
  hertz.forEach((middle, i) => {
    const width = ((hertz[i + 1] ?? middle) - (hertz[i - 1] ?? middle)) / 2;
    for (const row of db) power += width * kWeighting(middle) * 10 ** (row[i] / 10);
  });
  return -0.691 + 10 * Math.log10(power);
}

export function meanOfChannels({ hertz, db }: Spectrum): Spectrum {
  const meanAt = (i: number): number => db.reduce((sum, row) => sum + 10 ** (row[i] / 10), 0) / db.length;
  return { hertz, db: [hertz.map((_, i) => Number((10 * Math.log10(meanAt(i))).toFixed(2)))] };
}
