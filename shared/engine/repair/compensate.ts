/** Repairs a matched click by subtracting its template (Niedźwiecki & Ciołek, template matching, section IV.B). */
import type { Alarm } from "../../contract/alarm.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { fitBlockModel } from "../model/block-model.ts";
import { inChannel, spanLength } from "../basics/spans.ts";
import type { ClickShape } from "../basics/click-shape.ts";
import { normalized } from "../dsp/normalized.ts";
import { interpolateAlarms } from "./interpolate.ts";

/** The model that whitens a click is fitted to the interpolated audio this far either side of it. */
const MODEL_REACH_MS = 10;

/** Σ filter[j]·x[k - j] for k from `start`, with x zero outside itself. */
function whitened(x: ArrayLike<number>, filter: Float64Array, start: number, length: number): Float64Array {
  return new Float64Array(length).map((_, k) =>
    filter.reduce((sum, tap, j) => sum + tap * (x[start + k - j] ?? 0), 0),
  );
}

/**
 * The click that best explains `errors`, the prediction errors from the template's first sample on:
 * as many as the template's length and the order of the whitening `filter` together.
 */
export function estimateClick(
  template: readonly number[],
  errors: Float64Array,
  filter: Float64Array,
): Float64Array {
  const secondary = normalized(whitened(template, filter, 0, errors.length));
  const scale = secondary.reduce((sum, value, k) => sum + value * errors[k], 0);
  const bias = errors.reduce((sum, value) => sum + value, 0) / errors.length;
  // Undoes the whitening. The paper's sum lacks its factor a_j, and should run to the model's order.
  const click = new Float64Array(template.length);
  for (let k = 0; k < click.length; k++) {
    click[k] = scale * secondary[k] + bias;
    for (let j = 1; j <= Math.min(k, filter.length - 1); j++) click[k] -= filter[j] * click[k - j];
  }
  return click;
}

/**
 * Compensates each alarm that names a template and, as its `detail`, where in the alarm that starts.
 * The others are interpolated.
 */
export function compensateAlarms(
  block: Block,
  alarms: Alarm[],
  templates: readonly ClickShape[],
  settings: { order: number; repairOrder: number },
): Float64Array[] {
  const reach = Math.max(8 * settings.order, msToSamples(MODEL_REACH_MS, block.sampleRate));
  return interpolateAlarms(block, alarms, settings).map((interpolated, channel) => {
    const original = block.channels[channel];
    const repaired = interpolated.slice();
    for (const alarm of inChannel(alarms, channel)) {
      const template = templates.find(({ id }) => id === alarm.template)?.samples;
      const offset = alarm.detail?.[0] ?? -1;
      if (
        !template ||
        !Number.isInteger(offset) ||
        offset < 0 ||
        offset + template.length > spanLength(alarm)
      )
        continue;

      const first = Math.max(0, alarm.start - reach);
      const around = interpolated.slice(first, alarm.end + reach);
      const { filter, mean } = fitBlockModel(around, settings.order, block.quantum ** 2 / 12);
      around.set(original.subarray(alarm.start, alarm.end), alarm.start - first);
      const start = alarm.start + offset;
      const centred = around.map((value) => value - mean);
      const click = estimateClick(
        template,
        whitened(centred, filter, start - first, template.length + settings.order),
        filter,
      );
      for (let t = alarm.start; t < alarm.end; t++) repaired[t] = original[t] - (click[t - start] ?? 0);
    }
    return repaired;
  });
}
