import { expect, test } from "vitest";
import { Varispeed } from "../../../renderer/player/varispeed.ts";

/** A sine on the left and a cosine on the right, of so many cycles a frame. */
function turntable(cycles) {
  let frame = 0;
  const varispeed = new Varispeed((left, right) => {
    for (let i = 0; i < left.length; i++, frame++) {
      left[i] += Math.sin(2 * Math.PI * cycles * frame);
      right[i] += Math.cos(2 * Math.PI * cycles * frame);
    }
  });
  return (speed, frames) => {
    const ears = [new Float32Array(frames), new Float32Array(frames)];
    varispeed.speed = speed;
    varispeed.render(...ears);
    return ears;
  };
}

const peakDb = (samples) => 20 * Math.log10(Math.max(...samples.map(Math.abs)));

test.each([0.2, 78.26 / 80, 80 / 78.26, 2.35, 5])(
  "at speed %f a tone is within -85 dB of its ideal",
  (speed) => {
    const cycles = 0.42 / Math.max(1, speed);
    const [left, right] = turntable(cycles)(speed, 5000);
    const errorOf = (heard, wave) => heard.map((value, n) => value - wave(2 * Math.PI * cycles * speed * n));
    expect(peakDb(errorOf(left, Math.sin).slice(200))).toBeLessThan(-85);
    expect(peakDb(errorOf(right, Math.cos).slice(200))).toBeLessThan(-85);
  },
);

test("a tone that is sped past half the rate does not fold back", () => {
  expect(peakDb(turntable(0.4)(1.5, 2000)[0].slice(200))).toBeLessThan(-85);
});

test("at speed 1 the samples are exact, also after another speed, and no change skips", () => {
  const play = turntable(1 / 100);
  const exact = (first) =>
    Float32Array.from({ length: 300 }, (_, n) => Math.sin(2 * Math.PI * (1 / 100) * (first + n)));
  const parts = [play(1, 300), play(1.013, 100), play(1, 2000), play(1, 300)].map(([left]) => left);
  expect(parts[0]).toEqual(exact(0));
  expect(parts[3]).toEqual(exact(300 + 102 + 2000));
  const heard = parts.flatMap((part) => [...part]);
  const bends = heard.slice(2).map((value, n) => value - 2 * heard[n + 1] + heard[n]);
  expect(Math.max(...bends.map(Math.abs))).toBeLessThan(0.005);
});
