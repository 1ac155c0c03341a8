/** Finds hum in a few excerpts, and then follows it through the whole side, a stretch at a time. */
import type { AudioSource } from "../../../contract/audio.ts";
import type { MainsChoice } from "../../../contract/finish.ts";
import { type LowBand, lowBandOf } from "../pitch/low-band.ts";
import { type Chosen, chooseHums } from "./choose.ts";
import { anchorFor, type Evidence, evidenceFor, presentHarmonics } from "./evidence.ts";
import { follow } from "./follow.ts";
import { type Anchor, type Hum, type HumLine, phaseThrough } from "./hum.ts";
import { partialsOf, readPartials } from "./readings.ts";
import { bestPath, marksAlong } from "./rough-track.ts";
import { findPeaks, hertzAt, rangeOf, salienceOf } from "./salience.ts";
import { harmonicsBelow, mainsOf, surveyHum } from "./survey.ts";

export { type Hum, humSchema } from "./hum.ts";

const LEAST_SECONDS = 1;
const LEAST_RATE = 500;
const STRETCH_SECONDS = 24;
const OVERLAP_HOPS = 40;
/** How far beyond what the excerpts showed the fundamental is sought. */
const MARGIN_HERTZ = 0.8;

/** Fades from the last OVERLAP_HOPS of `marks` into `next`, which covers them again with a phase of its own. */
function join(marks: number[], next: Float64Array): void {
  const first = marks.length - OVERLAP_HOPS;
  const middle = OVERLAP_HOPS / 2;
  const shift = marks[first + middle] - next[middle];
  next.forEach((mark, hop) => {
    const share = Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, hop / middle - 0.5))) ** 2;
    marks[first + hop] = share * (mark + shift) + (1 - share) * (marks[first + hop] ?? 0);
  });
}

async function trackLine(band: LowBand, { candidate, clear }: Chosen): Promise<HumLine> {
  const { rate } = band;
  const seen = candidate.excerpts.map(({ hertz }) => hertz);
  const highest = Math.max(...seen) + MARGIN_HERTZ;
  const range = rangeOf(Math.min(...seen) - MARGIN_HERTZ, highest);
  const marks: number[] = [];
  const anchors: Anchor[] = [];
  const evidence: Evidence[][] = [];
  for (let end = 0; end < band.frames;) {
    const firstHop = Math.max(0, marks.length - OVERLAP_HOPS);
    const first = marks[firstHop] ?? 0;
    const start = Math.floor(first);
    const left = band.frames - start;
    end = start + Math.ceil(left / Math.max(1, Math.round(left / (STRETCH_SECONDS * rate))));
    const channels = await band.read(start, end - start);
    const peaks = findPeaks(channels, rate, highest * Math.max(...clear));
    const path = bestPath([salienceOf(peaks, range, clear)])[0].map((step) => hertzAt(range, step));
    const rough = marksAlong(path, peaks.centres, rate, first - start, end - start);
    const partials = partialsOf(channels.length, clear);
    const followed = follow(channels, rough, partials);
    const every = partialsOf(channels.length, harmonicsBelow(rate, highest));
    evidence.push(evidenceFor(readPartials(channels, followed.marks, every), every, true));
    const { hop, looseness } = anchorFor(followed.readings, partials);
    anchors.push({ from: firstHop && firstHop + OVERLAP_HOPS / 2, hop: firstHop + hop, looseness });
    const placed = followed.marks.map((mark) => start + mark);
    if (marks.length === 0) marks.push(...placed);
    else join(marks, placed);
  }
  const harmonics = [...new Set([...clear, ...presentHarmonics(evidence)])].sort((a, b) => a - b);
  return {
    harmonics,
    anchors,
    ...phaseThrough(
      marks.map((mark) => mark * band.factor),
      harmonics,
    ),
  };
}

export async function findHum(source: AudioSource, choice: MainsChoice): Promise<Hum | null> {
  const band = lowBandOf(source);
  const seconds = band.frames / band.rate;
  if (band.rate < LEAST_RATE || seconds < LEAST_SECONDS) return null;
  const mains = mainsOf(choice);
  const lines: HumLine[] = [];
  for (const chosen of chooseHums(await surveyHum(band, mains), mains, seconds))
    lines.push(await trackLine(band, chosen));
  return lines.length > 0 ? { hertz: source.info.sampleRate / lines[0].period, lines } : null;
}
