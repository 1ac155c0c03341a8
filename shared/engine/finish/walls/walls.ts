/** How the two walls of a groove are related. */
import * as z from "zod";

/** Below this lies rumble, whose lean has nothing to do with the wear of a wall. */
export const BASS_HERTZ = 250;
const MOST_GAIN = 100;
export const MOST_DELAY_FRAMES = 1000;

export const wallsSchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("mono"),
    /** The music in the right wall over that in the left. */
    gain: z
      .number()
      .min(1 / MOST_GAIN)
      .max(MOST_GAIN),
    inverted: z.boolean(),
    /** The frames by which the right wall is late. */
    delay: z.number().min(-MOST_DELAY_FRAMES).max(MOST_DELAY_FRAMES),
    /** The lean that leaves the least rumble: 1 is the left wall alone, and -1 the right. */
    bassLean: z.number().min(-1).max(1),
  }),
  /** With "left" or "right", the other wall is dead. */
  z.strictObject({ kind: z.enum(["identical", "stereo", "left", "right"]) }),
]);
export type Walls = z.infer<typeof wallsSchema>;
export type MonoWalls = Extract<Walls, { kind: "mono" }>;

/** The lean at which the walls have the shares that they have in the plain sum. */
export const plainLean = (gain: number): number => (1 - gain) / (1 + gain);

export function describeWalls(walls: Walls, sampleRate: number): string {
  switch (walls.kind) {
    case "identical":
      return "the walls are identical, so they are summed";
    case "stereo":
      return "the walls do not carry the same music, as on a stereo disc, so they are summed";
    case "left":
    case "right":
      return `only the ${walls.kind} wall carries sound, so it is taken alone`;
    case "mono": {
      const db = 20 * Math.log10(walls.gain);
      const microseconds = (1e6 * walls.delay) / sampleRate;
      const level = `${Math.abs(db).toFixed(2)} dB ${db > 0 ? "louder" : "softer"}`;
      const timing = `${Math.abs(microseconds).toFixed(1)} microseconds ${microseconds < 0 ? "earlier" : "later"}`;
      const polarity = walls.inverted ? "inverted, " : "";
      return `the right wall was ${polarity}${level} and ${timing}; they are matched, and the quieter is favoured`;
    }
  }
}
