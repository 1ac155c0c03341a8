/** Tests a template set: clicks that its templates have not seen are added to clean audio, removed, and graded. */
import type { SetTrial } from "../contract/api/workshop.ts";
import type { AudioSource } from "../contract/audio.ts";
import type { ExampleClick, TemplateSet } from "../contract/template-set.ts";
import { DEMO_GROOVE_SECONDS, makeDemoTransfer } from "../engine/demo.ts";
import { seededRandom } from "../engine/dsp/random.ts";
import { resample } from "../engine/dsp/resample.ts";
import { restoreInMemory } from "../engine/in-memory.ts";
import { finiteSamples } from "../engine/basics/samples.ts";
import { averageWithin } from "../engine/templates/editing/alignment.ts";
import { pulseOf } from "../engine/templates/similarity.ts";
import { RunoutError } from "../errors.ts";
import { peaq } from "./peaq/peaq.ts";

/** PEAQ's own. */
const RATE = 48_000;
const SECONDS = 6;
const CLICKS_A_SECOND = 40;
const HELD_OUT_SHARE = 1 / 3;
const FEWEST_HELD_OUT = 3;
/** A record's hiss: against pure tones every repair is glaring. It ends at 20 kHz, as PEAQ needs a band edge. */
const HISS = { deviation: 0.002, rate: 40_000, floor: 0.0002 };

function shuffled<T>(items: T[]): T[] {
  const random = seededRandom(1);
  const keyed = items.map((item) => ({ item, key: random.uniform() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** The templates are averaged again without the held-out clicks. Each keeps at least one member. */
export function holdOut(set: TemplateSet): { training: TemplateSet; heldOut: ExampleClick[] } {
  const needed = new Set(set.templates.map(({ members }) => members[0]));
  const spare = shuffled(set.clicks.filter(({ id }) => !needed.has(id)));
  const heldOut = spare.slice(0, Math.round(HELD_OUT_SHARE * set.clicks.length));
  const rest = new Map(set.clicks.map((click) => [click.id, click]));
  for (const { id } of heldOut) rest.delete(id);
  const templates = set.templates.flatMap((template) => {
    const clicks = template.members.flatMap((id) => rest.get(id) ?? []);
    if (clicks.length === template.members.length) return template;
    const samples = averageWithin(template.samples, clicks.map(pulseOf));
    return samples ? { ...template, samples, members: clicks.map(({ id }) => id) } : [];
  });
  return { training: { ...set, templates, clicks: [...rest.values()] }, heldOut };
}

function generatedMusic(): Float64Array {
  const random = seededRandom(3);
  const [tune] = makeDemoTransfer({ sampleRate: HISS.rate, musicSeconds: SECONDS + 1 }).clean;
  const hissing = tune
    .subarray(DEMO_GROOVE_SECONDS * HISS.rate)
    .map((value) => value + HISS.deviation * random.normal());
  return resample(hissing, HISS.rate, RATE, { length: SECONDS * RATE }).map(
    (value) => value + HISS.floor * random.normal(),
  );
}

/** The middle of the first channel. */
async function excerptOf(audio: AudioSource): Promise<Float64Array> {
  const { sampleRate, frames } = audio.info;
  const length = Math.min(frames, Math.round(SECONDS * sampleRate));
  const samples = finiteSamples((await audio.read(Math.floor((frames - length) / 2), length))[0]);
  return sampleRate === RATE ? samples : resample(samples, sampleRate, RATE);
}

/**
 * In turn, at their true amplitude, for as long as the music lasts: `added` says how many got one.
 * Each fades in before its pulse and out after it, so that its hiss has no edges.
 */
function withClicks(
  music: Float64Array,
  clicks: ExampleClick[],
  clickRate: number,
): { damaged: Float64Array; added: number } {
  const random = seededRandom(2);
  const damaged = music.slice();
  const interval = (): number =>
    Math.round((RATE / CLICKS_A_SECOND) * (0.25 - 0.75 * Math.log(1 - random.uniform())));
  let turns = 0;
  for (let at = interval(); at < music.length; at += interval()) {
    const { samples, start, end } = clicks[turns++ % clicks.length];
    const fade = (k: number): number =>
      Math.min(1, (k + 1) / (start + 1), (samples.length - k) / (samples.length - end + 1));
    const faded = samples.map((value, k) => value * fade(k) ** 2);
    const click = clickRate === RATE ? faded : resample(faded, clickRate, RATE);
    for (let k = 0; k < Math.min(click.length, music.length - at); k++) damaged[at + k] += click[k];
  }
  return { damaged, added: Math.min(turns, clicks.length) };
}

/** 1, 2, 4 and so on, and all. */
function countsUpTo(all: number): number[] {
  const counts: number[] = [];
  for (let count = 1; count < all; count *= 2) counts.push(count);
  return [...counts, all];
}

/** With no `clean` audio, generated music stands in. */
export async function tryTemplateSet(
  set: TemplateSet,
  method: string,
  clean?: AudioSource,
): Promise<SetTrial> {
  const { training, heldOut } = holdOut(set);
  const enabled = training.templates
    .filter((template) => template.enabled)
    .sort((a, b) => b.members.length - a.members.length);
  if (enabled.length === 0) throw new RunoutError("usage", "the set has no enabled template to test.");
  if (heldOut.length < FEWEST_HELD_OUT) {
    throw new RunoutError("usage", "the set has too few clicks to hold some out. Add more silent grooves.");
  }
  const music = clean ? await excerptOf(clean) : generatedMusic();
  const { damaged, added } = withClicks(music, heldOut, set.sampleRate);
  const gradeOf = (samples: Float64Array): number => Math.min(0, peaq([music], [samples]).grade);
  const gradeWith = async (templates?: TemplateSet): Promise<number> =>
    gradeOf(
      (await restoreInMemory({ sampleRate: RATE, channels: [damaged] }, { method, templates })).channels[0],
    );

  const trial: SetTrial = {
    heldOut: heldOut.length,
    added,
    unrestored: gradeOf(damaged),
    without: await gradeWith(),
    growth: [],
  };
  for (const count of countsUpTo(enabled.length)) {
    const used = enabled.slice(0, count);
    const templates = training.templates.map((template) => ({
      ...template,
      enabled: used.includes(template),
    }));
    trial.growth.push({ templates: count, grade: await gradeWith({ ...training, templates }) });
  }
  return trial;
}
