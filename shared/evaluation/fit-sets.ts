/**
 * How well each template set describes a recording's clicks. Whole clicks are compared, over a window of
 * fixed length: by the pulse alone, a set of short templates would resemble every disc.
 */
import type { SetFit } from "../contract/api/workshop.ts";
import type { AudioSource } from "../contract/audio.ts";
import type { TemplateSet } from "../contract/template-set.ts";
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
/** In samples at the rate, around a click's steepest step. */
const WINDOW = { rate: 48_000, before: 12, length: 40, slip: 2 };
const ALIKE_FROM = 0.8;

interface Click {
  samples: ArrayLike<number>;
  strength: number;
}

/** Steps rather than samples, since the groove's roar and the music's bass are not the click's. */
function signatureOf(samples: ArrayLike<number>, sampleRate: number): Float64Array {
  const wave = resample([0, ...Array.from(samples), 0], sampleRate, WINDOW.rate);
  const steps = wave.subarray(1).map((value, k) => value - wave[k]);
  const steepest = steps.reduce((best, step, k) => (Math.abs(step) > Math.abs(steps[best]) ? k : best), 0);
  return normalized(
    Array.from({ length: WINDOW.length }, (_, k) => steps[steepest - WINDOW.before + k] ?? 0),
  );
}

const signaturesOf = (clicks: readonly Click[], sampleRate: number): Float64Array[] =>
  clicks
    .toSorted((a, b) => b.strength - a.strength)
    .slice(0, CLICKS.most)
    .map(({ samples }) => signatureOf(samples, sampleRate));

/** Of either polarity. */
function likeness(a: Float64Array, b: Float64Array): number {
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

/** What a method that knows no templates removes from the music. */
async function musicClicks(audio: AudioSource): Promise<Click[]> {
  const { sampleRate, frames } = audio.info;
  const length = Math.min(Math.round(EXCERPT_SECONDS * sampleRate), Math.floor(frames / EXCERPTS));
  const clicks: Click[] = [];
  for (let excerpt = 0; excerpt < EXCERPTS && length > 0; excerpt++) {
    const read = await audio.read(Math.floor(((excerpt + 0.5) * frames) / EXCERPTS - length / 2), length);
    const original = finiteSamples(read[excerpt % read.length]);
    const { alarms, channels } = await restoreInMemory(
      { sampleRate, channels: [original] },
      { method: "kalman" },
    );
    for (const { start, end, score } of alarms) {
      clicks.push({
        strength: score,
        samples: original.slice(start, end).map((value, k) => value - channels[0][start + k]),
      });
    }
  }
  return clicks;
}

/** Its enabled templates, and its clicks but for those of disabled ones. */
function shapesOf({ clicks, templates, sampleRate }: TemplateSet): Float64Array[] {
  const disabled = new Set(templates.flatMap(({ enabled, members }) => (enabled ? [] : members)));
  return [
    ...signaturesOf(
      clicks.filter(({ id }) => !disabled.has(id)),
      sampleRate,
    ),
    ...templates.flatMap(({ enabled, samples }) => (enabled ? [signatureOf(samples, sampleRate)] : [])),
  ];
}

/** The best first; with too few clicks to tell, none. `sets` may be lazy, so that one is in memory at a time. */
export async function fitSets(
  audio: AudioSource,
  sets: Iterable<{ id: number; set: TemplateSet }>,
): Promise<SetFit[]> {
  let clicks = await grooveClicks(audio);
  if (clicks.length < CLICKS.fewest) clicks = await musicClicks(audio);
  if (clicks.length < CLICKS.fewest) return [];
  const signatures = signaturesOf(clicks, audio.info.sampleRate);
  const fits = Array.from(sets, ({ id, set }) => {
    const shapes = shapesOf(set);
    const best = signatures.map((signature) =>
      Math.max(0, ...shapes.map((shape) => likeness(signature, shape))),
    );
    return {
      id,
      similarity: best.reduce((sum, value) => sum + value, 0) / best.length,
      explained: best.filter((value) => value >= ALIKE_FROM).length / best.length,
    };
  });
  return fits.sort((a, b) => b.similarity - a.similarity);
}
