/** One channel from a groove's two walls. */
import * as z from "zod";
import type { AudioSource } from "../../../contract/audio.ts";
import { bestOfWalls } from "../walls/best.ts";
import { describeWalls, wallsSchema } from "../walls/find-walls.ts";
import { defineStep } from "./step.ts";

const MIXES = {
  lateral: { left: 0.5, right: 0.5, words: "lateral (L+R)/2" },
  vertical: { left: 0.5, right: -0.5, words: "vertical (L-R)/2" },
  left: { left: 1, right: 0, words: "left wall alone" },
  right: { left: 0, right: 1, words: "right wall alone" },
};

const schema = z.union([
  z.object({ choice: z.enum(["lateral", "vertical", "left", "right"]) }),
  z.object({ choice: z.literal("best"), walls: wallsSchema }),
]);
export type ChannelsValues = z.infer<typeof schema>;

export function firstTwoChannels(source: AudioSource): AudioSource {
  if (source.info.channels <= 2) return source;
  return {
    info: { ...source.info, channels: 2 },
    read: async (start, frames) => (await source.read(start, frames)).slice(0, 2),
  };
}

export function openChannels(source: AudioSource, values: ChannelsValues | undefined): AudioSource {
  if (!values || source.info.channels < 2) return source;
  if (values.choice === "best") return bestOfWalls(firstTwoChannels(source), values.walls);
  const mix = MIXES[values.choice];
  return {
    info: { ...source.info, channels: 1 },
    async read(start, frames) {
      const [left, right] = await source.read(start, frames);
      for (let t = 0; t < left.length; t++) left[t] = mix.left * left[t] + mix.right * right[t];
      return [left];
    },
  };
}

export const channelsStep = defineStep({
  schema,
  describe: (values, sampleRate) =>
    `channels ${values.choice === "best" ? `best: ${describeWalls(values.walls, sampleRate)}` : MIXES[values.choice].words}`,
  open: openChannels,
});
