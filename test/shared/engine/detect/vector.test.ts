import fc from "fast-check";
import { expect, test } from "vitest";
import { VectorFollower } from "../../../../shared/engine/detect/vector-follower.ts";
import { VectorMonitor } from "../../../../shared/engine/detect/vector-monitor.ts";
import { detectInPair, removeOffsets } from "../../../../shared/engine/detect/vector.ts";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { resolveSettings } from "../../../../shared/engine/basics/settings.ts";
import { stereo, vectorSettings } from "../../../../shared/engine/methods/stereo.ts";
import {
  channelsOf,
  covarianceOf,
  filtersOf,
  largestDifference,
  MODEL,
  plainVectorKalman,
  vectorProcess,
} from "../../../support/plain-vector.ts";

const settingsFor = (channels) =>
  vectorSettings(resolveSettings(stereo), { sampleRate: 48_000, quantum: 2 ** -15 }, channels);
const paper = settingsFor(2);
const music = vectorProcess(MODEL, 4000);

test("the default settings are the paper's", () => {
  expect(paper).toMatchObject({ order: 10, threshold: 4.5, frontExtension: 2 });
  const memories = [paper.memory, settingsFor(1).memory, paper.varianceMemory, paper.offsetMemory];
  expect(memories.map((memory) => (1 - 1 / memory).toFixed(3))).toEqual(["0.999", "0.998", "0.993", "0.995"]);
});

test("the variable-order filter doubts and interpolates as the fixed-order one does", () => {
  const [start, count, order] = [50, 20, MODEL.matrices.length];
  const size = fc.integer({ min: -25, max: 25 });
  const click = fc.array(fc.tuple(size, size), { minLength: 1, maxLength: 10 });
  fc.assert(
    fc.property(click, fc.integer({ min: 1, max: 3 }), fc.boolean(), (waveform, firstMark, smooth) => {
      const frames = music
        .slice(0, 100)
        .map((frame, t) => frame.map((value, j) => value + (waveform[t - start]?.[j] ?? 0)));
      withKernels((kernels) => {
        const arrays = [frames.flat(), filtersOf(MODEL.matrices), covarianceOf(MODEL.noise), 100, 400];
        const [y, filters, noise, state, covariance] = arrays.map((contents) =>
          scratch(Float64Array, contents),
        );
        const marks = scratch(Uint8Array, count).fill(firstMark, 0, 1);
        // prettier-ignore
        const length = kernels.followVectorAlarm(y.byteOffset + 16 * start, count, marks.byteOffset,
          filters.byteOffset, order, noise.byteOffset, 4.5, smooth, state.byteOffset, covariance.byteOffset);
        const seen = Math.min(count, length + order);
        const plain = plainVectorKalman(MODEL, frames, start, seen, [firstMark], 4.5);
        expect([...marks.subarray(0, seen)]).toEqual(plain.marks);
        expect(length).toBe(plain.marks.findLastIndex((mark) => mark > 0) + 1);
        if (smooth)
          expect(largestDifference(plain.smoothed.flat(), state.subarray(2 * order))).toBeLessThan(1e-9);
      });
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("offsets are removed by c·(1 - q⁻¹)/(1 - c·q⁻¹)", () => {
  const input = music.map(([left, right]) => [left + 30, right - 7]).flat();
  const output = Float64Array.from(input);
  removeOffsets(output, 200);
  const expected = input.slice(2).map((value, k) => 0.995 * (output[k] + value - input[k]));
  expect(largestDifference(expected, output.subarray(2))).toBeLessThan(1e-12);
  expect(Math.abs(output[0])).toBeLessThan(5);
});

test("an alarm stays in its own channel, and closes a gap shorter than the order", () => {
  const pair = channelsOf(music);
  for (const t of [2000, 2001, 2008]) pair[1][t] += 60;
  expect(detectInPair(pair, paper)).toMatchObject([{ channel: 1, trigger: 2000, start: 1998, end: 2009 }]);
});

test("an attack is left unjudged, and a faint click soon after it is still found", () => {
  const pair = channelsOf(music).map((samples) =>
    samples.map((value, t) => (t >= 2000 && t < 2180 ? 100 * value : value)),
  );
  pair[0][2500] += 15;
  const alarms = detectInPair(pair, paper);
  expect(alarms.filter(({ unjudged, trigger }) => unjudged && trigger === 2000)).toHaveLength(2);
  expect(alarms.filter(({ start }) => start > 2300)).toMatchObject([{ channel: 0, trigger: 2500 }]);
});

test("a loud click is found even though the music grows louder with it", () => {
  const pair = channelsOf(music).map((samples) =>
    samples.map((value, t) => (t >= 2000 ? 10 * value : value)),
  );
  pair[0][2000] += 1000;
  expect(detectInPair(pair, paper)[0]).toMatchObject({ channel: 0, start: 1998, end: 2001 });
});

test("detection uses the recent errors' covariance, and interpolation the model's", () => {
  withKernels((kernels) => {
    const frames = scratch(
      Float64Array,
      music.flat().map((value, k) => (k < 6000 ? value : value / 10)),
    );
    const monitor = new VectorMonitor(kernels, paper);
    monitor.restart(frames, 10);
    monitor.nextOutlier(frames, 10, Infinity, 0);
    expect(monitor.detectionCovariance[0]).toBeLessThan(0.02);
    // The loud part has e⁻¹ of the weight.
    expect(monitor.interpolationCovariance[0]).toBeCloseTo(0.36, 1);
  });
});

test("an unstable model is replaced before it interpolates", () => {
  withKernels((kernels) => {
    const frames = scratch(Float64Array, music.flat());
    frames[2 * 3000] += 1000;
    const exploding = filtersOf([
      [
        [3, 0],
        [0, 3],
      ],
      ...new Array(9).fill([
        [0, 0],
        [0, 0],
      ]),
    ]);
    const monitor = new VectorMonitor(kernels, paper);
    monitor.restart(frames, 10);
    monitor.model.filters.set(exploding);
    const follower = new VectorFollower(kernels, monitor, paper);
    monitor.model.whiten = (errors) => errors.fill(0).set([1000]);
    const alarms = follower.follow(frames, 3000);
    expect(alarms).toMatchObject([{ channel: 0, end: 3001 }]);
    follower.interpolate(frames, alarms);
    expect(Math.abs(frames[2 * 3000] - music[3000][0])).toBeLessThan(2);
  });
});
