/** Alarms say where to repair; patches hold the repair. */
import * as z from "zod";

/** Samples from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

export interface ChannelSpan extends Span {
  channel: number;
}

/** Past this, the neighbouring samples say nothing about the gap. */
export const LONGEST_ALARM_MS = 100;

/**
 * Damage that is more than a click, and is repaired in the same way under every method. A burst lies over music that
 * is kept, a thump is in the low band alone, a gap has nothing worth keeping, a crack is one turn's burst and thump,
 * and crackle is a stretch of ticks too many or too tangled to take one by one.
 */
export const DAMAGE_KINDS = ["burst", "thump", "gap", "crack", "crackle"] as const;
export type DamageKind = (typeof DAMAGE_KINDS)[number];

/** As people, the API and lists name an alarm's kind. */
export const KIND_NAMES = ["click", ...DAMAGE_KINDS] as const;
export type KindName = (typeof KIND_NAMES)[number];

export const kindNamed = (name: KindName): DamageKind | undefined => (name === "click" ? undefined : name);

/** The limit of an alarm that has a kind, other than crackle. */
export const LONGEST_DAMAGE_MS = 1000;

export const longestMs = (kind?: DamageKind): number =>
  kind && kind !== "crackle" ? LONGEST_DAMAGE_MS : LONGEST_ALARM_MS;

/** In samples. One is spare, because both ends of a span given in seconds are rounded. */
export function longestAlarm(sampleRate: number, kind?: DamageKind): number {
  return Math.ceil((longestMs(kind) * sampleRate) / 1000) + 1;
}

/** No alarm of any kind is longer. */
export const longestDamage = (sampleRate: number): number => longestAlarm(sampleRate, "burst");

/** Interpolation fades as it leaves the known samples, and past 10 ms a person's mark would leave a dip. */
export const longestMarkedClick = (sampleRate: number): number => Math.ceil(sampleRate / 100) + 1;

export const alarmSchema = z
  .object({
    channel: z.int().min(0),
    start: z.int().min(0),
    end: z.int().min(1),
    /** Absent for a click. */
    kind: z.enum(DAMAGE_KINDS).optional(),
    /** Severity: how far the click stands out from the music, in standard deviations. 0 when unmeasured. */
    score: z.number().min(0),
    /** How sure the method is that this is a click, for methods that can tell. */
    confidence: z.number().min(0).max(1).optional(),
    origin: z.enum(["method", "template", "person"]),
    state: z.enum(["active", "disabled"]),
    /** The id of the matched template, and the correlation with it. */
    template: z.string().max(200).optional(),
    similarity: z.number().optional(),
    /** The method's notes for its own repair, relative to `start`. Dropped when a person changes the span or kind. */
    detail: z.array(z.number()).max(128).optional(),
  })
  .refine((alarm) => alarm.end > alarm.start, "an alarm must end after it starts");

/** Alarms of one channel may overlap, as the tails of clicks do. */
export type Alarm = z.infer<typeof alarmSchema>;

/** Where an alarm is, and what it is taken for. */
export type Shape = Pick<Alarm, "channel" | "start" | "end" | "kind">;

/** Samples that replace the master's, already rounded to its sample format. Patches never overlap. */
export interface Patch {
  channel: number;
  start: number;
  samples: Float64Array;
}
