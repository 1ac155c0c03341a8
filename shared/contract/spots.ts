/** Spots are the places worth hearing in a restored side, before any finish. */
import * as z from "zod";
import type { ChannelSpan, Span } from "./alarm.ts";

/** A `repair` may have harmed the music. What is `remaining` is damage that is still there. */
export const SPOT_KINDS = ["repair", "remaining"] as const;
export type SpotKind = (typeof SPOT_KINDS)[number];

export const REPAIR_CAUSES = ["cut-attack", "dulled-note", "hole", "long-fill"] as const;
/** A further repair can take these away. */
export const NOISE_CAUSES = ["click", "pop", "thump", "crackle"] as const;
/** These are faults of the transfer, which is best made again. */
export const FAULT_CAUSES = ["clipping", "dropout", "skip", "repeat"] as const;
export const SPOT_CAUSES = [...REPAIR_CAUSES, ...NOISE_CAUSES, ...FAULT_CAUSES] as const;
export type SpotCause = (typeof SPOT_CAUSES)[number];

/** Every spot is shorter than this. */
export const LONGEST_SPOT_MS = 500;

/** On the master's frames. One that is heard in several channels names the worst. */
export interface Spot extends ChannelSpan {
  kind: SpotKind;
  cause: SpotCause;
  /** In dB above the masking of the music round it. A mean over the ear's bands, so a little below 0 can be heard. */
  audibility: number;
  /** A sentence in plain words. */
  reason: string;
  /** The worst moment inside it: where a further repair belongs, or the repair to take back. */
  focus: Span;
}

const spanFields = { start: z.int().min(0), end: z.int().min(1) };

export const spotSchema = z.object({
  kind: z.enum(SPOT_KINDS),
  cause: z.enum(SPOT_CAUSES),
  channel: z.int().min(0),
  ...spanFields,
  audibility: z.number(),
  reason: z.string(),
  focus: z.object(spanFields),
}) satisfies z.ZodType<Spot>;

/** From best to worst. */
export const RATINGS = ["clean", "light", "worn", "heavy"] as const;
export type Rating = (typeof RATINGS)[number];

/** `remaining` is the estimated noise-to-mask ratio in dB. It is never below this, which stands for nothing at all. */
export const LEAST_REMAINING = -30;

/** The `remaining` from which each rating holds. */
export const RATING_BOUNDS: Record<Rating, number> = { clean: -Infinity, light: -18, worn: -10, heavy: 0 };

export const ratingOf = (remaining: number): Rating =>
  RATINGS.findLast((rating) => remaining >= RATING_BOUNDS[rating]) ?? "clean";
