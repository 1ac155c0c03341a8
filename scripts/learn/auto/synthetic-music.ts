/** Sounds that resemble clicks and are not: brass, drums and plucks. Also plain tones, clipped or not. */
import { addAt, highPassed, onePole, RATE, resonated, rms } from "./filters.ts";

function eachNote(chance, length, [shortest, longest], play) {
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

function brass(chance, length) {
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

function drums(chance, length) {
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

/** Karplus and Strong's string. */
function plucks(chance, length) {
  const brightness = chance.scale(500, 30_000);
  return eachNote(chance, length, [0.12, 0.7], () => {
    const period = Math.round(RATE / chance.scale(60, 900));
    const string = new Float64Array(RATE);
    string.set(onePole(new Float64Array(period).map(chance.normal), brightness));
    for (let t = period + 1; t < RATE; t++) string[t] = 0.495 * (string[t - period] + string[t - period - 1]);
    return string.map((value, t) => value * (1 - t / RATE));
  });
}

function tones(chance, length) {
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

export function syntheticMusic(chance, length) {
  const instrument = chance.pick([brass, brass, drums, plucks, tones, tones, tones]);
  const sound = instrument === tones ? tones(chance, length) : highPassed(instrument(chance, length), 20);
  if (instrument !== tones && chance.happens(0.4)) {
    const backing = tones(chance, length);
    addAt(sound, 0, backing, (chance.scale(0.05, 2) * rms(sound)) / rms(backing));
  }
  const noise = rms(sound) * chance.scale(1e-5, 2e-2);
  return sound.map((value) => value + noise * chance.normal());
}
