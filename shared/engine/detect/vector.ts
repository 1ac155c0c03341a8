/** The stereo paper's detector (Niedźwiecki, Ciołek & Cisowski): D in one direction of time, D* in both. */
import { median } from "../dsp/statistics.ts";
import { scratch, withKernels } from "../kernels/kernels.ts";
import { interleaved } from "../model/vector-model.ts";
import { inChannel } from "../basics/spans.ts";
import { fuseAlarms, mirrored } from "./bidirectional.ts";
import { isAtClippedPeak, isFlat } from "./plateaus.ts";
import { settlingLength } from "./sequential.ts";
import { type VectorAlarm, VectorFollower, type VectorSettings } from "./vector-follower.ts";
import { VectorMonitor } from "./vector-monitor.ts";

/** A short signal lowers the order, to keep this many frames for each of its lags. */
const FRAMES_PER_LAG = 16;
/** An offset that silence has worn down to this is cleared, before it reaches the slow denormal numbers. */
const NEGLIGIBLE_OFFSET = 1e-30;

/** Section IV.B's high-pass filter, c·(1 - q⁻¹)/(1 - c·q⁻¹), in place. It starts settled on the opening's level. */
export function removeOffsets(frames: Float64Array, memory: number): void {
  const gain = 1 / memory;
  for (let channel = 0; channel < 2; channel++) {
    let offset = median(frames.subarray(0, 2 * Math.ceil(memory)).filter((_, k) => k % 2 === channel));
    for (let k = channel; k < frames.length; k += 2) {
      const centred = frames[k] - offset;
      offset += gain * centred;
      if (Math.abs(offset) < NEGLIGIBLE_OFFSET) offset = 0;
      frames[k] = centred - gain * centred;
    }
  }
}

function reverseFrames(frames: Float64Array): Float64Array {
  frames.reverse();
  for (let k = 0; k < frames.length; k += 2) [frames[k], frames[k + 1]] = [frames[k + 1], frames[k]];
  return frames;
}

/**
 * Detects from `start` on in `frames`, the scratch copy of `pair` without its offsets, and leaves the alarms
 * interpolated there. The first model is learned from `opening`.
 */
function run(
  frames: Float64Array,
  pair: Float64Array[],
  settings: VectorSettings,
  start: number,
  opening: Float64Array,
): VectorAlarm[] {
  const { order, memory, threshold, longestAlarm, frontExtension } = settings;
  const isPlateau = ({ channel, trigger }: VectorAlarm): boolean =>
    isFlat(pair[channel], trigger, longestAlarm + order) ||
    isAtClippedPeak(pair[channel], trigger, order, memory);
  return withKernels((kernels) => {
    const monitor = new VectorMonitor(kernels, settings);
    const follower = new VectorFollower(kernels, monitor, settings);
    const alarms: VectorAlarm[] = [];
    monitor.restart(opening, order);
    for (let t = start, testFrom = start; ;) {
      t = monitor.nextOutlier(frames, t, threshold, testFrom);
      if (t >= pair[0].length) return alarms;
      const found = follower.follow(frames, t)?.filter((alarm) => !isPlateau(alarm));
      if (found) {
        if (found.length > 0) follower.interpolate(frames, found);
        alarms.push(...found);
        testFrom = Math.max(t, ...found.map(({ end }) => end)) + order;
      } else {
        // Learning an attack would leave the model and the threshold deaf to the clicks that follow it.
        const skipped = {
          start: t - frontExtension,
          end: t + longestAlarm + order,
          trigger: t,
          score: 0,
          unjudged: true,
        };
        alarms.push(
          ...[0, 1].map((channel) => ({ ...skipped, channel })).filter((alarm) => !isPlateau(alarm)),
        );
        t = Math.min(pair[0].length, t + longestAlarm);
        testFrom = t + order;
        monitor.measureAhead(frames, t);
      }
    }
  });
}

/**
 * D. A predictor cannot judge the first frames, and clicks would spoil its first model, so a backward run clears
 * the opening beforehand. Only the alarms kept from that run have their trigger at the back.
 */
export function detectInPair(pair: Float64Array[], given: VectorSettings): VectorAlarm[] {
  const order = Math.min(given.order, Math.floor(pair[0].length / FRAMES_PER_LAG));
  if (order < 1) return [];
  const settings = { ...given, order };
  return withKernels(() => {
    const frames = interleaved(pair);
    removeOffsets(frames, settings.offsetMemory);
    const length = Math.min(pair[0].length, settlingLength(settings));
    const opening = reverseFrames(scratch(Float64Array, frames.subarray(0, 2 * length)));
    const reversedPair = pair.map((samples) => samples.subarray(0, length).toReversed());
    const backward = run(opening, reversedPair, settings, order, opening).map((alarm) =>
      mirrored(alarm, length),
    );
    reverseFrames(opening);

    const early: VectorAlarm[] = [];
    let start = order;
    for (const alarm of backward.filter(({ unjudged }) => !unjudged).sort((a, b) => a.start - b.start)) {
      if (alarm.start >= start) break;
      early.push(alarm);
      start = Math.max(start, alarm.end + order);
    }
    return early.concat(run(frames, pair, settings, start, opening));
  });
}

/** D*: each channel's alarms are fused by themselves. */
export function detectInPairBothWays(
  pair: Float64Array[],
  settings: VectorSettings,
): Omit<VectorAlarm, "trigger">[] {
  const { length } = pair[0];
  const forward = detectInPair(pair, settings);
  const reversed = pair.map((samples) => samples.toReversed());
  const backward = detectInPair(reversed, settings).map((alarm) => mirrored(alarm, length));
  return [0, 1].flatMap((channel) =>
    fuseAlarms(inChannel(forward, channel), inChannel(backward, channel), length, settings.fusion).map(
      ({ start, end, score }) => ({ channel, start, end, score }),
    ),
  );
}
