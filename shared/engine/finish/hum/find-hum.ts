/** Finds hum in a few excerpts, and then follows it through the whole side, a stretch at a time. */
import type { AudioSource } from "../../../contract/audio.ts";
import type { MainsChoice } from "../../../contract/finish.ts";
import { type LowBand, lowBandOf } from "../pitch/low-band.ts";
import { type Chosen, chooseHums } from "./choose.ts";
import { type Evidence, evidenceFor, follow } from "./follow.ts";
import { type Hum, type HumLine, lineThrough } from "./hum.ts";
import { partialsOf } from "./readings.ts";
import { bestPath, marksAlong, salienceOf, STEP_HERTZ } from "./rough-track.ts";
import { harmonicsBelow, mainsOf, surveyHum } from "./survey.ts";

export { type Hum, humSchema } from "./hum.ts";

const LEAST_SECONDS = 1;
const LEAST_RATE = 500;
const STRETCH_SECONDS = 24;
const OVERLAP_HOPS = 40;
/** How far beyond what the excerpts showed the fundamental is sought. */
const MARGIN_HERTZ = 0.8;
/** A harmonic is treated if it has this significance in a stretch, on average. */
const PRESENT = 10;

interface Track {
  marks: ArrayLike<number>;
  /** For each stretch. */
  evidence: Evidence[][];
}

/** Fades from the last OVERLAP_HOPS of `marks` into `next`, which covers them again with a phase of its own. */
function join(marks: number[], next: Float64Array): void {
  const first = marks.length - OVERLAP_HOPS;
  const middle = OVERLAP_HOPS / 2;
  const shift = marks.length === 0 ? 0 : marks[first + middle] - next[middle];
  if (marks.length === 0) return void marks.push(...next);
  next.forEach((mark, hop) => {
    const share = Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, (hop - middle / 2) / middle))) ** 2;
    marks[first + hop] =
      share < 1 ? marks[first + hop] + share * (mark + shift - marks[first + hop]) : mark + shift;
  });
}

async function trackSide(band: LowBand, { candidate, clear }: Chosen): Promise<Track> {
  const { rate } = band;
  const seen = candidate.excerpts.map(({ hertz }) => hertz);
  const lowest = Math.min(...seen) - MARGIN_HERTZ;
  const range = { lowest, count: Math.ceil((Math.max(...seen) + MARGIN_HERTZ - lowest) / STEP_HERTZ) };
  const marks: number[] = [];
  const evidence: Evidence[][] = [];
  for (let end = 0; end < band.frames;) {
    const first = marks.at(-OVERLAP_HOPS) ?? 0;
    const start = Math.floor(first);
    const left = band.frames - start;
    end = start + Math.ceil(left / Math.max(1, Math.round(left / (STRETCH_SECONDS * rate))));
    const channels = await band.read(start, end - start);
    const salience = salienceOf(channels, rate, range, clear);
    const hertz = bestPath([salience])[0].map((step) => lowest + step * STEP_HERTZ);
    const rough = marksAlong(hertz, salience.centres, rate, first - start, end - start);
    const followed = follow(channels, rough, partialsOf(channels.length, clear)).marks;
    const every = partialsOf(channels.length, harmonicsBelow(rate, candidate.hertz));
    evidence.push(
      evidenceFor(channels, followed, every).filter(({ significance }) => significance > PRESENT),
    );
    join(
      marks,
      followed.map((mark) => start + mark),
    );
  }
  return { marks, evidence };
}

async function lineOf(band: LowBand, chosen: Chosen): Promise<HumLine> {
  const { marks, evidence } = await trackSide(band, chosen);
  const harmonics = harmonicsBelow(band.rate, chosen.candidate.hertz).filter(
    (harmonic) =>
      chosen.clear.includes(harmonic) ||
      evidence.filter((stretch) => stretch.some((e) => e.harmonic === harmonic)).length >=
        evidence.length / 3,
  );
  return lineThrough(
    Float64Array.from(marks, (mark) => mark * band.factor),
    harmonics,
  );
}

export async function findHum(source: AudioSource, choice: MainsChoice): Promise<Hum | null> {
  const band = lowBandOf(source);
  if (band.rate < LEAST_RATE || band.frames < LEAST_SECONDS * band.rate) return null;
  const mains = mainsOf(choice);
  const lines: HumLine[] = [];
  for (const chosen of chooseHums(await surveyHum(band, mains), mains))
    lines.push(await lineOf(band, chosen));
  return lines.length > 0 ? { hertz: source.info.sampleRate / lines[0].period, lines } : null;
}
