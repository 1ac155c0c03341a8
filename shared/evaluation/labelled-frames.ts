/** Frames to train and test the frame classifier on: clean music, and the same with generated clicks. */
import type { Block } from "../engine/basics/block.ts";
import { PREWHITENINGS, type Prewhitening } from "../engine/classify/choices.ts";
import type { Features } from "../engine/classify/features.ts";
import { frameAt, frameFeatures } from "../engine/classify/frames.ts";
import type { Example } from "../engine/classify/train.ts";
import { clicksAtSnr, type ClickRequest } from "./click-generator.ts";

export type Damage = Pick<ClickRequest, "by" | "snrDb">;

export interface LabelledFrame {
  recording: string;
  /** Undefined for a clean frame. */
  damage: Damage | undefined;
  features: Record<Prewhitening, Features>;
}

/** The conditions of the paper's table 3. */
export const DAMAGES: Damage[] = (["gain", "density"] as const).flatMap((by) =>
  [20, 30, 40, 50].map((snrDb) => ({ by, snrDb })),
);

/** The clean music is also framed from these offsets, which gives more examples of the smaller class. */
const CLEAN_OFFSET_SECONDS = [0, 0.25, 0.5, 0.75];

/** The whole seconds of the first channel. As in the paper, a damaged frame that drew no click is left out. */
export function labelledFrames(recording: string, block: Block, seed: number): LabelledFrame[] {
  const { sampleRate, quantum } = block;
  const [music] = block.channels;
  const wholeFrames = (samples: Float64Array): number[] => [
    ...Array(frameAt(samples.length, sampleRate)).keys(),
  ];
  const label = (samples: Float64Array, frames: number[], damage?: Damage): LabelledFrame[] =>
    frames.map((frame) => {
      const mono = { ...block, start: 0, channels: [samples] };
      const features = PREWHITENINGS.map((kind) => [kind, frameFeatures(mono, frame, kind)[0]]);
      return { recording, damage, features: Object.fromEntries(features) as LabelledFrame["features"] };
    });

  const clean = CLEAN_OFFSET_SECONDS.flatMap((offset) => {
    const samples = music.subarray(Math.round(offset * sampleRate));
    return label(samples, wholeFrames(samples));
  });
  const damaged = DAMAGES.flatMap((damage, i) => {
    const { disturbance, positions } = clicksAtSnr(music, {
      sampleRate,
      ...damage,
      seed: seed * DAMAGES.length + i,
    });
    const samples = music.map((sample, n) => quantum * Math.round((sample + disturbance[n]) / quantum));
    const hit = new Set(positions.map((position) => frameAt(position, sampleRate)));
    return label(
      samples,
      wholeFrames(samples).filter((frame) => hit.has(frame)),
      damage,
    );
  });
  return [...clean, ...damaged];
}

export function examplesOf(frames: LabelledFrame[], prewhitening: Prewhitening): Example[] {
  return frames.map(({ recording, damage, features }) => ({
    recording,
    damaged: damage !== undefined,
    features: features[prewhitening],
  }));
}
