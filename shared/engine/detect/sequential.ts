/**
 * The template paper's detectors, in one direction of time (Niedźwiecki & Ciołek, template matching,
 * sections IV to VI): A and B without templates, A* and B* with them. Every length here is in samples.
 */
import type { Span } from "../../contract/alarm.ts";
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { overlaps, spanLength } from "../basics/spans.ts";
import type { ClickShape } from "../basics/click-shape.ts";
import { AlarmFollower, type FollowerSettings } from "./alarm-follower.ts";
import { fuseAlarms, type FusionSettings, mirrored, mirroredSpan } from "./bidirectional.ts";
import { ErrorMonitor, type MonitorSettings } from "./error-monitor.ts";
import { isAtClippedPeak } from "./plateaus.ts";
import { type TemplateMatch, TemplateMatcher } from "./template-matcher.ts";

export interface SequentialSettings extends MonitorSettings, FollowerSettings {
  /** Δ₁: an alarm starts this long before its trigger. */
  frontExtension: number;
  /** l: a template may start this much earlier still. */
  matchShifts: number;
  /** γ₀. */
  matchThreshold: number;
  /** Δ₂: a matched alarm is this much wider than its template on each side. */
  matchExtension: number;
}

/** The span includes the extensions, and lies within the samples. Neighbouring spans may overlap. */
export interface SequentialAlarm extends Span {
  /** The first sample that failed its test. */
  trigger: number;
  /** The largest prediction error in the alarm, in standard deviations. */
  score: number;
  match?: TemplateMatch;
}

/** Templates are tried from this share of the threshold on: a shape is evidence that one large error is not. */
const SUSPICION = 0.75;
/** The backward run that warms the model up covers this many memories. */
const WARM_UP_MEMORIES = 8;
/** A short signal lowers the order, to keep this many samples for each coefficient. */
const SAMPLES_PER_COEFFICIENT = 8;

/** Samples that `detectSequentially` needs before a stretch to reach it in a settled state. */
export function settlingLength({ memory, varianceMemory, longestAlarm, order }: SequentialSettings): number {
  return Math.ceil(WARM_UP_MEMORIES * Math.max(memory, varianceMemory)) + longestAlarm + order;
}

export function reversedShapes(templates: readonly ClickShape[]): ClickShape[] {
  return templates.map(({ id, samples }) => ({ id, samples: samples.toReversed() }));
}

/** The same alarm in the time-reversed signal of `length` samples. */
export function mirroredAlarm(alarm: SequentialAlarm, length: number): SequentialAlarm {
  return { ...mirrored(alarm, length), match: alarm.match && mirroredSpan(alarm.match, length) };
}

class Detector {
  readonly monitor: ErrorMonitor;
  readonly #kernels: Kernels;
  readonly #settings: SequentialSettings;
  readonly #follower: AlarmFollower;

  constructor(kernels: Kernels, settings: SequentialSettings) {
    this.monitor = new ErrorMonitor(kernels, settings);
    this.#kernels = kernels;
    this.#settings = settings;
    this.#follower = new AlarmFollower(kernels, this.monitor, settings);
  }

  /** `samples` is scratch, and holds a whole order of sound samples before `start`. */
  run(samples: Float64Array, start: number, templates: readonly ClickShape[]): SequentialAlarm[] {
    const { order, memory, threshold, frontExtension, matchShifts } = this.#settings;
    const matcher = new TemplateMatcher(
      this.#kernels,
      this.monitor.model,
      templates,
      frontExtension + matchShifts,
    );
    const suspicion = templates.length > 0 ? SUSPICION * threshold : threshold;
    const alarms: SequentialAlarm[] = [];
    for (let t = start, testFrom = start; ;) {
      const trigger = this.monitor.nextOutlier(samples, t, suspicion, testFrom);
      if (trigger >= samples.length) return alarms;
      const match = this.#verified(matcher.bestMatch(samples, trigger));
      testFrom = trigger + 1;
      t = trigger;
      if (!match && this.monitor.surprise(samples, trigger) <= threshold) continue;
      if (isAtClippedPeak(samples, trigger, order, memory)) continue;

      const damageEnd = this.#follower.damageEnd(samples, trigger, match);
      // Estimation pauses until the click has left the model's view.
      t = (damageEnd ?? trigger) + order;
      if (damageEnd !== undefined) alarms.push(this.#alarm(samples, trigger, damageEnd, match));
      // The paper would raise alarm after alarm here, because its model learns nothing while one lasts.
      else if (t < samples.length) this.monitor.restart(samples, t);
    }
  }

  /** Equation 13. */
  #verified(match: TemplateMatch | undefined): TemplateMatch | undefined {
    const { matchThreshold, longestAlarm } = this.#settings;
    return match && match.similarity >= matchThreshold && spanLength(match) <= longestAlarm
      ? match
      : undefined;
  }

  #alarm(samples: Float64Array, trigger: number, damageEnd: number, match?: TemplateMatch): SequentialAlarm {
    const { matchExtension, frontExtension } = this.#settings;
    const start = match ? match.start - matchExtension : trigger - frontExtension;
    const end = match ? damageEnd + matchExtension : damageEnd;
    const score = this.#follower.largestError(samples, trigger, damageEnd);
    return { start: Math.max(0, start), end: Math.min(samples.length, end), trigger, score, match };
  }
}

/**
 * Alarms in order of time. A predictor cannot judge the first samples, so a backward run over the opening does,
 * and hands on its model, which holds in both directions. Only its alarms have their trigger at the back.
 */
export function detectSequentially(
  samples: Float64Array,
  settings: SequentialSettings,
  templates: readonly ClickShape[] = [],
): SequentialAlarm[] {
  const order = Math.min(settings.order, Math.floor(samples.length / SAMPLES_PER_COEFFICIENT));
  if (order < 1) return [];
  return withKernels((kernels) => {
    const detector = new Detector(kernels, { ...settings, order });
    const opening = scratch(Float64Array, samples.subarray(0, settlingLength(settings))).reverse();
    detector.monitor.restart(opening, order);
    const backward = detector.run(opening, order, reversedShapes(templates)).reverse();

    const alarms: SequentialAlarm[] = [];
    let start = order;
    for (const alarm of backward.map((each) => mirroredAlarm(each, opening.length))) {
      if (alarm.start >= start) break;
      alarms.push(alarm);
      start = alarm.end + order;
    }
    return alarms.concat(detector.run(scratch(Float64Array, samples), start, templates));
  });
}

/** Going backward, the templates are reversed too. A fused alarm keeps its best match. */
export function detectSequentiallyBothWays(
  samples: Float64Array,
  settings: SequentialSettings,
  fusion: FusionSettings,
  templates: readonly ClickShape[] = [],
): Omit<SequentialAlarm, "trigger">[] {
  const forward = detectSequentially(samples, settings, templates);
  const backward = detectSequentially(samples.toReversed(), settings, reversedShapes(templates)).map(
    (alarm) => mirroredAlarm(alarm, samples.length),
  );
  return fuseAlarms(forward, backward, samples.length, fusion).map(({ parts, ...alarm }) => {
    const matches = parts.flatMap(({ match }) => (match && overlaps(match, alarm) ? [match] : []));
    return { ...alarm, match: matches.sort((a, b) => b.similarity - a.similarity)[0] };
  });
}
