/** Drawn damage: what the stylus meets, and the pickup through which it is heard. */
import type { Chance } from "../auto/chance.ts";
import { addAt, onePole, peakOf, RATE, resonated, rms, scaled, shelved } from "../auto/filters.ts";

export type Colour = (x: Float64Array) => Float64Array;

const ms = (milliseconds: number): number => Math.max(1, Math.round((milliseconds * RATE) / 1000));

export const withPeak = (x: Float64Array, peak: number): Float64Array => scaled(x, peak / peakOf(x));
export const withRms = (x: Float64Array, level: number): Float64Array => scaled(x, level / (rms(x) + 1e-12));

/** A causal second-order section (R. Bristow-Johnson's formulae). */
export function biquad(x: Float64Array, kind: "low" | "high", hz: number, q: number): Float64Array {
  const angle = (2 * Math.PI * hz) / RATE;
  const [cosine, alpha] = [Math.cos(angle), Math.sin(angle) / (2 * q)];
  const b1 = (kind === "low" ? 1 - cosine : -1 - cosine) / (1 + alpha);
  const [b0, a1, a2] = [Math.abs(b1) / 2, (-2 * cosine) / (1 + alpha), (1 - alpha) / (1 + alpha)];
  const y = new Float64Array(x.length);
  for (let t = 0, first = 0, second = 0; t < x.length; t++) {
    y[t] = b0 * x[t] + first + 1e-20;
    first = b1 * x[t] - a1 * y[t] + second;
    second = b0 * x[t] - a2 * y[t];
  }
  return y;
}

/** Butterworth, of twice as many poles as `sections`. */
export function lowPassed(x: Float64Array, hz: number, sections: number): Float64Array {
  for (let k = 0; k < sections; k++)
    x = biquad(x, "low", hz, 0.5 / Math.cos((Math.PI * (2 * k + 1)) / (4 * sections)));
  return x;
}

/** A cartridge's resonance, a replay curve or none, the arm's high-pass, and at times a lossy coder's low-pass. */
export function drawnPickup(chance: Chance): Colour {
  const steps: Colour[] = [];
  const add = (probability: number, step: Colour) => chance.happens(probability) && steps.push(step);
  const [tipHz, tipQ] = [chance.scale(2500, 20_000), chance.scale(0.5, 3)];
  const [tiltHz, tilt] = [chance.scale(300, 6000), chance.scale(0.2, 4)];
  const [armHz, armQ] = [chance.scale(15, 400), chance.scale(0.5, 1.5)];
  const [ringHz, topHz] = [chance.scale(800, 9000), chance.scale(5000, 20_000)];
  add(0.7, (x) => biquad(x, "low", tipHz, tipQ));
  add(0.35, (x) => addAt(onePole(x, 2122), 0, onePole(onePole(x, 2122), 50), 9));
  add(0.5, (x) => shelved(x, tiltHz, tilt));
  add(0.15, (x) => addAt(x.slice(), 0, withRms(resonated(x, ringHz, ringHz / 5), rms(x))));
  add(0.7, (x) => biquad(x, "high", armHz, armQ));
  add(0.35, (x) => lowPassed(x, topHz, 5));
  return (x) => steps.reduce((y, step) => step(y), x);
}

function noiseUnder(chance: Chance, length: number, envelope: (share: number) => number): Float64Array {
  const spiky = chance.happens(0.3);
  return new Float64Array(length).map(
    (_, t) => envelope(t / length) * chance.normal() * (spiky ? Math.exp(chance.normal()) / 2 : 1),
  );
}

/** The stylus's velocity over a speck or a pit of this width, with a peak of about 1. */
function tick(chance: Chance, width: number): Float64Array {
  const length = Math.ceil(8 * width) + 2;
  const [shape, centre, rebound] = [chance.below(4), 2 * width + chance.between(0, 1), chance.scale(1, 3)];
  if (shape === 0) return noiseUnder(chance, length, (share) => Math.exp(-5 * share));
  return new Float64Array(length).map((_, t) => {
    const x = (t - centre) / width;
    if (shape === 1) return Math.exp(-2 * x * x);
    if (shape === 2) return -3.3 * x * Math.exp(-2 * x * x);
    return Math.exp(-2 * x * x) - Math.exp(-2 * ((x - 1.5 * rebound) / rebound) ** 2) / rebound;
  });
}

/** Ticks at random moments with lognormal heights, some in showers. */
export function drawnCrackle(chance: Chance, length: number, perSecond: number): Float64Array {
  const crackle = new Float64Array(length);
  const [spread, widest, showers] = [chance.between(0.5, 1.5), chance.scale(0.7, 10), chance.between(0, 0.7)];
  for (let t = 0, height = 1; t < length;) {
    const follows = chance.happens(showers);
    t += follows ? chance.scale(8, 300) : (-Math.log(chance.between(1e-9, 1)) * RATE) / perSecond;
    height = follows ? height * chance.scale(0.3, 1.6) : Math.exp(spread * Math.min(3, chance.normal()));
    addAt(crackle, Math.round(t), tick(chance, chance.scale(0.5, widest)), chance.sign() * height);
  }
  return crackle;
}

/** Noise of 1 to 30 ms, as from a rubbed patch: dying away, level, or swelling. */
export function drawnScuff(chance: Chance): Float64Array {
  const decay = chance.between(1.5, 5);
  const dying = (share: number): number => Math.exp(-decay * share);
  const envelope = chance.pick([dying, dying, dying, () => 1, (share: number) => Math.sin(Math.PI * share)]);
  const noise = noiseUnder(
    chance,
    ms(chance.happens(0.7) ? chance.between(3, 20) : chance.scale(1, 30)),
    envelope,
  );
  const padded = addAt(new Float64Array(noise.length + 200), 0, noise);
  return chance.happens(0.6) ? onePole(padded, chance.scale(800, 16_000)) : padded;
}

/** A blow that leaves the arm ringing for a cycle or two, with a peak of 1. */
function armTail(chance: Chance): Float64Array {
  const [hz, cycles, rise] = [chance.scale(35, 400), chance.scale(0.15, 0.8), chance.scale(3, 80)];
  const [decay, phase] = [(cycles * RATE) / hz, chance.between(0, 2)];
  const tail = new Float64Array(Math.round(7 * decay)).map(
    (_, t) =>
      (1 - Math.exp(-t / rise)) * Math.exp(-t / decay) * Math.sin((2 * Math.PI * hz * t) / RATE + phase),
  );
  return withPeak(tail, 1);
}

const POP = { length: ms(90), centre: ms(12) };

/** Adds what lies round a loud `click` that peaks at POP.centre: more ticks, grit, and the arm's tail. */
export function withDebris(chance: Chance, click: Float64Array, colour: Colour): Float64Array {
  const pop = withPeak(addAt(new Float64Array(POP.length), 0, click), 1);
  const debris = new Float64Array(POP.length);
  const near = () =>
    POP.centre + Math.round(chance.happens(0.3) ? -chance.scale(20, 500) : chance.scale(10, 1500));
  for (let n = chance.pick([0, 1, 2, 4, 8, 20]); n > 0; n--)
    addAt(debris, near(), tick(chance, chance.scale(0.5, 10)), chance.sign() * chance.scale(0.03, 1));
  for (let n = chance.pick([0, 1, 1, 2]); n > 0; n--)
    addAt(debris, near() - 100, withPeak(drawnScuff(chance), chance.scale(0.05, 1)));
  if (chance.happens(0.6)) {
    const hush = noiseUnder(chance, ms(chance.between(25, 55)), (x) => Math.min(1, 6 * x, 3 * (1 - x)));
    addAt(debris, 0, hush, chance.scale(0.003, 0.06));
  }
  if (debris.some(Boolean)) addAt(pop, 0, withPeak(colour(debris), chance.scale(0.03, 0.9)));
  if (chance.happens(0.55))
    addAt(pop, POP.centre - chance.below(70), armTail(chance), chance.sign() * chance.scale(0.05, 3));
  return pop;
}

export function drawnPop(chance: Chance, colour: Colour): Float64Array {
  const width = chance.scale(0.7, 50);
  const blow = addAt(new Float64Array(POP.length), POP.centre - Math.round(2 * width), tick(chance, width));
  return withDebris(chance, colour(blow), colour);
}

/** The groove noise round a moment, hiss and all, with that moment at POP.centre. */
export function cutPop(chance: Chance, groove: Float64Array, moment: number): Float64Array {
  const length = ms(chance.between(25, 60));
  return new Float64Array(length).map(
    (_, t) =>
      (groove[moment - POP.centre + t] ?? 0) *
      Math.sin((Math.PI / 2) * Math.min(1, t / 300, (length - t) / 600)) ** 2,
  );
}
