/** Every parameter of every method, at both ends of its range: it works, and it has an effect. */
import { beforeAll, describe, expect, test } from "vitest";
import { DEMO_GROOVE_SECONDS, makeDemoTransfer } from "../../../../shared/engine/demo.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { methods } from "../../../../shared/engine/methods/index.ts";
import { learnTemplateSet } from "../../../../shared/engine/templates/learn.ts";
import { addCrack, TAILS } from "../../../support/long-damage.ts";
import { chord, differences, INT24, quantised, withClicks } from "../../../support/signals.ts";

const sampleRate = 48_000;
const demo = makeDemoTransfer({ musicSeconds: 2 });
const leadIn = DEMO_GROOVE_SECONDS * sampleRate;

/** Something for every setting to act on: the demo's clicks, ticks from faint to loud, a pop and a thump. */
function damagedMusic(samples, channel) {
  const random = seededRandom(channel);
  let damaged = samples.slice(leadIn + 2400, leadIn + 2400 + 0.6 * sampleRate);
  for (let tick = 0; tick < 30; tick++) {
    const position = Math.floor(random.uniform() * damaged.length);
    damaged = withClicks(damaged, [position], { ms: 0.1, size: 0.0005 * 1.2 ** tick });
  }
  for (let t = 0; t < 300; t++) damaged[9000 + t] += 0.05 * random.normal();
  return quantised(withClicks(damaged, [20_000], { ms: 60, size: 0.4, hertz: 35 }), 24);
}

/** Damage too faint for a gate to open, so that gating shows. */
const faint = [
  quantised(withClicks(demo.clean[0].slice(leadIn, leadIn + sampleRate), [30_000], { size: 0.003 }), 24),
];

function cracked() {
  const music = chord(3);
  addCrack(music, sampleRate, { rpm: 78.26, tail: TAILS.falling, from: 0.3 });
  return quantised(music, 24);
}

/** What a parameter needs beside it to act: a gate must be on, and must close on clicks that the method finds. */
const COMPANIONS = { gate: { gateThreshold: 1 }, gateThreshold: { gate: true } };

function ends(parameter) {
  if (parameter.kind === "number") return [parameter.min, parameter.max];
  return parameter.kind === "switch" ? [false, true] : [parameter.choices[0], parameter.choices.at(-1)];
}

async function templatesOf(channels) {
  const recording = {
    name: "lead-in",
    audio: memorySource({ sampleRate, channels }),
    ranges: [{ from: 0, to: DEMO_GROOVE_SECONDS }],
  };
  return (await learnTemplateSet([recording], {})).set;
}

let inputs;
beforeAll(async () => {
  const groove = demo.channels.map((samples) => samples.slice(0, leadIn));
  const templates = await templatesOf(groove);
  // Played backwards, clicks swell slowly, so that alarms are raised late.
  const swelling = groove.map((samples) => samples.toReversed());
  const noise = seededRandom(9);
  inputs = [
    { channels: demo.channels.map(damagedMusic), templates },
    { channels: faint, templates },
    {
      channels: [swelling[0].slice(0, sampleRate).map((value) => value + 0.003 * noise.normal())],
      templates: await templatesOf(swelling),
    },
    { channels: [cracked()], templates },
  ];
});

describe.each(methods.map((method) => [method.name, method]))("%s", (_, method) => {
  test("puts sensitivity first, and keeps its defaults in range", () => {
    expect(Object.keys(method.parameters)[0]).toBe("sensitivity");
    const numbers = Object.values(method.parameters).filter((parameter) => parameter.kind === "number");
    expect(numbers.filter((each) => each.default < each.min || each.default > each.max)).toEqual([]);
  });

  test.each(Object.keys(method.parameters))("%s works at both ends, and has an effect", async (name) => {
    async function changesTheResult({ channels, templates }) {
      const results = [];
      for (const value of ends(method.parameters[name])) {
        const request = { method: method.name, settings: { ...COMPANIONS[name], [name]: value }, templates };
        results.push(
          (await restoreInMemory({ sampleRate, channels, sampleFormat: INT24 }, request)).channels,
        );
      }
      return results[0].some((samples, channel) => differences(samples, results[1][channel]).length > 0);
    }
    let hasEffect = false;
    for (const input of inputs) hasEffect ||= await changesTheResult(input);
    expect(hasEffect).toBe(true);
  });
});
