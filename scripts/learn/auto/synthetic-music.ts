/** Sounds that resemble clicks and are not: brass, drums and plucks. Also plain tones, clipped or not. */
import type { Chance } from "./chance.ts";
import { addAt, highPassed, onePole, RATE, resonated, rms } from "./filters.ts";

function eachNote(
  chance: Chance,
  length: number,
  [shortest, longest]: number[],
  play: () => Float64Array,
): Float64Array {
  const sound = new Float64Array(length);
  for (
    let start = chance.below(4000);
    start < length;
    start += Math.round(RATE * chance.scale(shortest, longest))
  ) {
    addAt(sound, start, play(), chance.scale(0.3, 1));
  }
  return sound;
}

function brass(chance: Chance, length: number): Float64Array {
  const rounded = chance.happens(0.3);
  const pulses = eachNote(chance, length, [0.3, 1.5], () => {
    const note = new Float64Array(Math.round(RATE * chance.between(0.25, 1.2)));
    const [period, jitter, attack] = [
      RATE / chance.scale(45, 700),
      chance.scale(1e-4, 0.02),
      chance.scale(50, 3000),
    ];
    for (let t = 0; t < note.length - 2; t += period * (1 + jitter * chance.normal())) {
      const level =
        Math.min(1, (t + 1) / attack, (note.length - t) / attack) * (1 + 3 * jitter * chance.normal());
      const late = rounded ? 0 : t % 1;
      addAt(note, Math.floor(t), [1 - late, late], level);
    }
    return note;
  });
  const sound = resonated(pulses, chance.scale(400, 2500), chance.scale(80, 900));
  return chance.happens(0.5) ? sound : resonated(sound, chance.scale(1500, 5000), chance.scale(500, 4000));
}

function drums(chance: Chance, length: number): Float64Array {
  const [decay, pitch, tone] = [
    RATE * chance.scale(0.012, 0.12),
    chance.scale(50, 400),
    chance.scale(0.1, 10),
  ];
  const brightness = chance.scale(1500, 20_000);
  return eachNote(chance, length, [0.12, 0.7], () => {
    const rattle = onePole(new Float64Array(Math.round(7 * decay)).map(chance.normal), brightness);
    return rattle.map(
      (noise, t) => (noise + tone * Math.sin((2 * Math.PI * pitch * t) / RATE)) * Math.exp(-t / decay),
    );
  });
}

/** Castanets, wood blocks and hand claps: one strike or a quick few, ringing in a room. */
function strikes(chance: Chance, length: number): Float64Array {
  const modes = Array.from({ length: 3 }, () => [chance.scale(500, 7000), chance.scale(60, 900)]);
  const [count, room, wet] = [
    chance.pick([1, 1, 2, 4]),
    RATE * chance.scale(0.008, 0.08),
    chance.scale(0.01, 0.2),
  ];
  return eachNote(chance, length, [0.05, 0.6], () => {
    const strike = new Float64Array(Math.round(5 * room) + 2400).map(
      (_, t) => wet * chance.normal() * Math.exp(-t / room),
    );
    const contact = chance.scale(3, 60);
    for (let n = 0, at = 0; n < count; n++, at += chance.below(450) + 100) {
      addAt(
        strike,
        at,
        new Float64Array(300).map((_, t) => chance.normal() * Math.exp(-t / contact)),
      );
    }
    const ring = (sound: Float64Array, [hz, bandwidthHz]: number[]) =>
      addAt(sound, 0, resonated(strike, hz, bandwidthHz), hz / 10_000);
    return modes.reduce(ring, strike.slice());
  });
}

/** Karplus and Strong's string. */
function plucks(chance: Chance, length: number): Float64Array {
  const brightness = chance.scale(500, 30_000);
  return eachNote(chance, length, [0.12, 0.7], () => {
    const period = Math.round(RATE / chance.scale(60, 900));
    const string = new Float64Array(RATE);
    string.set(onePole(new Float64Array(period).map(chance.normal), brightness));
    for (let t = period + 1; t < RATE; t++) string[t] = 0.495 * (string[t - period] + string[t - period - 1]);
    return string.map((value, t) => value * (1 - t / RATE));
  });
}

function tones(chance: Chance, length: number): Float64Array {
  const partials = Array.from({ length: chance.pick([1, 1, 1, 3, 6, 12]) }, () => [
    chance.scale(0.01, 0.3),
    chance.scale(0.1, 1),
    chance.between(0, 7),
  ]);
  const sound = new Float64Array(length);
  for (const [step, level, phase] of partials)
    for (let t = 0; t < length; t++) sound[t] += level * Math.sin(step * t + phase);
  const limit =
    partials.length === 1 && chance.happens(0.8) ? rms(sound) * chance.between(0.8, 1.3) : Infinity;
  return sound.map((value) => Math.max(-limit, Math.min(limit, value)));
}

export function syntheticMusic(chance: Chance, length: number): Float64Array {
  const instrument = chance.pick([brass, brass, drums, strikes, strikes, plucks, tones, tones]);
  const sound = instrument === tones ? tones(chance, length) : highPassed(instrument(chance, length), 20);
  if (instrument !== tones && chance.happens(0.4)) {
    const backing = tones(chance, length);
    addAt(sound, 0, backing, (chance.scale(0.05, 2) * rms(sound)) / rms(backing));
  }
  const noise = rms(sound) * chance.scale(1e-5, 2e-2);
  return sound.map((value) => value + noise * chance.normal());
}

/** A reed's or a voice's buzz: noise, or an edge, at the crests of each period. */
export function withBuzz(chance: Chance, music: Float64Array): Float64Array {
  const low = onePole(onePole(music, chance.scale(80, 800)), 800);
  const [gain, noisy, envelope] = [
    chance.scale(0.003, 0.1),
    chance.happens(0.6),
    onePole(low.map(Math.abs), 10),
  ];
  const crest = chance.between(1, 2);
  return music.map(
    (value, t) => value + gain * Math.max(0, low[t] - crest * envelope[t]) * (noisy ? chance.normal() : 10),
  );
}
