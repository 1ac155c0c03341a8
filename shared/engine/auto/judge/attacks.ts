/**
 * An attack leaves the music louder, and damage does not. The networks know that, but near either end of a recording
 * they have only one side to go by. This makes the comparison on the samples that exist.
 */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import type { Block } from "../../basics/block.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { robustDeviation } from "../../dsp/statistics.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { fitBlockModel } from "../../model/block-model.ts";

const NEAR_END_MS = 43;
const ORDER = 16;
/** A level is unknown from less than this share of its stretch. */
const LEAST_SHARE = 0.6;
/** After an attack the music is `rise` times as loud as it was, in its residual or as it is. After a click it is not. */
const RESIDUAL = { rise: 2.5, ms: 5, skipMs: 0 };
const WAVEFORM = { rise: 1.7, ms: 21, skipMs: 5 };
const SURE = { confidence: 0.9, ms: 1.5 };

/** Of the errors that have their whole past in `samples`. */
function deviationOfErrors(samples: Float64Array, taps: Float64Array, mean: number): number {
  return withKernels((kernels) => {
    const [x, reversed] = [samples, taps.toReversed()].map((values) => scratch(Float64Array, values));
    const errors = scratch(Float64Array, x.length + 1 - taps.length);
    kernels.weightedSum(
      errors.byteOffset,
      errors.length,
      x.byteOffset,
      1,
      reversed.byteOffset,
      1,
      taps.length,
    );
    const offset = scratch(Float64Array, errors.length).fill(taps.reduce((sum, tap) => sum + tap));
    kernels.addScaled(errors.byteOffset, offset.byteOffset, -mean, errors.length);
    return robustDeviation(errors);
  });
}

/** Whether `pulse` lies in the attack of a sound. */
export function isAttack(samples: Float64Array, sampleRate: number, pulse: Span): boolean {
  const lengthOf = (ms: number): number => Math.round((ms * sampleRate) / 1000);
  const [near, whole] = [lengthOf(NEAR_END_MS), { start: 0, end: samples.length }];
  if (whole.end < 2 * near) return false;
  const first = Math.max(0, Math.min(pulse.start - near, whole.end - 2 * near));
  const { filter, mean } = fitBlockModel(samples.subarray(first, first + 2 * near), ORDER, 2 ** -44);
  const inwards = pulse.start < near ? pulse.end + near : pulse.start - 2 * near;

  const rises = (taps: Float64Array, { rise, ms, skipMs }: typeof RESIDUAL): boolean => {
    const levelFrom = (start: number, length: number): number | undefined => {
      const span = intersection(
        { start: start + taps.length - 1, end: start + length },
        { ...whole, start: ORDER },
      );
      if (spanLength(span) < LEAST_SHARE * length) return undefined;
      return deviationOfErrors(samples.subarray(span.start + 1 - taps.length, span.end), taps, mean);
    };
    const before = levelFrom(pulse.start - lengthOf(ms), lengthOf(ms));
    // The level is a median, so a click may lie in the stretch.
    const after = levelFrom(Math.min(pulse.end + lengthOf(skipMs), whole.end - lengthOf(ms)), lengthOf(ms));
    // A sound that began before the pulse, or before the recording, shows beside the music further in.
    const usual = Math.min(before ?? Infinity, levelFrom(inwards, near) ?? Infinity);
    return (after ?? 0) > rise * usual;
  };
  return rises(filter, RESIDUAL) || rises(Float64Array.of(1), WAVEFORM);
}

export function isAttackAtEnd(samples: Float64Array, sampleRate: number, pulse: Span): boolean {
  const near = (NEAR_END_MS * sampleRate) / 1000;
  return (pulse.start < near || pulse.end > samples.length - near) && isAttack(samples, sampleRate, pulse);
}

/**
 * Holds at the ends of any block, and not only the master's: an alarm there is context, but would vouch for lone doubts.
 * A short, sure click is one wherever it falls: slow bass alone can make the level seem to rise.
 */
export function isMusicAtEnd({ channels, sampleRate }: Block, alarm: Alarm): boolean {
  const samples = channels[alarm.channel];
  const isWhole = alarm.start > 0 && alarm.end < samples.length;
  const isSure =
    (alarm.confidence ?? 0) > SURE.confidence && spanLength(alarm) < (SURE.ms * sampleRate) / 1000;
  return !(isSure && isWhole) && isAttackAtEnd(samples, sampleRate, alarm);
}
