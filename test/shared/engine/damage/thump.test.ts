import { describe, expect, test } from "vitest";
import { readWholeAudio } from "../../../../main/audio/open-audio.ts";
import { templateSetSchema } from "../../../../shared/contract/template-set.ts";
import { powerSpectrum } from "../../../../shared/engine/dsp/fft.ts";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { extendTemplateSet } from "../../../../shared/engine/templates/editing/extend-set.ts";
import { learnTemplateSet } from "../../../../shared/engine/templates/learn.ts";
import {
  add,
  addBlow,
  addLoop,
  drawnLeadIn,
  kick,
  pluckedBass,
  TAILS,
} from "../../../support/long-damage.ts";
import { hasReference, referencePath } from "../../../support/reference.ts";
import {
  chord,
  differences,
  improvementDb,
  INT16,
  personAlarm,
  quantised,
} from "../../../support/signals.ts";

const RATE = 32_000;
const ON = { settings: { thumps: true } };
const music = quantised(chord(2, { sampleRate: RATE }));
const clipOf = (samples) => ({ sampleRate: RATE, sampleFormat: INT16, channels: [quantised(samples)] });
const restored = async (samples, request) => (await restoreInMemory(clipOf(samples), request)).channels[0];

function musicWith(draw) {
  const samples = music.slice();
  draw(samples);
  return quantised(samples);
}

const withStep = (seconds) => musicWith((x) => add(x, RATE, seconds, 1, (s) => 0.4 * TAILS.step(s)));

describe("a person's mark", () => {
  const markOf = (kind, seconds) => ({ ...personAlarm(0, 0.49 * RATE, (0.49 + seconds) * RATE), kind });

  test.each([0.3, 1])(
    "of a thump, %d s long, takes it away and leaves the band above 1.5 kHz",
    async (seconds) => {
      const damaged = musicWith((x) => addBlow(x, RATE, 0.5));
      const output = await restored(damaged, { method: "lsar", alarms: [markOf("thump", seconds)] });
      expect(improvementDb(music, damaged, output, 0.51 * RATE)).toBeGreaterThan(15);
      const powers = powerSpectrum(
        output.map((value, t) => value - damaged[t]),
        65_536,
      );
      const sumFrom = (hertz) => powers.subarray((hertz * 65_536) / RATE).reduce((sum, power) => sum + power);
      expect(sumFrom(1500) / sumFrom(0)).toBeLessThan(1e-6);
    },
  );

  test("of a crack's turn takes its head too", async () => {
    const damaged = musicWith((x) => addBlow(x, RATE, 0.5));
    const output = await restored(damaged, { method: "lsar", alarms: [markOf("crack", 0.4)] });
    expect(improvementDb(music, damaged, output, 0.5 * RATE, 0.51 * RATE)).toBeGreaterThan(15);
  });
});

describe("thumps=on", () => {
  test.each([0.01, 1, 1.97])("takes 15 dB from a slow step at %d s of 2", async (seconds) => {
    const damaged = withStep(seconds);
    expect(improvementDb(music, damaged, await restored(damaged, ON))).toBeGreaterThan(15);
  });

  test("changes nothing in a bass line, or at the ends of music that is cut off", async () => {
    const bass = musicWith((x) => addLoop(x, RATE, 150, [41, 55, 62].map(pluckedBass)));
    for (const samples of [bass, bass.slice(0.35 * RATE, 1.85 * RATE), music.map((value) => value + 0.125)])
      expect(differences(await restored(samples, ON), samples)).toEqual([]);
  });

  test.skipIf(!hasReference)("mends slow-step.wav and leaves bass-as-thumps.wav", async () => {
    const [step, clean, bass] = await Promise.all(
      ["slow-step", "slow-step.reference", "bass-as-thumps"].map(async (name) => {
        const { info, channels } = await readWholeAudio(referencePath("faults", `${name}.wav`));
        return { ...info, channels };
      }),
    );
    const outputOf = async (clip) => (await restoreInMemory(clip, ON)).channels[0];
    expect(improvementDb(clean.channels[0], step.channels[0], await outputOf(step))).toBeGreaterThan(15);
    expect(differences(await outputOf(bass), bass.channels[0])).toEqual([]);
  });
});

describe("a template set", async () => {
  const groovesOf = (name, tail) => [
    { name, audio: memorySource(clipOf(drawnLeadIn(RATE, tail))), ranges: [{ from: 0, to: 10 }] },
  ];
  const { set } = await learnTemplateSet(groovesOf("a.wav", TAILS.falling));
  const thumped = musicWith((x) => addBlow(x, RATE, 1, { size: -0.25, seed: 9 }));

  test("learns one tail from four thumps of one arm, and none from ticks", async () => {
    expect(templateSetSchema.parse(set).tails.map(({ examples }) => examples)).toEqual([4]);
    const { set: ticks } = await learnTemplateSet(groovesOf("b.wav", () => 0));
    expect([ticks.version, ticks.tails]).toEqual([1, undefined]);
  });

  test("gains another arm's tail when extended, and keeps its own", async () => {
    const grooves = [...groovesOf("b.wav", TAILS.falling), ...groovesOf("c.wav", TAILS.twoModes)];
    const { tails } = (await extendTemplateSet(set, grooves)).set;
    expect(tails).toEqual([set.tails[0], expect.objectContaining({ id: "tail2", examples: 4 })]);
  });

  test("removes a lone thump from that arm by default, unless the tail is disabled", async () => {
    expect(improvementDb(music, thumped, await restored(thumped, { templates: set }))).toBeGreaterThan(15);
    const templates = { ...set, tails: [{ ...set.tails[0], enabled: false }] };
    const { alarms } = await restoreInMemory(clipOf(thumped), { templates });
    expect(alarms.map(({ kind }) => kind)).not.toContain("thump");
  });

  const struckAt = (times, headSize) => {
    const clean = quantised(chord(6, { sampleRate: RATE }).map((value) => value / 4));
    const damaged = clean.slice();
    times.forEach((seconds, i) => addBlow(damaged, RATE, seconds, { size: 0.25, headSize, seed: i + 1 }));
    return { clean, damaged: quantised(damaged) };
  };

  test.each([
    ["pops", 0.4],
    ["thumps with no pop", 0],
  ])("removes frequent %s that keep no time", async (_, headSize) => {
    const times = [0.4, 1.13, 2.31, 2.87, 4.34, 5.29];
    const { clean, damaged } = struckAt(times, headSize);
    const { alarms, channels } = await restoreInMemory(clipOf(damaged), { templates: set });
    expect(alarms.filter(({ kind }) => kind === "thump")).toHaveLength(times.length);
    expect(improvementDb(clean, damaged, channels[0])).toBeGreaterThan(12);
  });

  test.each([
    ["a steady beat", [0.4, 0.9, 1.41, 1.9, 2.39, 2.9, 3.4, 3.91]],
    ["a syncopated bar", [0.3, 0.675, 1.55, 2.3, 2.675, 3.55, 4.3, 4.675, 5.55]],
  ])("leaves a drum that rings like the arm, in %s", async (_, times) => {
    const { alarms } = await restoreInMemory(clipOf(struckAt(times, 0).damaged), { templates: set });
    expect(alarms.map(({ kind }) => kind)).not.toContain("thump");
  });

  test.each([
    ["kick drum", kick(1)],
    ["bass note", pluckedBass(41)],
  ])("takes no lone %s for that arm", async (_, sound) => {
    const played = musicWith((x) => add(x, RATE, 0.7, 1.3, (s) => 0.3 * sound(s)));
    const { alarms } = await restoreInMemory(clipOf(played), { templates: set });
    expect(alarms.filter(({ kind }) => kind === "thump" || kind === "burst")).toEqual([]);
  });
});
