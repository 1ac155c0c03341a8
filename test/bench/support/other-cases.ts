/** The corpus's kinds of damage over game soundtracks that no network was trained on. */
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { chanceFrom } from "../../../scripts/learn/auto/chance.ts";
import { clicksIn, cutOutClick, STRICT, wholeClick } from "../../../scripts/learn/auto/disturbances.ts";
import { addAt, highPassed, peakOf, RATE, rms, scaled } from "../../../scripts/learn/auto/filters.ts";
import { looped } from "../../../scripts/learn/auto/mixtures.ts";
import { channelsOf, decoded } from "../../../scripts/learn/auto/sounds/collection.ts";
import { filesOf } from "../../../scripts/learn/auto/sounds/packages.ts";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { learnTemplateSet } from "../../../shared/engine/templates/learn.ts";
import { corpusCases, referencePath } from "../../support/reference.ts";
import { quantised } from "../../support/signals.ts";
import { clipOf, templatesFrom } from "./clips.ts";

const PACKAGES = [
  "asc-music",
  "extremetuxracer-data",
  "frozen-bubble-data",
  "singularity-music",
  "xmoto-data",
];
const EXCERPT = { from: 31, seconds: 7 };
/** The music is as loud as the case's own, up to a level that leaves room for its peaks. */
const LOUDEST_RMS = 0.08;
/** The papers' protocol, and the corpus's `sparse`. */
const CLICK_INTERVAL = 300;
const FEW_CLICKS = 4;

const dot = (x, y) => x.reduce((sum, value, t) => sum + value * y[t], 0);

const excerptOf = (path) => ({
  name: basename(path),
  channels: channelsOf(decoded(path, EXCERPT.from, EXCERPT.seconds)),
});

const isWhole = ({ channels: [left] }) => left.length > (EXCERPT.seconds - 0.1) * RATE && rms(left) > 1e-3;

export const otherMusic = () =>
  PACKAGES.flatMap((name) => filesOf(name, /\.(ogg|mp3)$/))
    .map(excerptOf)
    .filter(isWhole);

/** What a case's reference holds besides its music: a groove's hiss and rumble, or nothing. */
async function hissOf({ suite, name }, reference) {
  if (suite !== "groove") return reference.map((x) => x.map(() => 0));
  const dryCases = corpusCases(reference.length > 1 ? "stereo" : "clean");
  const dry = await clipOf(dryCases.find((each) => each.name === name).reference);
  return dry.channels.map((music, channel) => {
    const gain = dot(reference[channel], music) / dot(music, music);
    return reference[channel].map((value, t) => value - gain * music[t]);
  });
}

async function learnedFrom(channels) {
  const audio = memorySource({ sampleRate: RATE, channels });
  const ranges = [{ from: 0, to: channels[0].length / RATE }];
  return (await learnTemplateSet([{ name: "groove", audio, ranges }])).set;
}

/** As in the corpus, templates come from a lead-in's first half, and damage from its second. */
async function halved(path) {
  const { sampleRate, channels } = await clipOf(path);
  const whole = channels.map((x) => (sampleRate === RATE ? x : resample(x, sampleRate, RATE)));
  const half = whole[0].length >> 1;
  const second = whole.map((x) => highPassed(x.slice(half), 15));
  const parts = second.map((noise) => {
    const clicks = clicksIn(noise, STRICT);
    return { clicks, hiss: addAt(noise.slice(), 0, clicks, -1) };
  });
  return {
    templates: await learnedFrom(whole.map((x) => x.slice(0, half))),
    examples: (await learnedFrom(second)).clicks.toSorted((a, b) => b.strength - a.strength),
    parts,
  };
}

const otherDiscs = new Map();

function otherDisc(index) {
  const names = readdirSync(referencePath("corpus/lead-in")).filter((name) => name.startsWith("lofi-vinyl"));
  const name = names.sort()[index % names.length];
  if (!otherDiscs.has(name)) otherDiscs.set(name, halved(referencePath("corpus/lead-in", name)));
  return otherDiscs.get(name);
}

/** Another disc's damage of a suite's kind, as strong as the corpus's `like`: in its peak if sparse, else in energy. */
function damageFrom({ examples, parts }, suite, like, chance) {
  const { length } = like[0];
  const damage = like.map(() => new Float64Array(length));
  let hiss = like.map(() => new Float64Array(length));
  if (suite === "groove") {
    const partOf = (part) => like.map((_, channel) => looped(parts[channel % parts.length][part], 0, length));
    partOf("clicks").forEach((clicks, channel) => damage[channel].set(clicks));
    hiss = partOf("hiss");
  } else if (suite === "sparse") {
    for (let n = 0; n < FEW_CLICKS; n++) {
      const click = wholeClick(chance, parts, examples[chance.below(Math.min(20, examples.length))]);
      const start = Math.round((length * (n + chance.between(0.2, 0.8))) / FEW_CLICKS);
      addAt(damage[0], start, click, chance.between(0.5, 1) / peakOf(click));
    }
  } else {
    for (let start = CLICK_INTERVAL; start < length - CLICK_INTERVAL; start += CLICK_INTERVAL) {
      const click = cutOutClick(examples[chance.below(Math.min(500, examples.length))], 1);
      const channels = like.length > 1 ? chance.pick([[0], [1], [0, 1], [0, 1]]) : [0];
      for (const channel of channels) addAt(damage[channel], start, click);
    }
  }
  const strength = suite === "sparse" ? peakOf : rms;
  const gain = strength(like[0]) / strength(damage[0]);
  return { damage: damage.map((x) => scaled(x, gain)), hiss: hiss.map((x) => scaled(x, gain)) };
}

/** The excerpt under the damage of the suite's case of that index, or under the like from a disc that is in no training. */
export async function otherCase({ suite, index, music, unseenDisc }) {
  const cases = corpusCases(suite);
  const entry = cases[index % cases.length];
  const [damaged, { channels: original }] = await Promise.all([entry.input, entry.reference].map(clipOf));
  const own = original.map((x, channel) => addAt(damaged.channels[channel].slice(), 0, x, -1));
  const disc = unseenDisc && (await otherDisc(index));
  const { damage, hiss } =
    disc && suite !== "clean"
      ? damageFrom(disc, suite, own, chanceFrom(index))
      : { damage: own, hiss: await hissOf(entry, original) };
  const gain = Math.min(rms(original[0]), LOUDEST_RMS) / rms(music.channels[0]);
  const reference = hiss.map((x, channel) => quantised(addAt(x.slice(), 0, music.channels[channel], gain)));
  const channels = reference.map((x, channel) => quantised(addAt(x.slice(), 0, damage[channel])));
  const templates = disc ? disc.templates : await templatesFrom(entry.leadIn);
  return { clip: { ...damaged, channels }, reference, templates };
}
