/** Fits a stage's network by Adam, to leave the least weighted error |N - (1 - m)·(1 - g)·Y - m·D|². */
import { gateFor } from "../../../shared/engine/finish/noise/hiss.ts";
import type { Network } from "../../../shared/engine/finish/noise/hiss/stage.ts";
import type { Chance } from "../auto/chance.ts";
import { FIRST_FEATURE, REDUCTION_DB } from "./examples.ts";

const BATCH = 256;
const RATE = 0.012;
/** A closed gate would have no gradient, and a bin that it shuts out wrongly could never come back. */
const LEAK = 0.3;
/** Features are taken about this value while they are fitted. */
const CENTRE = 1;

/** As the kernel `hissGains` computes it. */
function roughPower(x: number): number {
  const bounded = Math.max(-30, Math.min(30, x));
  const whole = Math.floor(bounded);
  return (whole < 0 ? 1 / (1 << -whole) : 1 << whole) * (1 + bounded - whole);
}

export interface Shape {
  inputs: number;
  units: number;
  isFirst: boolean;
}

/** A unit's numbers are its bias, its two output weights and its input weights. The outputs' biases come last. */
function networkOf(weights: Float64Array, { inputs, units }: Shape): Network {
  const rounded = (weight: number) => Number(weight.toFixed(4)) + 0;
  return {
    biases: Array.from(weights.subarray(-2), rounded),
    units: Array.from({ length: units }, (_, unit) => {
      const [bias, music, doubt, ...own] = weights.subarray(unit * (inputs + 3), (unit + 1) * (inputs + 3));
      const shift = CENTRE * own.reduce((sum, weight) => sum + weight);
      return { bias: rounded(bias - shift), inputs: own.map(rounded), outputs: [music, doubt].map(rounded) };
    }),
  };
}

export function fitNetwork(chance: Chance, rows: Float32Array, shape: Shape, steps: number): Network {
  const { inputs, units, isFirst } = shape;
  const [width, stride] = [FIRST_FEATURE + inputs, inputs + 3];
  const biases = units * stride;
  const weights = new Float64Array(biases + 2).map(() => 0.3 * chance.normal());
  weights.set([-2, -2], biases);
  const [gradient, first, second] = [0, 0, 0].map(() => new Float64Array(weights.length));
  const [x, hidden] = [new Float64Array(inputs), new Float64Array(units)];
  const reopening = 1 / (1 - gateFor(REDUCTION_DB));

  const addGradient = (row: number): void => {
    for (let i = 0; i < inputs; i++) x[i] = rows[row + FIRST_FEATURE + i] - CENTRE;
    let music = weights[biases];
    let doubt = weights[biases + 1];
    for (let unit = 0, at = 0; unit < units; unit++, at += stride) {
      let sum = weights[at];
      for (let i = 0; i < inputs; i++) sum += weights[at + 3 + i] * x[i];
      hidden[unit] = sum = (sum + Math.abs(sum)) / 2;
      music += sum * weights[at + 1];
      doubt += sum * weights[at + 2];
    }
    const yy = rows[row + 1];
    const dd = rows[row + 2];
    const yd = rows[row + 3];
    const wiener = 1 / (1 + (1 + yy) * roughPower(music));
    const removed = Math.min(1, reopening * wiener);
    const trust = isFirst ? 0 : 1 / (1 + (1 + dd / 8) * roughPower(doubt));
    const ofY = (1 - trust) * removed;
    const byY = ofY * yy + trust * yd - rows[row + 4];
    const byD = ofY * yd + trust * dd - rows[row + 5];
    const byMusic = -rows[row] * byY * (1 - trust) * wiener * (1 - wiener) * (removed < 1 ? 1 : LEAK);
    const byDoubt = -rows[row] * (byD - removed * byY) * trust * (1 - trust);
    gradient[biases] += byMusic;
    gradient[biases + 1] += byDoubt;
    for (let unit = 0, at = 0; unit < units; unit++, at += stride) {
      if (hidden[unit] === 0) continue;
      const bySum = byMusic * weights[at + 1] + byDoubt * weights[at + 2];
      gradient[at] += bySum;
      gradient[at + 1] += byMusic * hidden[unit];
      gradient[at + 2] += byDoubt * hidden[unit];
      for (let i = 0; i < inputs; i++) gradient[at + 3 + i] += bySum * x[i];
    }
  };

  for (let step = 1; step <= steps; step++) {
    gradient.fill(0);
    for (let n = 0; n < BATCH; n++) addGradient(width * chance.below(rows.length / width));
    const rate = RATE * Math.min(step / 300, 1 - step / steps);
    for (let i = 0; i < weights.length; i++) {
      first[i] += 0.1 * (gradient[i] + 1e-20 - first[i]);
      second[i] += 0.005 * (gradient[i] ** 2 + 1e-20 - second[i]);
      weights[i] -= rate * (first[i] / (Math.sqrt(second[i]) + 1e-6) + 0.003 * weights[i]);
    }
  }
  return networkOf(weights, shape);
}
