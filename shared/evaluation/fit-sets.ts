/**
 * How well each template set describes a recording's clicks. Any large set holds something like almost any
 * click, so it is the two mixes of shapes that are compared, and not each click with its nearest.
 */
import type { SetFit } from "../contract/api/workshop.ts";
import type { AudioSource } from "../contract/audio.ts";
import type { ExampleClick, TemplateSet } from "../contract/template-set.ts";
import { resample } from "../engine/dsp/resample.ts";
import { restoreInMemory } from "../engine/in-memory.ts";
import { finiteSamples } from "../engine/basics/samples.ts";
import { findSilentGrooves } from "../engine/templates/grooves/grooves.ts";
import { harvestClicks } from "../engine/templates/grooves/harvest.ts";
import { normalized } from "../engine/dsp/normalized.ts";

/** Someone is waiting for the answer, so it listens to a bounded amount. */
const END_SECONDS = 20;
const GROOVES = 3;
const GROOVE_SECONDS = 4;
const EXCERPTS = 3;
const EXCERPT_SECONDS = 2;
/** The strongest are compared, of the recording and of each set. */
const CLICKS = { fewest: 10, most: 150 };
/** In samples at the rate, around a click's sharpest bend. Of fixed length, or short pulses would resemble all. */
const WINDOW = { rate: 48_000, before: 12, length: 72, slip: 2 };
const ALIKE_FROM = 0.8;
/** Two clicks count as kin by their likeness to this power: half at 0.98, and next to nothing at 0.85. */
const SHARPNESS = 32;
/** Of the music either side of a click, to fill its window. */
const CONTEXT_SECONDS = 0.002;
/** Clicks this close are one, heard in two channels. */
const SAME_CLICK_SECONDS = 0.005;

type Click = Pick<ExampleClick, "start" | "end" | "strength" | "seconds"> & {
  samples: ArrayLike<number>;
  recording?: number;
};
type Shape = Pick<Click, "seconds" | "recording"> & { signature: Float64Array };

/** The second difference, in which little is left of the groove's roar or of the music. */
function shapeOf({ samples, start, end, seconds, recording }: Click, sampleRate: number): Shape {
  const wave = resample(Array.from(samples), sampleRate, WINDOW.rate);
  const bends = wave.map((value, k) => wave[k - 1] - 2 * value + wave[k + 1] || 0);
  const scale = WINDOW.rate / sampleRate;
  let sharpest = Math.max(0, Math.floor(start * scale) - WINDOW.slip);
  for (let k = sharpest; k < end * scale + WINDOW.slip; k++)
    if (Math.abs(bends[k]) > Math.abs(bends[sharpest])) sharpest = k;
  const window = Array.from({ length: WINDOW.length }, (_, k) => bends[sharpest - WINDOW.before + k] ?? 0);
  return { signature: normalized(window), seconds, recording };
}

const strongestShapes = (clicks: readonly Click[], sampleRate: number): Shape[] =>
  clicks
    .toSorted((a, b) => b.strength - a.strength)
    .slice(0, CLICKS.most)
    .map((click) => shapeOf(click, sampleRate));

/** Of either polarity. */
function likeness({ signature: a }: Shape, { signature: b }: Shape): number {
  let best = 0;
  for (let slip = -WINDOW.slip; slip <= WINDOW.slip; slip++) {
    let sum = 0;
    for (let k = Math.max(0, -slip); k < a.length - Math.max(0, slip); k++) sum += a[k] * b[k + slip];
    best = Math.max(best, Math.abs(sum));
  }
  return best;
}

async function grooveClicks(audio: AudioSource): Promise<Click[]> {
  const grooves = await findSilentGrooves(audio, { endSeconds: END_SECONDS });
  const ranges = grooves
    .slice(0, GROOVES)
    .map(({ from, to }) => ({ from, to: Math.min(to, from + GROOVE_SECONDS) }));
  return harvestClicks(audio, ranges, { mostClicks: CLICKS.most });
}

/** The master itself, where a method that knows no templates finds clicks: what that removes is cut short. */
async function musicClicks(audio: AudioSource): Promise<Click[]> {
  const { sampleRate, frames } = audio.info;
  const length = Math.min(Math.round(EXCERPT_SECONDS * sampleRate), Math.floor(frames / EXCERPTS));
  const context = Math.round(CONTEXT_SECONDS * sampleRate);
  const clicks: Click[] = [];
  for (let excerpt = 0; excerpt < EXCERPTS && length > 0; excerpt++) {
    const first = Math.floor(((excerpt + 0.5) * frames) / EXCERPTS - length / 2);
    const read = await audio.read(first, length);
    const original = finiteSamples(read[excerpt % read.length]);
    const { alarms } = await restoreInMemory({ sampleRate, channels: [original] }, { method: "kalman" });
    for (const { start, end, score } of alarms) {
      if (start < context || end + context > length) continue;
      clicks.push({
        strength: score,
        seconds: (first + start) / sampleRate,
        samples: original.slice(start - context, end + context),
        start: context,
        end: context + end - start,
      });
    }
  }
  return clicks;
}

/** Its clicks but for those of disabled templates, and the enabled templates that came without any. */
function shapesOf({ clicks, templates, sampleRate }: TemplateSet): Shape[] {
  const disabled = new Set(templates.flatMap(({ enabled, members }) => (enabled ? [] : members)));
  const bare = templates
    .filter(({ enabled, members }) => enabled && members.length === 0)
    .map(({ samples }) => ({
      samples: [0, 0, ...samples, 0, 0],
      start: 2,
      end: samples.length + 2,
      strength: 0,
      seconds: NaN,
    }));
  return [
    ...strongestShapes(
      clicks.filter(({ id }) => !disabled.has(id)),
      sampleRate,
    ),
    ...strongestShapes(bare, sampleRate),
  ];
}

const meanOf = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
const kinship = (likenesses: number[]): number => meanOf(likenesses.map((value) => value ** SHARPNESS));

/** A few shapes say little of their spread, so then each counts with itself too, which errs towards a poor fit. */
function kinshipWithin(shapes: Shape[]): number {
  const counts = (a: Shape, b: Shape): boolean =>
    shapes.length < CLICKS.fewest ||
    !(a === b || (a.recording === b.recording && Math.abs(a.seconds - b.seconds) < SAME_CLICK_SECONDS));
  return kinship(shapes.flatMap((a) => shapes.filter((b) => counts(a, b)).map((b) => likeness(a, b))));
}

/** The best first; with too few clicks to tell, none. `sets` may be lazy, so that one is in memory at a time. */
export async function fitSets(
  audio: AudioSource,
  sets: Iterable<{ id: number; set: TemplateSet }>,
): Promise<SetFit[]> {
  let clicks = await grooveClicks(audio);
  if (clicks.length < CLICKS.fewest) clicks = await musicClicks(audio);
  if (clicks.length < CLICKS.fewest) return [];
  const own = strongestShapes(clicks, audio.info.sampleRate);
  const ownKinship = kinshipWithin(own);
  const fits = Array.from(sets, ({ id, set }) => {
    const shapes = shapesOf(set);
    const rows = own.map((click) => shapes.map((shape) => likeness(click, shape)));
    const nearest = rows.map((row) => Math.max(0, ...row));
    return {
      id,
      // 1 where a click has as much kin in the other mix as in its own.
      fit: Math.min(1, kinship(rows.flat()) / Math.sqrt(ownKinship * kinshipWithin(shapes)) || 0),
      similarity: meanOf(nearest),
      explained: meanOf(nearest.map((value) => Number(value >= ALIKE_FROM))),
    };
  });
  return fits.sort((a, b) => b.fit - a.fit || b.similarity - a.similarity);
}
