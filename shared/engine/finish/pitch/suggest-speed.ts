/** The speeds that a transfer's hum and tuning point to. */
import type { SpeedSuggestion } from "../../../contract/api/finish.ts";
import type { Hum } from "../hum/hum.ts";
import type { Tuning } from "./tuning.ts";

/** The mains itself strays by this share, so hum that is as near may be the turntable's, which tells nothing. */
const MAINS_TOLERANCE = 0.004;
/** Beyond this share from the nearer mains, the other is as likely. */
const AMBIGUOUS_OFFSET = 0.07;

const rounded = (speed: number): number => Number(speed.toFixed(4));

function fromHum(hertz: number): SpeedSuggestion[] {
  const offset = (mains: number): number => Math.abs(Math.log(hertz / mains));
  const nearestFirst = [50, 60].sort((a, b) => offset(a) - offset(b));
  if (offset(nearestFirst[0]) < MAINS_TOLERANCE) return [];
  const ambiguous = hertz > 50 && hertz < 60 && offset(nearestFirst[0]) > AMBIGUOUS_OFFSET;
  return nearestFirst.slice(0, ambiguous ? 2 : 1).map((mains) => ({
    from: "hum",
    speed: rounded(mains / hertz),
    reason: `There is hum at ${hertz.toFixed(2)} Hz. If it was cut into the disc from ${mains} Hz mains, this speed puts it back there.`,
  }));
}

function fromTuning({ cents }: Tuning): SpeedSuggestion {
  const whole = Math.round(Math.abs(cents));
  const distance = `${whole} ${whole === 1 ? "cent" : "cents"} ${cents > 0 ? "above" : "below"}`;
  return {
    from: "tuning",
    speed: rounded(2 ** (-cents / 1200)),
    reason:
      `The music is tuned ${whole === 0 ? "to" : distance} A = 440 Hz. ` +
      "This tells the speed only to the nearest semitone (6%), and old pitch standards differ: A = 435 Hz is 20 cents lower.",
  };
}

/** The hum's come first, as they do not depend on how the players tuned. */
export function suggestSpeeds(tuning: Tuning | null, hum: Hum | null): SpeedSuggestion[] {
  const fundamentals = hum?.lines.map(({ period }) => (hum.hertz * hum.lines[0].period) / period) ?? [];
  return [...fundamentals.flatMap(fromHum), ...(tuning ? [fromTuning(tuning)] : [])];
}
