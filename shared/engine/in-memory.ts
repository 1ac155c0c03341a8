/** The pipeline on one thread, for audio short enough to hold: excerpts, evaluation and tests. */
import type { Alarm } from "../contract/alarm.ts";
import type { AudioSource, SampleFormat } from "../contract/audio.ts";
import { detectInBlock, inspectInBlock, repairInBlock } from "./block-work.ts";
import { applyPatches } from "./patches.ts";
import { restoreSegments, type Workers } from "./pipeline.ts";
import { prepareRecipe, type PreparedRecipe, type RecipeRequest } from "./recipe.ts";

export interface Clip {
  sampleRate: number;
  channels: Float64Array[];
  /** Repairs are rounded to this. Left out, they are not rounded. */
  sampleFormat?: SampleFormat;
}

export interface RestoredClip extends PreparedRecipe {
  channels: Float64Array[];
  alarms: Alarm[];
}

export const thisThread: Workers = {
  threads: 1,
  detect: async (task) => detectInBlock(task),
  inspect: async (task) => inspectInBlock(task),
  repair: async (task) => repairInBlock(task),
};

export function memorySource({ sampleRate, channels, sampleFormat }: Clip): AudioSource {
  return {
    info: {
      sampleRate,
      channels: channels.length,
      frames: channels[0].length,
      sampleFormat: sampleFormat ?? { kind: "float", bits: 64, validBits: 64 },
    },
    read: async (start, frames) => channels.map((samples) => samples.slice(start, start + frames)),
  };
}

/** Given `alarms`, repairs those in place of detecting. */
export async function restoreInMemory(
  clip: Clip,
  request: RecipeRequest & { alarms?: Alarm[] } = {},
): Promise<RestoredClip> {
  const source = memorySource(clip);
  const { recipe, warnings } = await prepareRecipe(source, request);
  const channels = clip.channels.map((samples) => samples.slice());
  const alarms: Alarm[][] = [];
  for await (const segment of restoreSegments(source, recipe, thisThread, { alarms: request.alarms })) {
    applyPatches(channels, 0, segment.patches);
    alarms.push(segment.alarms);
  }
  return { channels, alarms: alarms.flat(), recipe, warnings };
}
