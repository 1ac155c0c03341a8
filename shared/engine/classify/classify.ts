/** The frame classifier with its shipped weights, which `scripts/train-classifier.ts` makes. */
import learned from "../../../resources/learned/frame-classifier.json" with { type: "json" };
import type { Block } from "../basics/block.ts";
import { finiteSamples } from "../basics/samples.ts";
import { type Classifier, DEFAULT_VARIANT, type Prewhitening, type Variant } from "./choices.ts";
import { frameFeatures } from "./frames.ts";
import { type Model, probabilityOf } from "./model.ts";

const models: Record<Prewhitening, Record<Classifier, Model>> = learned.models;

/**
 * How likely the frame is to hold clicks, in its worst channel. Rounded, so that what is shown is what decides.
 * The block must hold the frame and `FRAME_CONTEXT_MS` either side, as far as the master has them.
 */
export function classifyFrame(block: Block, frame: number, variant: Variant = DEFAULT_VARIANT): number {
  const model = models[variant.prewhitening][variant.classifier];
  const channels = frameFeatures(block, frame, variant.prewhitening);
  return Math.round(1000 * Math.max(...channels.map((features) => probabilityOf(model, features)))) / 1000;
}

export interface ClassifyTask {
  block: Block;
  frames: number[];
  variant: Variant;
}

/** A worker's unit of work. */
export function classifyInBlock({ block, frames, variant }: ClassifyTask): number[] {
  const finite = { ...block, channels: block.channels.map(finiteSamples) };
  return frames.map((frame) => classifyFrame(finite, frame, variant));
}
