/** An alarm's `detail` lists its pulses, five numbers each: stage, family, start, length and level. */
import type { Alarm } from "../../../contract/alarm.ts";
import type { Pulse } from "../models/pulse.ts";
import { HIGHEST_LEVEL, LONGEST_SPAN, LOWEST_LEVEL, SHAPE_LENGTH, SPAN } from "../../kernels/auto-sizes.ts";
import { SMOOTH_SHAPES } from "../models/smooth-shapes.ts";
import { STAGES } from "../models/stages.ts";

/** Its start counts samples of the block; its length, those of its stage's band. */
export interface PlacedPulse extends Pulse {
  /** An index into STAGES. */
  stage: number;
}

const NUMBERS = 5;
const MOST_PULSES = 12;

export function detailOf(pulses: PlacedPulse[], alarmStart: number): number[] {
  const detail: number[] = [];
  for (const { stage, family, start, length, level } of pulses.slice(0, MOST_PULSES))
    detail.push(stage, family, start - alarmStart, length, level);
  return detail;
}

function isPossible(
  { stage, family, start, length, level }: PlacedPulse,
  alarm: Alarm,
  factor: number,
): boolean {
  if (stage < 0 || stage >= STAGES.length || level < LOWEST_LEVEL || level > HIGHEST_LEVEL) return false;
  const step = factor * STAGES[stage].factor;
  if (start >= alarm.end || start + length * step <= alarm.start) return false;
  if (family === SPAN) return STAGES[stage].spans && length >= 1 && length <= LONGEST_SPAN;
  return length === SHAPE_LENGTH && family >= 0 && family < (stage === 0 ? 1 : SMOOTH_SHAPES.length);
}

/** None for an alarm that is to be interpolated: a person's, or one whose detail is not this method's. */
export function pulsesOf(alarm: Alarm, workingFactor: number): PlacedPulse[] {
  const { detail = [] } = alarm;
  if (detail.length % NUMBERS !== 0 || !detail.every(Number.isInteger)) return [];
  const pulses: PlacedPulse[] = [];
  for (let i = 0; i < detail.length; i += NUMBERS) {
    const start = alarm.start + detail[i + 2];
    const pulse = {
      stage: detail[i],
      family: detail[i + 1],
      start,
      length: detail[i + 3],
      level: detail[i + 4],
    };
    if (!isPossible(pulse, alarm, workingFactor)) return [];
    pulses.push(pulse);
  }
  return pulses;
}
